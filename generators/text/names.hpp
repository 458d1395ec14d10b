#pragma once

#include <string>
#include <vector>

#include "generators/rng.hpp"
#include "generators/text/dialect.hpp"

namespace imp {

/// The names that a variation brings. Most bring none.
std::vector<std::string> awkward_names(Variation variation, const Dialect& dialect);

/// Gives some of the variables names of these variations, and replaces any name that the dialect
/// does not allow.
void rename_for(const Dialect& dialect, Variations variations, Rng& rng, Case& c);

}  // namespace imp
