#pragma once

#include <array>
#include <optional>
#include <vector>

#include "generators/expressions.hpp"
#include "generators/idioms/catalogue.hpp"

namespace imp {

/// One use of a pattern of the catalogue: it fills the holes, and at times misses the pattern
/// narrowly. The caller sees to it that the result is allowed, and runs as it should.
class Idiom {
 public:
  Idiom(Rng& rng, const Swarm& swarm, Tree& tree, ExpressionGenerator& terms)
      : rng_(rng), swarm_(swarm), tree_(tree), terms_(terms) {}

  Term expression() {
    return write(rng_.percent(70) ? Chapter::identities : Chapter::expression_shapes);
  }
  Term test() { return write(rng_.percent(75) ? Chapter::conditions : Chapter::test_shapes); }
  Term command();
  /// A command that changes `x`, perhaps under a test or in a loop.
  Term write_to(Var x);

 private:
  Term write(Chapter chapter);
  void choose_operators(Chapter chapter);
  /// For a hole that is filled from the catalogue. It mostly speaks of the same variables.
  Idiom inner();

  Term fill(Term t);
  Term fill_operation(Term t);
  void fill_command(Com c, std::vector<Term>& out);
  Term fill_block(Com c);
  [[nodiscard]] char letter(Term hole) const { return pattern_->letters[index(hole.var())]; }
  [[nodiscard]] bool is_constant(Term t) const;

  /// A copy of what fills a hole. Absent for a command that is left out.
  Term hole(char name);
  Term draw(char name);
  Var variable(char name) { return hole(name).var(); }
  Var fresh_variable(bool takes_result);
  /// Mostly one that the pattern has read by now.
  Var read_variable();
  void draw_counter();
  Term through_temporary(Com c);

  Rng& rng_;
  const Swarm& swarm_;
  Tree& tree_;
  ExpressionGenerator& terms_;
  const Pattern* pattern_ = nullptr;
  std::array<std::optional<Term>, 'z' - 'A' + 1> holes_;
  std::optional<Term>& slot(char name) { return holes_[std::size_t(name - 'A')]; }
  std::vector<Var> met_;
  VarSet taken_;
  // What each operator of the pattern is written as, and whether its operands change places.
  EnumMap<Op, Op, kOps.size()> written_{};
  EnumMap<Op, bool, kOps.size()> is_swapped_{};
};

}  // namespace imp
