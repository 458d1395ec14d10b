#pragma once

// Generating and shrinking cases, for any way of testing. See docs/library.md.

#include <cstddef>
#include <functional>
#include <vector>

#include <impcheck/check.hpp>

namespace impcheck {

/// The same options always give the same cases. Throws std::runtime_error if no case can meet them.
std::vector<Case> generate(std::size_t count, const Options& options = {});

/// The smallest case found that `still_fails`, or `c` if there is none. No step brings in a
/// construct that `options` leave out.
Case shrink(Case c, const std::function<bool(const Case&)>& still_fails,
            const Options& options = {});

}  // namespace impcheck
