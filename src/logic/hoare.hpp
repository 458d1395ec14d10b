#pragma once

#include <cstdint>
#include <vector>

#include "src/logic/vcg.hpp"

namespace imp {

enum class HoareRule : std::uint8_t {
  triple_skip,
  triple_assign,
  triple_seq,
  triple_if,
  triple_while,
  triple_consequence,
};

/// A derivation of `{ pre } command { post }` (leroy09 2.1).
struct Proof {
  HoareRule rule;
  Term pre;
  Com command;
  Term post;
  std::vector<Proof> premises = {};
};

/// `proof`, under one use of the rule of consequence.
Proof consequence(Term pre, Proof proof, Term post);

/// The derivations that the papers' proofs construct.
class ProofBuilder {
 public:
  virtual ~ProofBuilder() = default;

  /// `{ wp(c, Q) } c { Q }`, as in the proof of Lemma 20. It is correct if `vcg(c, Q)` is valid.
  [[nodiscard]] Proof from_vcg(const Logic& logic, const ConditionGenerator& generator, Com c,
                               Term q) const;
  /// Bertot's normal form, `nax`: each structural rule under exactly one consequence.
  [[nodiscard]] virtual Proof normalise(const Proof& proof) const;
  /// The way back: leaves out each consequence that changes nothing.
  [[nodiscard]] static Proof denormalise(const Proof& proof);
  [[nodiscard]] static bool is_normal(const Proof& proof);
};

}  // namespace imp
