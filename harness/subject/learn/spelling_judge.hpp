// Telling an interpreter's own spelling, even if it is badly implemented, from one that it lacks.
#pragma once

#include <string>

#include "harness/subject/learn/candidates.hpp"

namespace imp {

/// What the interpreter makes of a mark that no language has, in the hole of `where`.
Answer junk(Trials& trials, Notation notation, const std::string& where = "{}");

struct SpellingJudge {
  Trials& trials;
  const Notation& known;  // What has been learnt so far.
  Constructs constructs;  // Those that `text` tries.
  std::string text;
  std::string dead_code;   // A program with a hole that is never run, if one can be written.
  std::string tests_true;  // A program that tests `true`. Empty if the user named the syntax.

  /// Whether the spelling is the interpreter's, whatever it then computes.
  [[nodiscard]] bool is_read(const Candidate& candidate) const;
  /// `true` and `false` may be mere variables to it.
  [[nodiscard]] bool is_variable(const Notation& notation) const;
  /// Where `;` is optional, an unknown word ends a statement, and what follows is lost.
  [[nodiscard]] bool is_taken_for_junk(const Candidate& candidate) const;
  /// A usual spelling that it reads and gets wrong is not excused by another that works, unless
  /// it has a second meaning, as `/`, `%` and `=` have.
  [[nodiscard]] bool is_fault(const Candidate& candidate, const Trial& trial) const;

 private:
  [[nodiscard]] bool is_known(const Notation& notation, const std::string& program) const;
  [[nodiscard]] bool is_like_junk(const Candidate& candidate) const;
  [[nodiscard]] const Trial& ask(const Notation& notation, const std::string& program) const {
    return trials.ask({notation, Trials::probe(program)});
  }
};

}  // namespace imp
