#pragma once

#include <map>
#include <vector>

#include <z3++.h>

namespace imp {

/// True facts about the products and quotients of one formula over the integers. Z3 finds them
/// late or never, and with them most conditions about division need only linear arithmetic.
class Lemmas {
 public:
  void note_product(const z3::expr& a, const z3::expr& b);
  /// SMT-LIB's `div` or `mod`.
  void note_division(const z3::expr& a, const z3::expr& b);
  void add_to(z3::expr_vector& facts) const;
  /// Leaves out the facts about parity, with which a solution is far harder to find.
  void add_quotients_to(z3::expr_vector& facts) const;

 private:
  struct Multiples {
    z3::expr of;
    std::vector<z3::expr> factors = {};    // What it is multiplied by.
    std::vector<z3::expr> dividends = {};  // What it divides.
  };
  Multiples& multiples_of(const z3::expr& b);
  static void add_quotients(const Multiples& multiples, z3::expr_vector& facts);

  std::map<unsigned, Multiples> multiples_;  // By Z3's number for the term.
  bool halves_ = false;
};

}  // namespace imp
