#pragma once

// Proofs, as by the commands `equiv` and `verify`. See docs/library.md.

#include <optional>
#include <string_view>

#include <impcheck/check.hpp>

namespace impcheck {

struct ProofOptions {
  Model model = {};
  std::optional<Variables> observe = {};  // For `equiv`: the variables to compare. By default, all.
  bool infer = true;                      // For `verify`: find the invariants that are missing.
  bool total = false;                     // For `verify`: prove that the program ends, too.
};

// Only a proof is a pass, and only a real run is a failure. The counterexample has the store that
// the run starts from. All three throw std::runtime_error for a malformed program.

/// Whether two commands agree from every store.
Result equiv(const Term& a, const Term& b, const ProofOptions& options = {});
/// Whether `{ pre } program { post }` holds.
Result verify(const Term& pre, const Term& program, const Term& post,
              const ProofOptions& options = {});
/// The same for a triple as text, which may also have `assume` and predicates.
Result verify(std::string_view triple, const ProofOptions& options = {});

}  // namespace impcheck
