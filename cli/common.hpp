#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/flags.hpp"
#include "generators/parameters.hpp"
#include "src/syntax/notation.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {

/// The flags that every command takes.
class Common {
 public:
  /// Those that mean something to a command. The others are accepted, but are not in its help.
  struct Uses {
    bool model = false;
    bool without = false;
    bool syntax = false;
    bool function = false;
  };

  void declare(Flags& flags, Uses uses);

  [[nodiscard]] bool json() const { return json_; }
  /// The parts of the model that flags fix, and the constructs that they allow.
  [[nodiscard]] Constraints constraints() const;
  [[nodiscard]] Model model() const { return constraints().model(); }
  [[nodiscard]] const std::optional<Notation>& syntax() const { return syntax_; }
  [[nodiscard]] const std::optional<std::string>& function() const { return function_; }
  /// An assignment settles the model, the constructs and the syntax. Throws InputError.
  void require_no_language_flags() const;
  /// These flags as they were given, with a blank before each, to repeat a command with.
  [[nodiscard]] std::string repeated(Constructs also_without) const;

 private:
  bool json_ = false;
  std::optional<Ints> ints_;
  std::optional<Unset> unset_;
  std::optional<Division> division_;
  const Preset* preset_ = nullptr;
  Constructs without_;
  std::optional<Notation> syntax_;
  std::optional<std::string> function_;
};

/// Calls `take(name, value)` for each `--set name=value`. Throws InputError.
void read_settings(const std::vector<std::string>& settings, Names& names,
                   const std::function<void(Var, std::string_view)>& take);
/// The store that `--set` describes. The program gains the variables that it lacks.
Store read_start(const std::vector<std::string>& settings, Model model, Program& program);
/// The variables in `a,b`, which `names` gains if it lacks them.
VarSet read_variables(std::string_view list, Names& names);

}  // namespace imp
