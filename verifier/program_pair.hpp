#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "src/core/program.hpp"
#include "src/semantics/run.hpp"
#include "verifier/passes.hpp"

namespace imp {

enum class Agreement : std::uint8_t {
  equivalence,
  refinement,  // Nothing is asked of a store from which the first program goes wrong.
};

/// Two programs over one set of variables.
class ProgramPair {
 public:
  ProgramPair(const Program& a, const Program& b, Agreement agreement = Agreement::equivalence);

  /// Both bodies in sequence, under both preconditions: what stores are drawn for.
  [[nodiscard]] Program& joint() { return joint_; }
  [[nodiscard]] const Program& joint() const { return joint_; }
  [[nodiscard]] const Names& names() const { return joint_.names; }
  [[nodiscard]] Com body(std::size_t side) const { return Com(joint_.body().child(side)); }
  [[nodiscard]] const VarSet& declared(std::size_t side) const { return declared_[side]; }
  [[nodiscard]] Agreement agreement() const { return agreement_; }
  [[nodiscard]] bool prints() const { return prints_; }
  [[nodiscard]] bool assumes() const { return assumes_; }
  /// Where a loop stands in its own program; 0 for none.
  [[nodiscard]] std::uint32_t line_of(NodeId loop) const { return joint_.span(loop).line; }

  /// The store in which one side starts: what it declares has a value.
  [[nodiscard]] Store start_of(std::size_t side, Store start) const;
  [[nodiscard]] std::array<Run, 2> run(const VerifierPasses& passes, const Setting& setting,
                                       const Store& start) const;

 private:
  Agreement agreement_;
  Program joint_;
  std::array<VarSet, 2> declared_;
  bool prints_ = false;
  bool assumes_ = false;
};

}  // namespace imp
