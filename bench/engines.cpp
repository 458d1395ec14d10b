// Each engine on each workload, as `impcheck run` sets it going: unbounded integers, a step budget,
// the search for divergence, and for the machines, compilation.

#include <string>

#include <fmt/format.h>

#include "bench/suite.hpp"
#include "bench/workload.hpp"
#include "properties/toolchain.hpp"

namespace imp::bench {
namespace {

void time_engine(benchmark::State& state, Engine engine, const Workload& workload) {
  const LoadedWorkload loaded(workload);
  const Toolchain tools;
  const Store start(loaded.program.names.size(), Unset::zero);
  Run run;
  while (state.KeepRunning()) run = tools.run(engine, {}, loaded.program.body(), start);
  require(run.terminates() && run.store[loaded.result] == loaded.expected, "wrong result");
  const std::string steps = is_machine(engine) ? "transitions" : "steps";
  state.counters[steps + "_per_second"] = rate(run.steps);
  // These two never vary, so `track --counter` needs no repetitions of them.
  state.counters["steps"] = double(run.steps);
  if (is_machine(engine))
    state.counters["code_size"] =
        double(tools.rules<Compiler>().compile_program(loaded.program.body()).size());
  if (run.iterations > 0) state.counters["turns"] = rate(run.iterations);
}

}  // namespace

void add_engines() {
  for (const Engine engine : kEvery<Engine>) {
    for (const Workload& workload : workloads()) {
      add(fmt::format("engine/{}/{}", name(engine), workload.name),
          [engine, &workload](benchmark::State& state) { time_engine(state, engine, workload); });
    }
  }
}

}  // namespace imp::bench
