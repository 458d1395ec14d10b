#pragma once

#include <functional>

#include "src/logic/hoare.hpp"

namespace imp {

/// Checks a derivation rule by rule. It leaves implications to an oracle.
class HoareChecker {
 public:
  using Oracle = std::function<bool(Term implication)>;

  virtual ~HoareChecker() = default;

  [[nodiscard]] bool accepts(const Logic& logic, const Oracle& valid, const Proof& proof) const;

 protected:
  struct Check {
    const Logic& logic;
    const Oracle& valid;

    [[nodiscard]] bool entails(Term p, Term q) const;
    /// Whether `p` is `b ∧ rest` or `¬b ∧ rest`, for the guard b of `c`.
    [[nodiscard]] static bool is_guarded(Term p, Com c, bool guard_value, Term rest);
    [[nodiscard]] bool guard_is_safe(const Proof& d) const;
  };

  [[nodiscard]] virtual bool triple_assign(const Check& check, const Proof& d) const;
  [[nodiscard]] virtual bool triple_seq(const Proof& d, const Proof& d1, const Proof& d2) const;
  [[nodiscard]] virtual bool triple_if(const Check& check, const Proof& d, const Proof& d1,
                                       const Proof& d2) const;
  [[nodiscard]] virtual bool triple_while(const Check& check, const Proof& d,
                                          const Proof& body) const;
  [[nodiscard]] virtual bool triple_consequence(const Check& check, const Proof& d,
                                                const Proof& inner) const;

 private:
  [[nodiscard]] bool last_rule_holds(const Check& check, const Proof& d) const;
};

}  // namespace imp
