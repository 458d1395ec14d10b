#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "verifier/printed.hpp"
#include "verifier/store_search.hpp"

namespace imp {

/// Two programs over one set of variables.
class ProgramPair {
 public:
  ProgramPair(const Program& a, const Program& b);

  /// Both bodies in sequence, under both preconditions: what stores are drawn for.
  [[nodiscard]] Program& joint() { return joint_; }
  [[nodiscard]] const Program& joint() const { return joint_; }
  [[nodiscard]] const Names& names() const { return joint_.names; }
  [[nodiscard]] Com body(std::size_t side) const { return Com(joint_.body().child(side)); }
  [[nodiscard]] const VarSet& declared(std::size_t side) const { return declared_[side]; }
  [[nodiscard]] bool prints() const { return prints_; }
  [[nodiscard]] bool assumes() const { return assumes_; }
  /// The store in which one side starts: what it declares has a value.
  [[nodiscard]] Store start_of(std::size_t side, Store start) const;
  [[nodiscard]] std::array<Run, 2> run(const VerifierPasses& passes, const Setting& setting,
                                       const Store& start) const;

 private:
  Program joint_;
  std::array<VarSet, 2> declared_;
  bool prints_ = false;
  bool assumes_ = false;
};

struct Equivalence {
  enum class Verdict : std::uint8_t { proved, no_difference_found, differ, inconclusive };
  struct Example {
    Store start;
    std::array<Run, 2> runs;
    std::array<Printed, 2> printed = {};
  };

  Verdict verdict = Verdict::inconclusive;
  std::string reason;
  /// Where they differ; or, if inconclusive, where one ends and the other was not seen to.
  std::optional<Example> example;
  StoreSearch::Tally tally;
  /// Z3 showed that they agree wherever no loop turns more often than this.
  std::optional<std::size_t> turns;
};

constexpr std::string_view name(Equivalence::Verdict verdict) {
  switch (verdict) {
    case Equivalence::Verdict::proved: return "proved";
    case Equivalence::Verdict::no_difference_found: return "no-difference-found";
    case Equivalence::Verdict::differ: return "differ";
    case Equivalence::Verdict::inconclusive: return "inconclusive";
  }
  return {};
}

/// Whether, from every store that satisfies both preconditions, two programs print the same, have
/// the same outcome and, where they terminate, the same `observed` variables. The pair's tree grows
/// by the formulas.
Equivalence compare_programs(const VerifierPasses& passes, ProgramPair& pair,
                             const VarSet& observed, Model model, Sampling sampling);

}  // namespace imp
