#pragma once

#include <cstdint>

#include "src/semantics/evaluator.hpp"

namespace imp {

using Fuel = std::uint64_t;
constexpr Fuel kEndlessFuel = UINT64_MAX;

/// The definitional interpreter `I(n, c, s)` (leroy09 1.4). Its ⊥ is `out_of_fuel`, or `lasso`
/// once it is plain that no fuel would be enough.
class Interpreter {
 public:
  virtual ~Interpreter() = default;

  [[nodiscard]] Run run(const Semantics& semantics, Fuel n, Com c, Store store) const;

 protected:
  void interp(const Evaluator& eval, Fuel n, Com c, Execution& s) const;
  // The equations for `I(n + 1, c, s)`. Each gives the command that is left for a last call with
  // fuel n, if there is one; `interp` makes that call without using the stack.
  virtual void interp_zero(Execution& s) const;
  virtual Com interp_seq(const Evaluator& eval, Fuel n, Com c, Execution& s) const;
  virtual Com interp_if(const Evaluator& eval, Com c, Execution& s) const;
  virtual Com interp_while(const Evaluator& eval, Fuel n, Com c, Execution& s) const;
};

}  // namespace imp
