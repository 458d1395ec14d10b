#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "src/logic/polynomial.hpp"

namespace imp {

/// A polynomial that is 0 wherever some numbered premises hold.
struct Equation {
  Polynomial zero;
  std::set<std::size_t> premises = {};
};

/// What follows from equations by multiplying and adding them. Buchberger's algorithm is cut short
/// here, so a consequence may be missed, but none is invented.
class Ideal {
 public:
  /// False if it follows from those added before.
  bool add(Equation equation);
  /// Adds the consequences that rewriting alone would miss, up to this degree.
  void complete(std::size_t degree);

  /// A multiple of `p` equals `rest` wherever the premises hold.
  struct Remainder {
    Int multiple;
    Polynomial rest;
    std::set<std::size_t> premises;
  };
  Remainder reduce(Polynomial p, std::set<std::size_t> premises = {});

  [[nodiscard]] const std::vector<Equation>& basis() const { return basis_; }
  /// In operations on terms.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  std::vector<Equation> basis_;
  std::size_t work_ = 0;
};

}  // namespace imp
