#include <functional>
#include <iostream>
#include <string>

#include "bench/suite.hpp"
#include "src/support/thread.hpp"

namespace imp::bench {
namespace {

bool any_failed = false;

int run_suite(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  add_engines();
  add_peers();
  add_growth();
  add_combinators();
  add_cases();
  add_checks();
  std::size_t matched = 0;
  in_parallel(1, [&](std::size_t) { matched = benchmark::RunSpecifiedBenchmarks(); });
  benchmark::Shutdown();
  return matched == 0 ? 2 : int(any_failed);
}

}  // namespace

benchmark::internal::Benchmark* add(const std::string& name,
                                    const std::function<void(benchmark::State&)>& body) {
  const auto guarded = [body](benchmark::State& state) {
    try {
      body(state);
    } catch (const std::exception& error) {
      any_failed = true;
      state.SkipWithError(error.what());
    }
  };
  return benchmark::RegisterBenchmark(name.c_str(), guarded)->Unit(benchmark::kMicrosecond);
}

}  // namespace imp::bench

int main(int argc, char** argv) {
  try {
    return imp::bench::run_suite(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
