#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "src/semantics/evaluator.hpp"

namespace imp {

enum class ExecRule : std::uint8_t {
  exec_skip,
  exec_assign,
  exec_seq,
  exec_if,
  exec_while_stop,
  exec_while_loop,
  execinf_seq_left,
  execinf_seq_right,
  execinf_if,
  execinf_while_body,
  execinf_while_loop,
};

constexpr std::string_view name(ExecRule rule) {
  switch (rule) {
    case ExecRule::exec_skip: return "exec_skip";
    case ExecRule::exec_assign: return "exec_assign";
    case ExecRule::exec_seq: return "exec_seq";
    case ExecRule::exec_if: return "exec_if";
    case ExecRule::exec_while_stop: return "exec_while_stop";
    case ExecRule::exec_while_loop: return "exec_while_loop";
    case ExecRule::execinf_seq_left: return "execinf_seq_left";
    case ExecRule::execinf_seq_right: return "execinf_seq_right";
    case ExecRule::execinf_if: return "execinf_if";
    case ExecRule::execinf_while_body: return "execinf_while_body";
    case ExecRule::execinf_while_loop: return "execinf_while_loop";
  }
  return {};
}

/// A big-step derivation (leroy09 1.3). That of `c, s ⇒ ∞` is infinite, and is kept as a graph:
/// one `execinf_while_loop` has an earlier judgement for its second premise.
struct Derivation {
  using Index = std::uint32_t;
  static constexpr Index kNone = UINT32_MAX;

  /// `command, stores[before] ⇒ stores[after]`, or `⇒ ∞` where there is no `after`.
  struct Judgement {
    ExecRule rule;
    Com command;
    Index before;
    Index after = kNone;
    std::array<Index, 2> premises = {kNone, kNone};

    [[nodiscard]] bool diverges() const { return after == kNone; }
  };

  /// The conclusion is first. Empty if the run goes wrong or is undecided.
  std::vector<Judgement> judgements;
  std::vector<Store> stores;
  Run run;

  /// Of a finite derivation.
  [[nodiscard]] std::uint64_t height() const;
};

/// Builds derivations by searching for the rule that applies.
class Deriver {
 public:
  /// The stores of one derivation hold at most this many values; past that its run is `unknown`.
  static constexpr std::size_t kMaxValues = 20'000'000;

  virtual ~Deriver() = default;
  [[nodiscard]] Derivation derive(const Semantics& semantics, Com c, Store store) const;

  /// The rule that concludes a judgement about `op`, given which premise, if any, diverges.
  [[nodiscard]] virtual ExecRule rule_for(Op op, std::size_t premises, bool last_diverges) const;
  /// Whether a loop that came to its head with `earlier` has closed a cycle on coming with `now`.
  [[nodiscard]] virtual bool closes_cycle(const Store& earlier, const Store& now) const {
    return earlier == now;
  }
  /// Equal for stores that close a cycle.
  [[nodiscard]] virtual std::size_t cycle_key(const Store& store) const { return store.hash(); }
};

}  // namespace imp
