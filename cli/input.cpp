#include "cli/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Model model_of_c(const Common& common) {
  Constraints constraints = common.constraints();
  constraints.division = constraints.division.value_or(Division::trunc);
  return constraints.model();
}

Input as_imp(const Common& common, const Source& source) {
  const std::optional<Notation>& syntax = common.syntax();
  return {parse_file(source, syntax ? std::optional(syntax->reading) : std::nullopt),
          common.model()};
}

Input as_input(c::Lowered lowered, Model model) {
  ParsedFile file{std::exchange(lowered.program, {}), std::move(lowered.warnings), {}};
  return {std::move(file), model, std::move(lowered)};
}

std::optional<c::File> c_file(const Common& common, const Source& source) {
  return c::File::read(source, model_of_c(common), c::headers_beside(source.name));
}

/// Some courses wrap IMP in `int main() { ... }`.
Input as_imp_after(const c::NotC& error, const Common& common, const Source& source) try {
  Input input = as_imp(common, source);
  input.file.warnings.push_back(
      warning_at(source, error.offset(), "this is not C, so the file is read as a dialect of IMP"));
  return input;
} catch (const InputError&) {
  throw error;
}

void add_names(const Input& input, const VarSet& variables, std::set<std::string>& into) {
  for (const Var x : variables.elements()) into.insert(input.file.program.names[x]);
}

void check_signatures(const std::array<Source, 2>& sources, const c::Lowered& a,
                      const c::Lowered& b) {
  const auto both = fmt::format("'{}' in {} and '{}' in {}", a.function, sources[0].name,
                                b.function, sources[1].name);
  if (a.parameters.size() != b.parameters.size() && !(a.function == "main" && b.function == "main"))
    throw InputError(fmt::format("{} have {} and {} parameters; choose with --function", both,
                                 a.parameters.size(), b.parameters.size()));
  if (a.has_result != b.has_result && !(a.is_script && b.is_script))
    throw InputError(fmt::format("only one of {} has a result", both));
}

InputPair pair_of_functions(const Common& common, const std::array<Source, 2>& sources,
                            const c::File& first, const c::File& second) {
  c::Entry entry{c::Purpose::compare, model_of_c(common), common.function()};
  if (first.function_for(entry) != "main" || second.function_for(entry) != "main") {
    entry.varying_globals = first.varying_globals();
    entry.varying_globals.merge(second.varying_globals());
  }
  c::Lowered a = first.lower(entry);
  const std::vector<std::string> own_names = second.lower(entry).parameters;
  entry.parameters = a.parameters;
  c::Lowered b = second.lower(entry);
  check_signatures(sources, a, b);

  std::set<std::string> results;
  for (const std::string_view name : {c::kResult, c::kStopped}) {
    if (!a.program.names.find(name) && !b.program.names.find(name)) continue;
    results.emplace(name);
    // A side that never sets it must say so. A `void` function has a result only from `exit`.
    for (c::Lowered* const side : {&a, &b}) {
      Program& program = side->program;
      if (name == c::kResult ? side->has_result : program.names.find(name).has_value()) continue;
      const Var x = program.names.intern(name);
      program.declared.insert(x);
      program.set_body(
          program.tree.seq(program.tree.assign(x, program.tree.num(0)), program.body()));
    }
  }
  std::ranges::copy_if(entry.varying_globals, std::inserter(results, results.end()),
                       [&](const std::string& name) {
                         return first.globals().contains(name) && second.globals().contains(name);
                       });
  const bool are_scripts = a.is_script && b.is_script;
  c::bound_inputs(a, entry.model);
  c::bound_inputs(b, entry.model);
  InputPair pair{{as_input(std::move(a), entry.model), as_input(std::move(b), entry.model)},
                 entry.model};
  for (const Input& side : pair.sides) {
    if (are_scripts) add_names(side, side.c.value().own, results);
  }
  pair.results = std::move(results);
  for (std::size_t i = 0; i < std::min(own_names.size(), entry.parameters.size()); ++i)
    pair.second_names[entry.parameters[i]] = own_names[i];
  return pair;
}

}  // namespace

Store Input::visible(Store store) const {
  for (const Var x : store.all()) {
    const bool is_result = c && c->function != "main" && file.program.names[x] == c::kResult;
    if (c && !c->own.contains(x) && !c->inputs.contains(x) && !is_result) store.unset(x);
  }
  return store;
}

Input read_input(const Common& common, const Source& source, c::Purpose purpose,
                 const std::set<std::string>& given) try {
  const std::optional<c::File> file = c_file(common, source);
  if (!file && common.function())
    throw InputError(fmt::format("--function: {} defines no function of C", source.name));
  if (!file) return as_imp(common, source);
  c::Entry entry{purpose, model_of_c(common), common.function()};
  if (file->function_for(entry) != "main")
    entry.varying_globals = purpose == c::Purpose::verify ? file->varying_globals() : given;
  c::Lowered lowered = file->lower(entry);
  if (purpose == c::Purpose::verify) c::bound_inputs(lowered, entry.model);
  return as_input(std::move(lowered), entry.model);
} catch (const c::NotC& error) {
  return as_imp_after(error, common, source);
}

Input read_input(const Common& common, const std::string& path,
                 const std::vector<std::string>& settings) {
  return read_input(common, read_source(path), settings);
}

Input read_input(const Common& common, const Source& source,
                 const std::vector<std::string>& settings) {
  Names names;
  std::set<std::string> given;
  read_settings(settings, names, [&](Var x, std::string_view) { given.insert(names[x]); });
  Input input = read_input(common, source, c::Purpose::run, given);
  for (const std::string& warning : input.file.warnings) print_notice(warning);
  return input;
}

InputPair read_pair(const Common& common, const std::array<Source, 2>& sources) {
  try {
    const std::optional<c::File> first = c_file(common, sources[0]);
    const std::optional<c::File> second = c_file(common, sources[1]);
    if (first && second) return pair_of_functions(common, sources, *first, *second);
  } catch (const c::NotC&) {  // NOLINT(bugprone-empty-catch): each is read on its own below
  }
  InputPair pair{{read_input(common, sources[0], c::Purpose::run),
                  read_input(common, sources[1], c::Purpose::run)},
                 common.model()};
  if (!pair.sides[0].c && !pair.sides[1].c) return pair;
  pair.model = model_of_c(common);
  pair.results.emplace();
  for (const Input& side : pair.sides)
    add_names(side, side.c ? side.c->own : named_variables(side.file.program), *pair.results);
  return pair;
}

}  // namespace imp
