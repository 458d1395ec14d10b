#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "src/semantics/evaluator.hpp"

namespace imp {

/// A partial function on stores, applied in place. It is undefined where it stops the run.
using Denotation = std::function<void(Execution&)>;

/// Denotational semantics (bertot07 5.3; lean 3): a command's meaning is a function, composed from
/// the meanings of its parts before any store is given.
class Denotational {
 public:
  virtual ~Denotational() = default;

  [[nodiscard]] Run run(const Semantics& semantics, Com c, Store store) const;
  /// `F_phi^n(⊥)` of a loop, applied to a store. Its ⊥ is `out_of_fuel`.
  [[nodiscard]] Run iterate(const Semantics& semantics, std::uint64_t n, Com loop,
                            Store store) const;

 protected:
  /// `F_phi(g)(s)` is either a result of its own or `g(s')`, whatever g is.
  enum class Unfolding : std::uint8_t { result, defers_to_g };
  using Functional = std::function<Unfolding(Execution&)>;

  [[nodiscard]] Denotation ds(const Evaluator& eval, Com c) const;
  [[nodiscard]] virtual Denotation bind(std::vector<Denotation> parts) const;
  [[nodiscard]] virtual Denotation ifthenelse(const Evaluator& eval, Bexp test, Denotation v,
                                              Denotation w) const;
  [[nodiscard]] virtual Functional f_phi(const Evaluator& eval, Bexp test, Denotation body) const;
  [[nodiscard]] virtual Denotation tarski_fix(Functional f) const;
};

}  // namespace imp
