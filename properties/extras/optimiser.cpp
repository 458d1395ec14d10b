// Any optimiser: ours, or that of a subject.

#include <utility>

#include "properties/common/simulation.hpp"
#include "properties/families.hpp"

namespace imp {
namespace {

Verdict optimiser(const Toolchain& tools, const Case& c) {
  Behaviour source = run_by(Engine::big_step, tools, c);
  if (source.goes_wrong() || source.is_unknown())
    return Verdict::undecided(source, "the source goes wrong");
  return simulates(tools, c, std::move(source), tools.optimize(c.model, c.program, c.live), c.store,
                   strictness_for(tools, Service::optimize));
}

}  // namespace

Properties optimiser_properties() {
  using enum Part;
  return {
      {.id = "dce.optimiser",
       .statement = "Where the source does not go wrong, the optimised program gives the live "
                    "variables the same values, or both diverge.",
       .parts = {dead_code, big_step, liveness},
       .inputs = {.outcome = ExpectedOutcome::does_not_go_wrong,
                  .live = true,
                  .idioms = true,
                  .limit = 256},
       .service = Service::optimize,
       .check = optimiser},
  };
}

}  // namespace imp
