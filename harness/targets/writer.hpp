#pragma once
// A trial's commands in its target's language. The printer of templates writes them, from a pattern
// for each node.

#include <string>
#include <string_view>
#include <vector>

#include "harness/targets/trial.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {

/// A name that is no keyword and no other name of the file, in any of the languages.
std::string target_name(const Names& names, Var x);

std::string literal_text(const Target& target, const Int& n);
/// The first values of the trial's arguments in one call, with the language's commas between them.
std::string arguments_text(const Target& target, const TargetTrial& trial, const Call& call);
const std::string& type_text(const Target& target, IntegerType type);
/// Statements that do nothing leave such lines.
std::string without_blank_lines(std::string_view text);

class TrialWriter : private Printer {
 public:
  TrialWriter(const Target& target, const TargetTrial& trial);

  std::string body();
  /// The name under which a variable's first value is passed.
  [[nodiscard]] std::string argument_name(Var x) const;
  /// That name, or the value itself.
  [[nodiscard]] std::string first_value(Var x) const;

 protected:
  /// The text of a node as if it had no form.
  std::string plain_text(Term t);
  /// Defines a function for a node, and gives the call. Only C has the form.
  virtual std::string outlined(Term /*t*/) { no_such_case(); }
  /// The last word on the pattern of a node that has no form.
  virtual std::string decorated(Term /*t*/, std::string pattern) { return pattern; }

  const Target& target_;
  const TargetTrial& trial_;
  std::vector<std::string> accesses_;  // How each variable is read and written here.

 private:
  struct Spelt {
    std::string pattern;
    Level level = level::kAtom;
  };

  [[nodiscard]] const std::string& pattern_for(Term t, const Notation& notation) const override;
  [[nodiscard]] bool needs_brackets(Op, Op, Side) const override { return false; }
  [[nodiscard]] bool needs_group(Term) const override { return false; }

  /// Sets the patterns of a node and of all below it. It is bracketed if it binds less tightly.
  Level spell(Term t, Level least = 0);
  /// The same, for a pattern that must have it as text.
  std::string inlined(Term t);
  Spelt plain(Term t);
  Spelt formed(Term t, NodeForm form);
  Spelt formed_statement(Com c, Form form);
  [[nodiscard]] Spelt converted(const Spelt& value, NodeForm form) const;

  const Language& language_;
  std::vector<std::string> patterns_;  // By node.
};

}  // namespace imp
