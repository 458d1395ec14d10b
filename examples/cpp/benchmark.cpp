#include <impcheck/benchmark.hpp>

#include "front/front.hpp"

IMPCHECK_BENCHMARK(vm, [](const impcheck::Term& program) { return front::Vm(program); });

BENCHMARK_MAIN();
