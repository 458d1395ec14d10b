// `verify`, end to end, against plain runs.

#include <algorithm>

#include "properties/common/planted.hpp"
#include "properties/common/request.hpp"
#include "properties/families.hpp"

namespace imp {
namespace {

Verdict generated_triples(const Toolchain& tools, const Case& c) {
  constexpr std::size_t kMaxSize = 300;
  if (size(c.body()) > kMaxSize) return Verdict::over_budget();
  const plain::Values start = plain::values(c.store);
  const bool can_be_total = std::ranges::all_of(nodes_of<Com>(c.body(), Op::while_),
                                                [](Com loop) { return bool(loop.variant()); });
  Rng rng = choices_of(c);
  const Correctness correctness =
      can_be_total && rng.coin() ? Correctness::total : Correctness::partial;
  return verdict_is_true(tools, rng, {c.model, c.program, correctness, rng.percent(30)},
                         {&start, 1});
}

}  // namespace

Properties verify_properties() {
  using enum Part;
  using enum Construct;
  return {
      {.id = "verify.generated",
       .statement = "With or without --infer and --total, no run breaks a proved triple, and a "
                    "refuting store really refutes.",
       .parts = {verifier, solver},
       .inputs = {.scale = Scale::tiny,
                  .annotations = Annotations::mixed,
                  .choice = true,
                  .without = {mul, div, mod, big}},
       .cost = Cost::proof,
       .check = generated_triples},

  };
}

}  // namespace imp
