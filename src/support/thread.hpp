#pragma once

#include <functional>

namespace imp {

/// Calls `work(0)` to `work(count - 1)`, each on a thread whose stack is enough for the deepest
/// program that the parser admits. `wait` is called every few milliseconds while they run. Rethrows
/// the first exception.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const std::function<void()>& wait = {});

}  // namespace imp
