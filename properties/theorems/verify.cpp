// `verify`, end to end, against plain runs.

#include "verifier/verify.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "properties/theorems/families.hpp"
#include "properties/theorems/planted.hpp"
#include "properties/theorems/request.hpp"
#include "properties/z3_turn.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// That the verdict is borne out by the runs from `stores`, and from the store that it names.
Verdict verdict_is_true(const Toolchain& tools, Rng& rng, const Request& request,
                        std::span<const plain::Values> stores) {
  const auto& [model, program, correctness, infers] = request;
  const Z3Turn turn(Z3Runs::in_a_child);
  constexpr Sampling kFew{.draws = 32};
  const WithDoubts rules(tools.rules<VerifierRules>(), rng.percent(35));
  Program verified = program;
  const Verification result =
      infers ? verify_inferring(tools.verifier(rules), verified, model, correctness, kFew,
                                Diligence::quick)
             : verify(tools.verifier(rules), verified, model, correctness, kFew);
  if (result.refutation) return really_refutes(request, *result.refutation);

  const bool is_proved = result.verdict() == Verification::Verdict::proved;
  bool is_tested = false;
  for (const plain::Values& start : stores) {
    if (!is_start(model, program, program.declared, start)) continue;
    if (result.is_vacuous) return request.fails("a precondition that holds is called false", start);
    const plain::Trace run = plain::run(model, program.body(), start);
    const bool is_broken = request.is_broken_by(run);
    if (is_proved && is_broken) return request.fails("a false triple is proved", start);
    if (is_broken && is_within_easy_reach(model, program))
      return request.fails("a plainly false triple is not refuted", start);
    is_tested |= is_proved ? !run.is_unknown() : is_broken;
  }
  return is_tested ? Verdict::holds() : Verdict::premise_false("no run bears on the verdict");
}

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

// With 0 for `$d` each triple is true, in most models. With 1 it has a single flaw.
constexpr auto kPlantedTriples = std::to_array<std::string_view>({
    "{ u = u and v = v } $D if $N then y := $d else y := 0 end { y = 0 }",
    "{ u = u and v = v } $D y := 0; if not $N then skip else y := $d end; assert y = 0; z := y { z "
    "= 0 }",
    "{ u = u and v = v } $D assert $N => $d = 0; skip { true }",
    "{ u = u and v = v } $D y := 1; if $N then y := 1 - $d end; z := 5 / y { true }",
    "{ u = u and v = v } $D y := 1; if $N then y := 1 - $d end; while 5 % y > 5 do skip done { "
    "true }",
    "{ x = x and y < 0 and y + 2 <= $d and y >= -2 } $D z := x / y { true }",
    "{ u = u and v = v } $D assume not $N or $d = 1; y := 0; if $N then y := 1 end { y = 0 }",
    "{ $N } $D y := u - v { y = $u - $v + $d }",

    "{ u > 50 => v = 1 } $D assert true; y := u { y > 50 or $d = 0 }",
    "{ not (u < 30 or v != 2) } $D assert u >= 30; y := u { y >= 30 + $d }",
    "{ n >= 0 and n <= $k } $D while n > 0 invariant n >= 0 variant n do w := 1; n := n - 1 done; "
    "if $d = 1 then y := w end { true }",
    "{ u = u and v = v } $D if $N then skip else w := 1 end; if $d = 1 then y := w end { true }",
    "{ $N } $D i := 0; while i < $k invariant i >= 0 and i <= $k variant $k - i do i := i + 1 done "
    "{ i = $k + $d }",
    "{ $N } $D i := $d * 5; while i < $k invariant i >= 0 and i <= $k variant $k - i do i := i + 1 "
    "done { i = $k }",
    "{ u = u and v = v } $D i := 0; y := 0; while i < $k invariant y = 0 and i >= 0 variant $k - i "
    "do if $N and i = $k - 1 then y := $d end; i := i + 1 done { y = 0 }",
    "{ u = u and v = v } $D i := 0; y := 0; while i < $k do if $N then y := $d end; i := i + 1 "
    "done { y = 0 }",
    "{ u = u and v = v } $D i := $k; while i > 0 invariant i >= 0 variant i do if $N then i := i - "
    "1 + $d else i := i - 1 end done { i = 0 }",
    "{ u = u and v = v } $D i := $k; while i > 0 invariant i >= 0 variant i do i := i - 1; j := 0; "
    "while j < 1 and $N invariant j >= 0 and i >= 0 variant 1 - j do j := 1; if $d = 1 then i := "
    "$k end done done { i = 0 }",
    "{ $N } $D i := 0; while i < 1 invariant i >= 0 and i <= 1 do i := 1 - $d done { i = 1 }",
    "{ u = u and v = v } $D y := 1; while $N and $d = 1 invariant y = 1 variant 1 do skip done { y "
    "= 1 }",
    "{ $N } $D y := 1; while u > 0 do skip done { y = 1 + $d }",
});

Verdict planted_triples(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);

  const Needle needle(rng, c.model);
  std::string text = needle.fill(rng.pick(kPlantedTriples));
  const bool is_flawed = rng.percent(70);
  text = filled(text, "d", is_flawed ? "1" : "0");
  // The flaw stays, and the solver cannot find it.
  if (is_flawed && rng.percent(20)) text.insert(text.size() - 1, needle.fill("or u = $H "));
  text = filled(text, "D", rng.percent(85) ? "int y, z, i, j;" : "");
  const Program program = parse(text);
  const Correctness correctness = rng.percent(60) ? Correctness::total : Correctness::partial;
  const bool infers = rng.percent(30);
  return verdict_is_true(tools, rng, {c.model, program, correctness, infers},
                         needle.stores(program.names));
}

}  // namespace

Properties verify_properties() {
  using enum Part;
  using enum Construct;
  return {
      {"verify.generated",
       "With or without --infer and --total, no run breaks a proved triple, and a refuting store "
       "really refutes.",
       {},
       {verifier, solver},
       generated_triples,
       {.scale = Scale::tiny,
        .annotations = Annotations::mixed,
        .choice = true,
        .without = {mul, div, mod, big}},
       std::nullopt,
       true,
       4,
       kLeastProofs},
      {"verify.planted",
       "A triple with one planted flaw is never proved, and its true twin is never refuted.",
       {},
       {verifier, solver},
       planted_triples,
       kSeedOnly,
       std::nullopt,
       true,
       4,
       kLeastProofs},
  };
}

}  // namespace imp
