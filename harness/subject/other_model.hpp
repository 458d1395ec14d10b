#pragma once

#include <optional>
#include <string>

#include "harness/subject/outside.hpp"

namespace imp {

/// Where the results of `operations.run` on a few telling programs are those of another model of
/// values, that model.
std::optional<Model> model_that_fits(const Operations& operations, const Scope& scope);

}  // namespace imp
