#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/flags.hpp"
#include "generators/demand.hpp"
#include "src/syntax/notation.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {

/// The flags that every command takes.
class Common {
 public:
  void declare(Flags& flags);

  [[nodiscard]] bool json() const { return json_; }
  /// The parts of the model that flags fix, and the constructs that they allow.
  [[nodiscard]] Space space() const;
  [[nodiscard]] Model model() const { return space().model(); }
  [[nodiscard]] const std::optional<Notation>& syntax() const { return syntax_; }
  /// Reads a file, or standard input for `-`. Throws InputError.
  [[nodiscard]] Program read_program(const std::string& path) const;
  [[nodiscard]] Program read_program(const Source& source) const;
  /// Likewise. All three show the reader's warnings on standard error.
  [[nodiscard]] ParsedFile read_file(const Source& source) const;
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
};

/// Calls `take(name, value)` for each `--set name=value`. Throws InputError.
void read_settings(const std::vector<std::string>& settings, Names& names,
                   const std::function<void(Var, std::string_view)>& take);
/// The store that `--set` describes. The program gains the variables that it lacks.
Store read_start(const std::vector<std::string>& settings, Model model, Program& program);
/// The variables in `a,b`, which `names` gains if it lacks them.
VarSet read_variables(std::string_view list, Names& names);

}  // namespace imp
