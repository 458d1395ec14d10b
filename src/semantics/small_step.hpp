#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "src/semantics/evaluator.hpp"

namespace imp {

enum class Reduction : std::uint8_t {
  red_assign,
  red_seq_left,
  red_seq_skip,
  red_if_true,
  red_if_false,
  red_while_true,
  red_while_false,
};

constexpr std::string_view name(Reduction rule) {
  switch (rule) {
    case Reduction::red_assign: return "red_assign";
    case Reduction::red_seq_left: return "red_seq_left";
    case Reduction::red_seq_skip: return "red_seq_skip";
    case Reduction::red_if_true: return "red_if_true";
    case Reduction::red_if_false: return "red_if_false";
    case Reduction::red_while_true: return "red_while_true";
    case Reduction::red_while_false: return "red_while_false";
  }
  return {};
}

/// `(c, s)`, with c kept as `((focus; k_n); ...); k_1` so that a step takes constant time.
/// The focus is never a sequence, and is absent where it is `skip`.
struct Configuration {
  Configuration(const Semantics& semantics, Com c, Store store)
      : eval(&semantics.eval), state(semantics.setting, std::move(store)) {
    become(c);
  }

  /// Puts `c` in the place of the focus.
  void become(Com c) {
    for (; c.is(Op::seq); c = c.first()) context.push_back(c.second());
    focus = c;
  }
  [[nodiscard]] bool at(Op op) const { return focus && focus.is(op); }
  [[nodiscard]] bool at_skip() const { return !focus || acts_as_skip(focus.op()); }
  [[nodiscard]] bool is_final() const { return at_skip() && context.empty(); }
  /// The command c, built in `out`.
  Com residual(Tree& out) const;

  const Evaluator* eval;
  Com focus;
  std::vector<Com> context;  // k_1 first.
  Execution state;
};

/// Reduction semantics, `(c, s) → (c', s')` (leroy09 1.2). Each rule tests its own premises, and
/// says whether it applied.
class SmallStep {
 public:
  /// Sees each configuration, and the axiom that led to it, if any did.
  using Observer = std::function<void(const Configuration&, std::optional<Reduction>)>;

  virtual ~SmallStep() = default;

  [[nodiscard]] Run run(const Semantics& semantics, Com c, Store store,
                        const Observer& observe = {}) const;
  /// Reduces for as long as it can.
  [[nodiscard]] Run run(Configuration k, const Observer& observe = {}) const;
  /// One step. Gives the axiom at the top of its derivation, or nothing if `k` is irreducible.
  std::optional<Reduction> reduce(Configuration& k) const;
  /// Tries one rule as the last of a derivation.
  bool apply(Reduction rule, Configuration& k) const;

 protected:
  virtual bool red_assign(Configuration& k) const;
  virtual std::optional<Reduction> red_seq_left(Configuration& k) const;
  virtual bool red_seq_skip(Configuration& k) const;
  virtual bool red_if_true(Configuration& k) const;
  virtual bool red_if_false(Configuration& k) const;
  virtual bool red_while_true(Configuration& k) const;
  virtual bool red_while_false(Configuration& k) const;

  /// Whether the focus is an `op` whose guard evaluates to `value`.
  static bool guard_is(Op op, bool value, Configuration& k);

 private:
  std::optional<Reduction> reduce_focus(Configuration& k) const;
};

}  // namespace imp
