#pragma once

// What the properties of `verify` share: a triple, and what plain runs say of it.

#include <set>
#include <span>
#include <string_view>

#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "properties/toolchain.hpp"
#include "properties/verdict.hpp"
#include "verifier/witness.hpp"

namespace imp {

/// A call of `verify`.
struct Request {
  Model model;
  const Program& program;
  Correctness correctness = Correctness::partial;
  bool infers = false;

  /// Whether the run shows the triple false: in this way, or in any.
  [[nodiscard]] bool is_broken_by(const plain::Trace& run, Refutation::Kind kind) const;
  [[nodiscard]] bool is_broken_by(const plain::Trace& run) const;
  [[nodiscard]] Verdict fails(std::string_view how, const plain::Values& start) const;
};

Verdict really_refutes(const Request& request, const Refutation& refutation);

/// That the verdict of `verify` is borne out by the runs from `stores`, and from the one it names.
Verdict verdict_is_true(const Toolchain& tools, Rng& rng, const Request& request,
                        std::span<const plain::Values> stores);

/// A short plain run, and the loops whose invariant it finds false while all else holds.
struct AnnotatedRun : plain::Trace {
  AnnotatedRun(Model model, Com c, const plain::Values& start);

  std::set<NodeId> false_invariants;
};

/// The case's program, at times with an `assume` in it.
Program at_times_assuming(Rng& rng, const Case& c);

}  // namespace imp
