// Runs that the papers say nothing of: those that go wrong, outlast their budget, or are made by
// an interpreter of any kind.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "properties/common/behaviour.hpp"
#include "properties/common/simulation.hpp"
#include "properties/families.hpp"

namespace imp {
namespace {

Verdict interpreter(const Toolchain& tools, const Case& c) {
  Behaviour reference = run_by(Engine::big_step, tools, c);
  if (reference.is_unknown()) return Verdict::over_budget();
  reference.who = "the reference";
  const Run run = tools.run(c.model, c.program, c.store, reference);
  // It was allowed far more iterations than a run that ends needs.
  if (reference.diverges() && run.stop == Stop::out_of_steps) return Verdict::holds();
  if (run.stop == Stop::out_of_steps)
    return Verdict::fails(kRunsDiffer,
                          {reference.side(c.names()), {"the interpreter", "does not stop"}});
  return alike(c, reference, {"the interpreter", run}, strictness_for(tools, Service::run));
}

Verdict engines_in_lock_step(const Toolchain& tools, const Case& c) {
  const auto until = [&](std::uint64_t steps) {
    return Setting{c.model, {steps, kCaseBudget.bits}};
  };
  const std::uint64_t steps =
      c.choice % (run_by(Engine::small_step, tools, c, until(4096)).steps + 1);
  const Behaviour now = run_by(Engine::small_step, tools, c, until(steps));
  const Behaviour next = run_by(Engine::small_step, tools, c, until(steps + 1));
  return for_all(
      std::array{Engine::big_step, Engine::fuel, Engine::denotational}, [&](Engine engine) {
        // These engines assign before they count the step.
        const Behaviour other = run_by(engine, tools, c, until(steps));
        if (other.diverges() || now.diverges()) return Verdict::premise_false("the run has ended");
        if (other.store == now.store || other.store == next.store) return Verdict::holds();
        return Verdict::fails(
            kRunsDiffer, {{"small-step", show(now.store, c.names()), now.replay},
                          {std::string(other.who), show(other.store, c.names()), other.replay}});
      });
}

Verdict compiler_in_lock_step(const Toolchain& tools, const Case& c) {
  std::vector<Store> expected = {c.store};
  const Setting brief{c.model, {.steps = 200, .bits = kCaseBudget.bits}};
  const Run source = tools.rules<SmallStep>().run(tools.semantics(brief), c.body(), c.store,
                                                  [&](const Configuration& k, auto) {
                                                    if (k.state.store != expected.back())
                                                      expected.push_back(k.state.store);
                                                  });
  const Code code = tools.rules<Compiler>().compile_program(c.body());
  MachineState m({c.model, {(source.steps + 1) * code.size(), kCaseBudget.bits}}, c.store);
  for (std::size_t i = 1; i < expected.size(); ++i) {
    while (m.s.store == expected[i - 1] && tools.rules<Machine>().transition(code, m)) continue;
    if (m.s.store == expected[i]) continue;
    return Verdict::fails(kRunsDiffer, {{"the source comes to", show(expected[i], c.names()),
                                         run_by(Engine::small_step, tools, c).replay},
                                        {"the machine comes to", show(m.s.store, c.names()),
                                         run_by(Engine::vm, tools, c).replay}});
  }
  return expected.size() > 1 ? Verdict::holds() : Verdict::premise_false("the store never changes");
}

}  // namespace

Properties run_properties() {
  using enum Part;
  return {
      {.id = "semantics.interpreter",
       .statement = "An interpreter (the fast machine, or a subject's run) ends as the big-step "
                    "semantics does.",
       .parts = {big_step, fast_machine},
       .service = Service::run,
       .check = interpreter},
      {.id = "semantics.lock_step",
       .statement = "After as many steps, all four semantics have the same store, whether or not "
                    "the run ends.",
       .parts = {small_step, fuel, big_step, denotational},
       .inputs = {.scale = Scale::medium, .choice = true},
       .check = engines_in_lock_step},
      {.id = "compiler.going_wrong",
       .statement = "If the source goes wrong, so does its compiled code.",
       .parts = {compiler, machine, expressions},
       .inputs = {.outcome = ExpectedOutcome::goes_wrong, .scale = Scale::medium},
       .service = Service::compile,
       .check = preserves(Outcome::wrong)},
      {.id = "compiler.lock_step",
       .statement =
           "The machine passes through the same stores as the source, whether or not the run ends.",
       .parts = {small_step, machine, compiler},
       .inputs = {.scale = Scale::medium},
       .check = compiler_in_lock_step},
  };
}

}  // namespace imp
