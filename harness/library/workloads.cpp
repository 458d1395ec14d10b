#include "harness/library/workloads.hpp"

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <impcheck/detail.hpp>
#include <impcheck/generate.hpp>

#include "harness/library/convert.hpp"
#include "properties/toolchain.hpp"
#include "src/support/text.hpp"

namespace impcheck::detail {
namespace {

constexpr std::size_t kUsualSize = 200;
constexpr std::size_t kGeneratedPrograms = 100;

Workload named_workload(std::string_view text, const Options& options) {
  imp::Case c;
  c.model = imp::from_public(options.model);
  c.program = erased(imp::parse(text));
  c.store = imp::Store(c.names().size(), imp::Unset::zero);
  const imp::Run end = imp::Toolchain().run(imp::Engine::native,
                                            {c.model, {.steps = 1'000'000'000}}, c.body(), c.store);
  if (!end.terminates()) return {};
  return {{imp::to_public(c)}, {imp::to_public(end.store, c.names())}};
}

}  // namespace

std::vector<std::string> workload_names(const Options& options) {
  const imp::Constructs allowed = imp::Constructs::all() - imp::read_constructs(options.without);
  // The workloads count into the millions, and some need integers of any length.
  const imp::Model model = imp::from_public(options.model);
  std::vector<std::string> names;
  for (const auto& [name, text] : imp::workload_texts()) {
    if (allowed.has_all(constructs_of(imp::parse(text).body(), model)) &&
        (model == imp::Model() || !named_workload(text, options).cases.empty()))
      names.emplace_back(name);
  }
  names.push_back(fmt::format("generated/{}", options.size == 0 ? kUsualSize : options.size));
  return names;
}

Workload load_workload(const std::string& name, const Options& options) {
  if (const auto found = imp::workload_texts().find(name); found != imp::workload_texts().end())
    return named_workload(found->second, options);
  Options chosen = options;
  chosen.size = options.size == 0 ? kUsualSize : options.size;
  chosen.outcome = Outcome::terminates;
  Workload workload{generate(kGeneratedPrograms, chosen), {}};
  for (const Case& c : workload.cases)
    workload.results.push_back(run(c.program, c.store, c.model).store);
  return workload;
}

std::string wrong_result(const Workload& workload, std::size_t index, const Run& run) {
  if (run.outcome != Outcome::terminates) return "wrong result: the run ends as " + show(run);
  for (const auto& [name, expected] : workload.results[index]) {
    const auto found = run.store.find(name);
    const Integer actual = found == run.store.end() ? Integer(0) : found->second;
    if (actual != expected)
      return fmt::format("wrong result: {} is {}, and should be {}", name,
                         imp::abbreviated(actual.get_str(), 40),
                         imp::abbreviated(expected.get_str(), 40));
  }
  return "";
}

void fail_at_exit() {
  [[maybe_unused]] static const int is_registered = std::atexit([] {
    std::cout.flush();
    (void)std::fflush(nullptr);
    std::_Exit(1);
  });
}

}  // namespace impcheck::detail
