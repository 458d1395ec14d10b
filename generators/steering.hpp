#pragma once

#include <cstddef>
#include <functional>

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Is given a starting store and the run from it, and returns true to end the search.
using StoreVisitor = std::function<bool(const Store&, const Run&)>;

/// Runs `c`'s program from up to `count` other stores, and visits those whose run is decided.
/// They are steered to both sides of each comparison that a run meets, so also to loops that turn
/// zero times and once, and to divisors of 0 and exact quotients. They lie inside the case's
/// ranges, and leave the same variables unset. Returns whether the visitor ended the search.
bool steer_stores(Rng& rng, const Case& c, Constructs allowed, std::size_t count,
                  const StoreVisitor& visit);

}  // namespace imp
