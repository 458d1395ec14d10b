#include "properties/common/simulation.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

namespace imp {

Behaviour source_run(const Toolchain& tools, const Case& c) {
  Behaviour source = run_by(Engine::big_step, tools, c);
  source.who = "the source";
  return source;
}

Behaviour compiled_run(const Toolchain& tools, const Case& c, const Run& source) {
  Names names = c.names();
  Code code = tools.compile(c.model, c.program, names);
  // One reduction never takes more transitions than our code is long.
  const Setting setting =
      ample_for(c, source, tools.outside().compile ? 16 + (2 * code.size()) : code.size());
  return {
      "the compiled code",
      {c.model, {std::min<std::uint64_t>(setting.budget.steps, 50'000'000), setting.budget.bits}},
      [&tools, &c, code = std::move(code), variables = names.size()](const Setting& s) {
        Store store = c.store;
        store.extend(variables, Unset::zero);
        return tools.rules<Machine>().run(s, code, std::move(store));
      }};
}

Check preserves(Outcome outcome) {
  return [outcome](const Toolchain& tools, const Case& c) {
    const Behaviour source = source_run(tools, c);
    if (source.outcome() != outcome) return Verdict::undecided(source, "the source ends otherwise");
    return alike(c, source, compiled_run(tools, c, source),
                 strictness_for(tools, Service::compile));
  };
}

Verdict simulates(const Toolchain& tools, const Case& c, Behaviour source, Program optimised,
                  Store start, Strictness strictness) {
  source.who = "the source";
  start.extend(optimised.names.size(), Unset::zero);
  const auto program = std::make_shared<const Program>(std::move(optimised));
  const Setting setting =
      ample_for(c, source, strictness == Strictness::exact ? 1 : 16 + program->tree.size());
  const Behaviour result{"the optimised program", setting,
                         [&tools, program, start](const Setting& s) {
                           return tools.run(Engine::big_step, s, program->body(), start);
                         }};
  Verdict verdict = alike(c, source, result, strictness, &c.live);
  if (!verdict.failed()) return verdict;
  verdict.sides().push_back({"its text", to_line(*program)});
  if (c.other.size() == 0) return verdict;
  return with_other_store(started(std::move(verdict), c, {}, {{}, &start}), c, start);
}

}  // namespace imp
