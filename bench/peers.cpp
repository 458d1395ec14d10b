// The workloads in Lua and in C++.

#include <array>
#include <cstdint>
#include <sstream>
#include <string>

#include <fmt/format.h>

#include "bench/suite.hpp"
#include "bench/workload.hpp"
#include "src/support/files.hpp"
#include "src/support/process.hpp"

namespace imp::bench {
namespace {

struct Lua {
  const char* name;
  const char* command;
};

constexpr auto kLuas = std::to_array<Lua>(
    {{"lua5.4", "lua5.4"}, {"luajit-joff", "luajit -joff"}, {"luajit", "luajit"}});

void time_lua(benchmark::State& state, const Lua& lua, const Workload& workload) {
  const LoadedWorkload loaded(workload);
  const std::string command = fmt::format(
      "{} {} {} {}", lua.command, shell_quoted(bench_file("timer.lua")),
      shell_quoted(bench_file(fmt::format("workloads/{}.lua", workload.name))), loaded.size);
  while (state.KeepRunning()) {
    std::int64_t result = 0;
    double seconds = 0;
    std::istringstream answer(first_line_from(command));
    require(bool(answer >> result >> seconds), "this Lua gave no answer; is it installed?");
    require(result == loaded.expected, "wrong result");
    state.SetIterationTime(seconds);
  }
}

void time_native(benchmark::State& state, const Workload& workload) {
  const LoadedWorkload loaded(workload);
  while (state.KeepRunning())
    require(workload.native(loaded.size) == loaded.expected, "wrong result");
}

}  // namespace

void add_peers() {
  for (const Workload& workload : workloads()) {
    for (const Lua& lua : kLuas) {
      add(fmt::format("peer/{}/{}", lua.name, workload.name), [&](benchmark::State& state) {
        time_lua(state, lua, workload);
      })->UseManualTime();
    }
    add(fmt::format("peer/c++/{}", workload.name),
        [&](benchmark::State& state) { time_native(state, workload); });
  }
}

}  // namespace imp::bench
