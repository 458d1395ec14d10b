// What the texts claim and is false. The harness is expected to refute each.

#include <optional>

#include "properties/theorems/absint.hpp"
#include "properties/theorems/examples.hpp"
#include "properties/theorems/families.hpp"
#include "properties/theorems/triple.hpp"

namespace imp {

Properties errata_claims() {
  const auto papers_model = [](Model m) { return m == Model(); };
  return {
      {"errata.monotonic_with_widening",
       "Abstract execution is monotonic, loops included (bertot07 6, fact 2).",
       {},
       {Part::analyser, Part::analyser},
       [](const Toolchain& tools, const Case& c) {
         return wider_in_wider_out(tools, c, Strategy::bertot);
       },
       {.scale = Scale::medium,
        .shape = Shape::has_loop,
        .ranges = true,
        .without = Constructs::all() - find_preset("bertot").constructs,
        .holds_in = papers_model}},
      {"errata.pp_as_printed",
       "The sum meets its specification where pp(x, y) means 2y = x(x + 1) (bertot07 4.5).",
       {},
       {Part::conditions, Part::hoare},
       [](const Toolchain& tools, const Case& c) {
         return meets_specification(tools, c, sum_example_as_printed());
       },
       {.fate = Fate::terminates,
        .scale = Scale::tiny,
        .holds_in = papers_model,
        .program = sum_example_as_printed},
       std::nullopt,
       true},
  };
}

}  // namespace imp
