#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "src/absint/domain.hpp"
#include "src/absint/loop_facts.hpp"
#include "src/core/var_map.hpp"

namespace imp {

enum class Strategy : std::uint8_t {
  widen_narrow,  // Widening with thresholds, then narrowing.
  bertot,        // The three stages of bertot07 6, refining by `x < e` on variables only.
};

constexpr std::string_view name(Strategy strategy) {
  switch (strategy) {
    case Strategy::widen_narrow: return "widen-narrow";
    case Strategy::bertot: return "bertot";
  }
  return {};
}

/// The places at which the analyser states what holds.
enum class Point : std::uint8_t { before, loop_head, after_body };

/// Abstract interpretation over any domain (`abstract_i` in bertot07 6).
template <Domain D>
class Analyser {
 public:
  using Value = typename D::Value;
  using Env = VarMap<Value>;
  /// Nothing where the point cannot be reached.
  using State = std::optional<Env>;
  /// Called once for each point, in the order of the text, with its final state. Sequences have
  /// no point of their own, and the points inside dead code are left out.
  using Observer = std::function<void(Point, Com, const State&)>;

  /// Solving a loop analyses its body several times, which is exponential in the nesting. So only
  /// nests up to this height are solved exactly. While a taller loop is solved, the loops inside
  /// it just forget what they assign; they are analysed properly once, from its invariant.
  static constexpr std::size_t kExactHeight = 3;

  virtual ~Analyser() = default;

  [[nodiscard]] State analyse(const D& domain, Model model, Strategy strategy, Com c,
                              const Ranges& start, const Observer& observe = {}) const;
  [[nodiscard]] static bool leq(const D& domain, const State& a, const State& b);

 protected:
  struct Job {
    const D& d;
    Model model;
    Strategy strategy;
    Value top;
    std::unordered_map<NodeId, LoopFacts> loops;
    const Observer* observe;  // Null while a loop is being solved.
    bool summarising = false;
    bool inside_tall_loop = false;

    [[nodiscard]] bool is_bottom(const Value& v) const { return d.hull(v).is_empty(); }
  };
  /// The states in which a test is true and false.
  struct Branches {
    State yes;
    State no;
  };

  State abstract_i(Job& job, Com c, State s) const;
  [[nodiscard]] Value ab_eval(const Job& job, Aexp e, const Env& env) const;
  [[nodiscard]] virtual State join(const Job& job, const State& a, const State& b) const;

  [[nodiscard]] Branches intersect_env(const Job& job, Bexp b, const State& s) const;
  [[nodiscard]] virtual Branches intersect_not(const Job& job, Bexp b, const State& s) const;
  [[nodiscard]] virtual Branches intersect_and(const Job& job, Bexp b, const State& s) const;
  [[nodiscard]] virtual Branches intersect_or(const Job& job, Bexp b, const State& s) const;
  /// Keeps of `s` what lets `e` have a value in `wanted`.
  virtual void backward(const Job& job, Aexp e, const Value& wanted, State& s,
                        std::size_t depth) const;

  /// `entry`, joined with what one turn of the loop makes of `head`.
  State fp1(Job& job, Com loop, const State& entry, const State& head) const;
  /// A state for the loop's head that contains `entry` and is stable under the body.
  virtual State fp(Job& job, Com loop, const State& entry) const;
  /// Improves `head`, which is stable, given `next`, its image under `fp1`.
  virtual State narrow(Job& job, Com loop, const State& entry, State head, State next) const;

 private:
  State abstract_while(Job& job, Com loop, const State& entry) const;
  State three_stages(Job& job, Com loop, const State& entry) const;
  [[nodiscard]] State compared(const Job& job, Op op, Bexp b, const State& s) const;
  [[nodiscard]] static State widen(const Job& job, const Env& a, const Env& b,
                                   std::span<const Int> thresholds);
  [[nodiscard]] static State forget_assigned(const Job& job, Com loop, Env env);
};

}  // namespace imp
