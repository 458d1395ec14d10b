#pragma once

// Benchmarks of your interpreter or VM. Link with impcheck::benchmark. See docs/library.md.

#include <concepts>
#include <cstdint>
#include <exception>
#include <functional>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <impcheck/check.hpp>
#include <impcheck/detail.hpp>

/// Times `engine` on impcheck's workloads, as `name/WORKLOAD`, and on generated programs, as
/// `name/generated/SIZE`. `Options` may follow it.
///
/// The engine takes a program and a store, and gives a `Run` or a `Store`. Or it takes a program
/// alone and gives a function of a store, and then only that function is timed.
#define IMPCHECK_BENCHMARK(name, ...)                                \
  [[maybe_unused]] static const bool impcheck_benchmarks_of_##name = \
      ::impcheck::detail::add_benchmarks(#name, __VA_ARGS__)

namespace impcheck::detail {

inline Run as_run(Run run) { return run; }
inline Run as_run(Store store) { return {Outcome::terminates, std::move(store)}; }

/// What is timed for one program, which must outlive it.
template <class Engine>
std::function<Run(const Store&)> prepared(const Engine& engine, const Term& program) {
  if constexpr (std::invocable<Engine, const Term&, const Store&>) {
    return [&](const Store& store) { return as_run(engine(program, store)); };
  } else if constexpr (std::invocable<Engine, const Term&, const Store&, std::uint64_t>) {
    return [&](const Store& store) { return as_run(engine(program, store, UINT64_MAX)); };
  } else {
    return [run = engine(program)](const Store& store) mutable { return as_run(run(store)); };
  }
}

/// What went wrong; empty if nothing did.
template <class Engine>
std::string time_workload(benchmark::State& state, const Engine& engine,
                          const Workload& workload) try {
  std::vector<std::function<Run(const Store&)>> programs;
  programs.reserve(workload.cases.size());
  for (const Case& c : workload.cases) programs.push_back(prepared(engine, c.program));
  std::vector<Run> runs(programs.size());
  // A wrong engine may never finish a later program, so the first wrong result ends the workload.
  for (std::size_t i = 0; i < runs.size(); ++i) {
    runs[i] = programs[i](workload.cases[i].store);
    if (std::string wrong = wrong_result(workload, i, runs[i]); !wrong.empty()) return wrong;
  }
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < runs.size(); ++i) runs[i] = programs[i](workload.cases[i].store);
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (std::string wrong = wrong_result(workload, i, runs[i]); !wrong.empty()) return wrong;
  }
  return "";
} catch (const std::exception& error) {
  return std::string("an exception was thrown: ") + error.what();
}

template <class Engine>
bool add_benchmarks(const std::string& name, Engine engine, const Options& options = {}) {
  for (const std::string& workload : workload_names(options)) {
    const auto body = [=](benchmark::State& state) {
      const std::string wrong = time_workload(state, engine, load_workload(workload, options));
      if (wrong.empty()) return;
      state.SkipWithError(wrong.c_str());
      fail_at_exit();
    };
    benchmark::RegisterBenchmark((name + '/').append(workload).c_str(), body)
        ->Unit(benchmark::kMicrosecond);
  }
  return true;
}

}  // namespace impcheck::detail
