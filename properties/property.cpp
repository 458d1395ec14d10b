#include "properties/property.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "properties/families.hpp"
#include "src/support/text.hpp"

namespace imp {

namespace {

struct Family {
  std::string_view name;
  std::string_view title;
};

/// In the order of the papers, and then what they lack.
constexpr auto kFamilies = std::to_array<Family>({
    {"expr", "Expressions and their text"},
    {"semantics", "The semantics"},
    {"compiler", "The compiler and its machine"},
    {"dce", "Dead code elimination"},
    {"hoare", "Hoare logic"},
    {"vcg", "Verification conditions"},
    {"absint", "Abstract interpretation"},
    {"parser", "Parsing"},
    {"values", "Values"},
    {"system", "Files and processes"},
    {"solver", "The solver"},
    {"verify", "Proofs of triples"},
    {"equiv", "Proofs of equivalence"},
    {"errata", "False claims of the papers"},
});

const Family* find_family(std::string_view id) {
  const auto* const found = std::ranges::find(kFamilies, id.substr(0, id.find('.')), &Family::name);
  if (found == kFamilies.end()) throw std::logic_error(std::string(id) + " is in no known family");
  return found;
}

Properties registered() {
  Properties list;
  const auto add = [&](PropertyKind kind, std::initializer_list<Properties (*)()> files) {
    for (const auto file : files) {
      for (Property& property : file()) list.emplace_back(std::move(property)).kind = kind;
    }
  };
  add(PropertyKind::theorem,
      {expr_properties, operational_properties, denotational_properties, compiler_properties,
       dce_properties, hoare_properties, vcg_properties, absint_properties});
  add(PropertyKind::extra, {reader_properties, parser_properties, run_properties,
                            quick_engine_properties, optimiser_properties, condition_properties,
                            annotation_properties, verify_properties, equiv_properties});
  add(PropertyKind::self,
      {format_properties,         wording_properties,      template_properties,
       json_shape_properties,     checker_properties,      long_bound_properties,
       values_properties,         structure_properties,    text_properties,
       system_properties,         solver_properties,       algebra_properties,
       verify_part_properties,    clause_properties,       store_search_properties,
       narration_properties,      export_properties,       long_run_properties,
       verify_verdict_properties, pair_run_properties,     unroller_properties,
       equiv_verdict_properties,  planted_flaw_properties, product_run_properties});
  std::ranges::stable_sort(list, {},
                           [](const Property& property) { return find_family(property.id); });
  return list;
}

}  // namespace

Verdict Property::judge(const Toolchain& tools, const Case& c) const {
  try {
    return check(tools, c);
  } catch (...) {
    return verdict_of_exception();
  }
}

const Properties& properties() {
  static const Properties all = registered();
  return all;
}

const Properties& claims() {
  static const Properties all = errata_claims();
  return all;
}

const Property* find_property(std::string_view id) {
  for (const Properties* list : {&properties(), &claims()}) {
    const auto found = std::ranges::find(*list, id, &Property::id);
    if (found != list->end()) return &*found;
  }
  return nullptr;
}

Properties select(const Properties& available, const std::vector<std::string>& patterns) {
  for (const std::string& pattern : patterns) {
    if (std::ranges::none_of(available, [&](const Property& p) { return matches(pattern, p.id); }))
      throw InputError(fmt::format(
          "--property {} matches no property that can be checked here; see impcheck list",
          pattern));
  }
  Properties selected;
  std::ranges::copy_if(available, std::back_inserter(selected), [&](const Property& p) {
    return patterns.empty() || std::ranges::any_of(patterns, [&](const std::string& pattern) {
             return matches(pattern, p.id);
           });
  });
  return selected;
}

std::string_view family_title(std::string_view id) { return find_family(id)->title; }

std::string citation_of(const Property& property) {
  std::vector<std::string> sources;
  for (const std::string_view line : split(table_of_theorems(), '\n')) {
    const std::vector<std::string_view> columns = split(line, '\t');
    if (std::ranges::count(property.theorems, columns.front()) > 0)
      sources.emplace_back(columns.back());
  }
  return joined(sources, "; ");
}

}  // namespace imp
