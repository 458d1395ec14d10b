#pragma once

#include <optional>

#include "src/semantics/derivation.hpp"

namespace imp {

/// Checks each judgement of a derivation against the rule that it names. It runs no command.
class RuleChecker {
 public:
  virtual ~RuleChecker() = default;

  /// The first judgement that its rule does not justify, if there is one.
  [[nodiscard]] std::optional<Derivation::Index> first_flaw(const Semantics& semantics,
                                                            const Derivation& d) const;

 protected:
  using Index = Derivation::Index;

  /// One judgement, and the questions that rules ask about it.
  struct Instance {
    const Semantics& semantics;
    const Derivation& d;
    Index self;
    Com c;
    Index before;
    Index after;

    [[nodiscard]] bool guard_is(bool value) const;
    [[nodiscard]] bool same_store(Index a, Index b) const;
    [[nodiscard]] bool has_premises(std::size_t count) const;
    /// Whether premise `i` is `command, from ⇒ to`, where no `to` means ∞.
    [[nodiscard]] bool premise_is(std::size_t i, Com command, Index from, Index to) const;
    /// The store in which the first premise ends.
    [[nodiscard]] Index middle() const;
  };

  [[nodiscard]] virtual bool exec_skip(const Instance& j) const;
  [[nodiscard]] virtual bool exec_assign(const Instance& j) const;
  // With `after` absent, these three are `execinf_seq_right`, `execinf_if` and
  // `execinf_while_loop`.
  [[nodiscard]] virtual bool exec_seq(const Instance& j) const;
  [[nodiscard]] virtual bool exec_if(const Instance& j) const;
  [[nodiscard]] virtual bool exec_while_loop(const Instance& j) const;
  [[nodiscard]] virtual bool exec_while_stop(const Instance& j) const;

 private:
  [[nodiscard]] bool justifies(ExecRule rule, const Instance& j) const;
};

}  // namespace imp
