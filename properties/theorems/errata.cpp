// What the texts claim and is false. The harness is expected to refute each.

#include <optional>

#include "properties/common/examples.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
#include "properties/theorems/absint.hpp"

namespace imp {

Properties errata_claims() {
  const auto papers_model = [](Model m) { return m == Model(); };
  return {
      {.id = "errata.monotonic_with_widening",
       .statement = "Abstract execution is monotonic, loops included (bertot07 6, fact 2).",
       .parts = {Part::analyser},
       .inputs = {.scale = Scale::medium,
                  .shape = Shape::has_loop,
                  .ranges = true,
                  .without = Constructs::all() - find_preset("bertot").constructs,
                  .holds_in = papers_model},
       .check = [](const Toolchain& tools,
                   const Case& c) { return wider_in_wider_out(tools, c, Strategy::bertot); }},
      {.id = "errata.pp_as_printed",
       .statement =
           "The sum meets its specification where pp(x, y) means 2y = x(x + 1) (bertot07 4.5).",
       .parts = {Part::conditions, Part::hoare},
       .inputs = {.outcome = ExpectedOutcome::terminates,
                  .scale = Scale::tiny,
                  .holds_in = papers_model,
                  .program = sum_example_as_printed},
       .cost = Cost::solver,
       .check =
           [](const Toolchain& tools, const Case& c) {
             return meets_specification(tools, c, sum_example_as_printed());
           }},
  };
}

}  // namespace imp
