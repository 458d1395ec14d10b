// The prover, on fixed triples and pairs of loops with a flaw that shows at one store only.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "properties/common/pairs.hpp"
#include "properties/common/planted.hpp"
#include "properties/common/request.hpp"
#include "properties/families.hpp"
#include "properties/z3_turn.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/product/proof.hpp"

namespace imp {
namespace {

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

// With 0 for `$d` the two are equivalent, in most models. With 1 they differ at the needle.
constexpr auto kLoopTwins = std::to_array<Twins>({
    {"y := 1", "y := 1; while $N and $d = 1 do skip done"},
    {"i := 0; while i < $k do i := i + 1 done",
     "i := 0; while i < $k or i < $k + $d and $N do i := i + 1 done"},
    {"i := 1",
     "hidden := 1; if $N then hidden := 1 - $d end; i := 0; while i < hidden do i := i + 1 done"},
    {"while i > 0 do i := i - 1 done",
     "while 0 < i do i := i - 1 done; if $N then hidden := 1 / (1 - $d) end"},
    {"while $N do print 1 done", "while $N do print 1 + $d done"},
    {"i := 0; while i < $k do y := y + 1; i := i + 1 done",
     "i := 0; while i < $k do if $N then y := y + $d end; y := 1 + y; i := i + 1 done"},
    {"i := 0; while i < 4 do y := i; i := i + 1 done",
     "i := 0; while i < 4 do y := i + 1; if $N then y := y - $d end; i := i + 2 done"},
    {"i := 0; while i < $k do y := i; i := i + 1 done; i := 0; while i < $k do w := y; i := i + 1 "
     "done",
     "i := 0; while i < $k do y := i; w := $k - 1; if $N then w := w - $d end; i := i + 1 done"},
});

/// The proof is asked for directly, since `equiv` would find most flaws by running.
Verdict product_is_faithful(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Needle needle(rng, c.model);
  const Twins& twins = rng.pick(kLoopTwins);
  const std::string_view flaw = rng.percent(75) ? "1" : "0";
  const auto read = [&](std::string_view text) {
    return parse("{ u = u and v = v } int i, y, w, hidden; " +
                 filled(needle.fill(text), "d", flaw));
  };
  std::array<Program, 2> sources = {read(twins[0]), read(twins[1])};
  if (rng.coin()) std::swap(sources[0], sources[1]);
  const ProgramPair pair(sources[0], sources[1]);
  const PlainPair oracle(c.model, sources, pair.names());
  VarSet observed = named_variables(pair.joint());
  if (const std::optional<Var> hidden = pair.names().find("hidden")) observed.erase(*hidden);

  const Z3Turn turn(Z3Runs::in_a_child);
  const bool is_proved =
      prove_by_product(tools.verifier(), pair, observed, c.model, c.choice, Diligence::quick)
          .is_proved;
  bool is_tested = false;
  for (const plain::Values& start : needle.stores(pair.names())) {
    if (!oracle.admits(start)) continue;
    const plain::Trace a = oracle.run(0, start);
    const plain::Trace b = oracle.run(1, start);
    const std::optional<bool> differs = can_be_told_apart(a, b, observed);
    if (is_proved && differs == true)
      return oracle.fails("programs that differ have a proved product", start);
    is_tested |= differs == !is_proved;
  }
  return is_tested ? Verdict::holds() : Verdict::premise_false("no run bears on the verdict");
}

}  // namespace

Properties planted_flaw_properties() {
  using enum Part;
  return {
      {.id = "verify.planted",
       .statement =
           "A triple with one planted flaw is never proved, and its true twin is never refuted.",
       .parts = {verifier, solver},
       .inputs = kSeedOnly,
       .cost = Cost::proof,
       .check = planted_triples},
      {.id = "equiv.product",
       .statement = "Loops that differ at one planted store, in their results, their output or "
                    "their ending, never have a proved product.",
       .parts = {verifier, solver},
       .inputs = kSeedOnly,
       .cost = Cost::proof,
       .check = product_is_faithful},
  };
}

}  // namespace imp
