#pragma once

// The reader of files that are plainly C. It reads a construct as C does, or refuses it by name.

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "src/c/tokens.hpp"
#include "src/core/program.hpp"
#include "src/semantics/model.hpp"

namespace imp::c {

/// What becomes of an `assert`, of `abort()` and of `exit()` depends on it.
enum class Purpose : std::uint8_t {
  run,      // An `assert` is an annotation, the others stop the run, and the result is printed.
  verify,   // An `assert` is a claim, and so is it that `abort()` is not reached.
  compare,  // All three stop the run, which is part of its result.
};

/// No variable of a C program can have the first name, and none is given the second.
constexpr std::string_view kResult = "return";
constexpr std::string_view kStopped = "aborted";  // 1 after `abort()`, and 2 after `exit()`.

struct Entry {
  Purpose purpose = Purpose::run;
  Model model = {};
  /// By default `main`, if the purpose is not to compare, and else the last function.
  std::optional<std::string> function = {};
  /// What the parameters are called in IMP, if not as in the file.
  std::vector<std::string> parameters = {};
  /// Those that start with any value. The others start with the one that the file gives them.
  std::set<std::string> varying_globals = {};
};

/// A function with all that it calls, as one IMP program.
struct Lowered {
  Program program;
  std::string function = {};
  std::vector<std::string> parameters = {};
  VarSet inputs = {};  // Those whose starting value may be read.
  VarSet own = {};     // The globals, and the variables of the function itself.
  bool has_result = false;
  /// A `main` that only ends in `return 0` has no result but its variables.
  bool is_script = false;
  std::vector<std::string> warnings = {};
};

/// A SyntaxError for a text that no C compiler would take either.
class NotC : public SyntaxError {
 public:
  using SyntaxError::SyntaxError;
};

struct Unit;

class File {
 public:
  /// Nothing unless the text defines a function. Throws SyntaxError, as `lower` does.
  static std::optional<File> read(const Source& source, Model model, const Includer& includer);

  [[nodiscard]] Lowered lower(const Entry& entry) const;
  /// The name of the function that `entry` means.
  [[nodiscard]] std::string function_for(const Entry& entry) const;
  [[nodiscard]] std::set<std::string> globals() const;
  /// Those that some function changes, or that another file defines.
  [[nodiscard]] std::set<std::string> varying_globals() const;

 private:
  File(Source source, std::shared_ptr<const Unit> unit, bool has_directives)
      : source_(std::move(source)), unit_(std::move(unit)), has_directives_(has_directives) {}

  Source source_;
  std::shared_ptr<const Unit> unit_;
  bool has_directives_;
};

/// Finds headers in the directory of the file at `path`.
Includer headers_beside(const std::string& path);

/// Unbounded integers would let an input be no `int`. This adds the precondition that each is one.
void bound_inputs(Lowered& lowered, Model model);

}  // namespace imp::c
