#include "generators/constructs.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "src/syntax/error.hpp"
#include "src/syntax/text.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

constexpr std::array<std::string_view, kConstructCount> kConstructNames = {
    "add",    "sub",    "mul",       "div", "mod",   "eq",         "ne",          "lt", "le",
    "gt",     "ge",     "not",       "and", "or",    "booleans",   "skip",        "if", "while",
    "assert", "groups", "negatives", "big", "unfit", "long-names", "exotic-names"};

Constructs read_construct(std::string_view word) {
  if (word == "div" || word == "/") return {Construct::div, Construct::mod};
  const auto* const named = std::ranges::find(kConstructNames, word);
  if (named != kConstructNames.end()) return {Construct(named - kConstructNames.begin())};
  for (std::size_t i = 0; i < kOpCount; ++i) {
    if (word == spelling(Op(i)) && !Constructs::of(Op(i)).empty()) return Constructs::of(Op(i));
  }
  throw InputError(fmt::format("no construct is called '{}'; they are {}", abbreviated(word, 40),
                               joined(Constructs::all().names(), ", ")));
}

void add_value(const Int& n, Model model, Constructs& used) {
  if (n < 0) used.add(Construct::negatives);
  if (n.bits() > 30) used.add(Construct::big);
  if (!model.contains(n)) used.add(Construct::unfit);
}

void add_term(Term t, Model model, Constructs& used) {
  for (; t; t = t.right()) {
    used = used | Constructs::of(t.op());
    if (t.is(Op::assert_)) return;
    if (t.is(Op::num)) add_value(t.value(), model, used);
    if (t.is(Op::seq) && t.left().is(Op::seq)) used.add(Construct::groups);
    add_term(t.left(), model, used);
    if (t.is(Op::if_)) add_term(t.else_branch(), model, used);
  }
}

}  // namespace

std::string_view name(Construct construct) { return kConstructNames[std::size_t(construct)]; }

std::vector<std::string> Constructs::names() const {
  std::vector<std::string> list;
  for (std::size_t i = 0; i < kConstructCount; ++i) {
    if (has(Construct(i))) list.emplace_back(kConstructNames[i]);
  }
  return list;
}

Constructs read_constructs(std::string_view list) {
  Constructs constructs;
  for (const std::string_view word : split(list, ','))
    constructs = constructs | read_construct(word);
  return constructs;
}

Constructs constructs_of(const Program& program, const Store& store, Model model) {
  Constructs used;
  add_term(program.body(), model, used);
  for (const Var x : store.all()) {
    if (store.has(x)) add_value(store[x], model, used);
    if (!program.names.is_standard() && program.names[x].size() > 2)
      used.add(Construct::long_names);
  }
  return used;
}

const Preset& find_preset(std::string_view name) {
  using enum Construct;
  constexpr Constructs kCommon = {add, skip, while_, groups, big, long_names};
  static constexpr auto kPresets = std::to_array<Preset>({
      {"full", {}, Constructs::all()},
      {"leroy09", {}, kCommon | Constructs{negatives, sub, eq, lt, if_}},
      {"leroy19", {}, kCommon | Constructs{negatives, sub, booleans, eq, le, not_, and_, if_}},
      {"bertot", {.unset = Unset::error}, kCommon | Constructs{negatives, lt}},
      {"lean",
       {.ints = Ints::nat},
       kCommon | Constructs{sub, mul, booleans, and_, or_, eq, le, gt, not_, if_}},
  });
  const auto* const found = std::ranges::find(kPresets, name, &Preset::name);
  if (found != kPresets.end()) return *found;
  throw InputError(
      fmt::format("no preset is called '{}'; they are full, leroy09, leroy19, bertot, lean", name));
}

}  // namespace imp
