#pragma once

#include <vector>

#include "properties/answers/answers.hpp"

namespace imp {

/// What an answer shows of the paths that the implementation took, as distinct hashes: the shapes
/// that an optimiser took out and put in, a compiler's sequences of instructions, and how tight an
/// analyser's range is for each shape of assignment.
std::vector<Feature> features_of(const Case& c, const OutsideAnswer& answer);

}  // namespace imp
