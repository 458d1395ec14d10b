#include "cli/common.hpp"

#include <functional>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {

void Common::declare(Flags& flags, Uses uses) {
  flags.toggle("--json", "Print one JSON object and nothing else", json_);
  flags.choice<Ints>("--ints", "The integers: unbounded (default), naturals, wrapping or checked",
                     ints_);
  flags.choice<Unset>(
      "--unset", "A variable with no value: 0 (default), wrong to read, or also wrong to assign",
      unset_);
  flags.choice<Division>("--division", "How quotients round: as in Coq (default), C or SMT-LIB",
                         division_);
  flags.option(
      {"--preset", "full|leroy09|leroy19|bertot|lean", "The model and the constructs of one text"},
      [this](const std::string& name) { preset_ = &find_preset(name); });
  flags.option(
      {"--without", "LIST", "Constructs that generators leave out, such as mul,div,negatives,if"},
      [this](const std::string& list) { without_ = read_constructs(list); });
  flags.option(
      {"--syntax", "SYNTAX",
       "done, end, od, capitals, brackets, braces, c, open-if, open-while, or a template file"},
      [this](const std::string& name) { syntax_ = find_notation(name); });
  flags.text(
      {"--function", "NAME", "The function of a C file (default: main, or for equiv the last)"},
      function_);
  for (const char* flag : {"--ints", "--unset", "--division", "--preset"}) {
    if (!uses.model) flags.hide(flag);
  }
  if (!uses.without) flags.hide("--without");
  if (!uses.syntax) flags.hide("--syntax");
  if (!uses.function) flags.hide("--function");
}

Constraints Common::constraints() const {
  Constraints constraints;
  if (preset_ != nullptr) {
    constraints.fix(preset_->model);
    constraints.allowed = preset_->constructs;
  }
  if (ints_) constraints.ints = ints_;
  if (unset_) constraints.unset = unset_;
  if (division_) constraints.division = division_;
  constraints.allowed = constraints.allowed - without_;
  return constraints;
}

void Common::require_no_language_flags() const {
  if (const std::string given = repeated({}); !given.empty())
    throw InputError("the assignment says what the language is, so edit that and leave out" +
                     given);
}

std::string Common::repeated(Constructs also_without) const {
  std::string text;
  if (preset_ != nullptr) text += fmt::format(" --preset {}", preset_->name);
  if (ints_) text += fmt::format(" --ints {}", name(*ints_));
  if (unset_) text += fmt::format(" --unset {}", name(*unset_));
  if (division_) text += fmt::format(" --division {}", name(*division_));
  if (const Constructs without = without_ | also_without; !without.empty())
    text += " --without " + joined(without.names(), ",");
  if (syntax_) text += " --syntax " + shell_quoted(syntax_->name);
  return text;
}

void read_settings(const std::vector<std::string>& settings, Names& names,
                   const std::function<void(Var, std::string_view)>& take) {
  for (const std::string& list : settings) {
    try {
      for (const std::string_view setting : split(list, ',')) {
        const std::size_t equals = setting.find('=');
        if (equals == std::string_view::npos) throw InputError("expected name=value");
        take(read_variable(trimmed(setting.substr(0, equals)), names),
             trimmed(setting.substr(equals + 1)));
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("--set {}: {}", abbreviated(list, 60), error.what()));
    }
  }
}

Store read_start(const std::vector<std::string>& settings, Model model, Program& program) {
  Store store(program.names.size(), model.unset);
  for (const Var x : program.declared.elements()) store.set(x, 0);
  read_settings(settings, program.names, [&](Var x, std::string_view digits) {
    const std::optional<Int> value = Int::parse(digits);
    if (!value) throw InputError("expected an integer after '='");
    if (!model.contains(*value))
      throw InputError(fmt::format("that is no value of --ints {}", name(model.ints)));
    store.extend(program.names.size(), model.unset);
    store.set(x, *value);
  });
  return store;
}

VarSet read_variables(std::string_view list, Names& names) {
  VarSet variables;
  for (const std::string_view name : split(list, ',')) variables.insert(read_variable(name, names));
  return variables;
}

}  // namespace imp
