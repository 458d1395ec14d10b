#pragma once

#include <string>

#include "track/tracker.hpp"

namespace imp::track {

/// For a pull request: the decision and what changed, with the rest folded away.
std::string summary_markdown(const Request& request, const Tracked& tracked);

}  // namespace imp::track
