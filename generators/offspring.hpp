#pragma once

#include <optional>

#include "generators/case.hpp"
#include "generators/generate.hpp"
#include "generators/rng.hpp"

namespace imp {

/// A case much like `parent`, with a few small edits or with a piece of `donor`'s program. It keeps
/// to the generator's constructs, and its run ends as the parent's does. Nothing if none was found.
std::optional<Case> offspring(Rng& rng, const CaseGenerator& generator, const Case& parent,
                              const Case& donor);

}  // namespace imp
