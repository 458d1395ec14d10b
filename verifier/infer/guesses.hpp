#pragma once

// Guesses at invariants, as in DIG (Nguyen and others, 2014): whatever has a certain form and was
// true in all the states seen. Nothing here needs to be right.

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "src/core/program.hpp"
#include "src/logic/horn.hpp"
#include "src/semantics/store.hpp"

namespace imp {

/// A proof uses the earlier forms where it can, since they are easier to read.
enum class FactForm : std::uint8_t {
  equation,    // Linear.
  bound,       // On a variable, a sum, a difference, or the two sides of a test.
  polynomial,  // An equation of higher degree.
  stated,      // From the program's text.
  congruence,
  conditional,  // An equation or a bound that holds on one side of a test.
  solved,       // By Spacer.
};

struct Fact {
  std::size_t loop;
  Term formula;
  FactForm form;
};

/// Which forms to look for, besides equations and what the program states.
struct Repertoire {
  bool bounds = false;
  std::size_t degree = 1;  // Of equations.
  bool conditionals = false;
};

class Guesser {
 public:
  /// `hints` are tried at every loop. `program` and `system` must outlive this.
  Guesser(Program& program, Model model, const HornSystem& system, std::span<const Term> hints);

  std::vector<Fact> guess(std::size_t loop, std::span<const Store> states, Repertoire repertoire);

 private:
  class AtLoop;

  void read(Term t);
  void add_variations(Term test);

  Program& program_;
  Model model_;
  const HornSystem& system_;
  std::vector<Int> constants_;
  std::vector<Term> stated_;
  std::vector<Term> tests_;  // Comparisons, whose two sides are worth comparing in other ways too.
  std::vector<Term> variations_;
  std::vector<Term> remainders_;  // Quotients and remainders, which are treated like variables.
  VarSet favoured_;               // Those that are likely to have high powers.
  std::unordered_map<NodeId, std::vector<Term>> needs_;
};

}  // namespace imp
