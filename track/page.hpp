#pragma once

#include "track/tracker.hpp"

namespace imp::track {

/// A self-contained page: the comparison if there is one, then each benchmark's trend.
std::string trend_page(const Request& request, const Tracked& tracked);

}  // namespace imp::track
