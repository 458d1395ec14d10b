#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "src/core/program.hpp"

namespace imp::bench {

/// `workloads/NAME.imp` begins with `n := size` and ends with `{ result = expected }`. The same
/// computation is in `workloads/NAME.lua`, and here in C++.
struct Workload {
  const char* name;
  std::int64_t (*native)(std::int64_t n);
};

std::span<const Workload> workloads();

struct LoadedWorkload {
  explicit LoadedWorkload(const Workload& workload);

  Program program;
  std::int64_t size;
  Var result;
  std::int64_t expected;
};

/// A file under `bench/`.
std::string bench_file(const std::string& relative);

}  // namespace imp::bench
