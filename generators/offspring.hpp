#pragma once

#include <optional>

#include "generators/case.hpp"
#include "generators/generate.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Whether a case that was made from another keeps to the generator's constructs, and its run
/// terminates or ends as the other's does.
bool takes_after(const CaseGenerator& generator, const Case& child, const Case& parent);

/// `first`, which is `parent` with one hazard, and at random some more and some other signs. Each
/// is kept only if the case still takes after the parent. Nothing if none is.
std::optional<Case> with_hazards(Rng& rng, const CaseGenerator& generator, const Case& parent,
                                 Case first);

/// A case that takes after `parent`: a part of it, or the whole with a few small edits or a piece
/// of `donor`'s program. Nothing if none was found.
std::optional<Case> offspring(Rng& rng, const CaseGenerator& generator, const Case& parent,
                              const Case& donor);

}  // namespace imp
