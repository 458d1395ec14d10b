// `equiv`, end to end, against plain runs.

#include "verifier/equiv.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "properties/common/pairs.hpp"
#include "properties/common/planted.hpp"
#include "properties/families.hpp"
#include "properties/z3_turn.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// That the verdict on two texts is borne out by plain runs.
Verdict comparison_is_true(const Toolchain& tools, Rng& rng, Model model, const Needle& needle,
                           const std::array<std::string, 2>& texts) {
  std::array<Program, 2> sources = {parse(needle.fill(texts[0])), parse(needle.fill(texts[1]))};
  if (rng.coin()) std::swap(sources[0], sources[1]);
  ProgramPair pair(sources[0], sources[1]);
  const Names names = pair.names();
  const PlainPair oracle(model, sources, names);
  VarSet observed;
  for (const Var x : names.all()) {
    if (names[x] != "hidden") observed.insert(x);
  }
  const Z3Turn turn(Z3Runs::in_a_child);
  const WithDoubts rules(tools.rules<VerifierRules>(), rng.percent(35));
  const Equivalence result =
      compare_programs(tools.verifier(rules), pair, observed, model, {.draws = 32});

  if (result.verdict == Equivalence::Verdict::differ) return oracle.really_differ(result, observed);
  if (!says_what_it_rests_on(result))
    return Verdict::fails("a pass misstates what it rests on", {{"its reason", result.reason}});
  const bool is_proved = result.verdict == Equivalence::Verdict::proved;
  bool is_tested = false;
  for (const plain::Values& start : needle.stores(names)) {
    if (!oracle.admits(start)) continue;
    const plain::Trace a = oracle.run(0, start);
    const plain::Trace b = oracle.run(1, start);
    const std::optional<bool> differs = can_be_told_apart(a, b, observed);
    if (differs == true && covers(result, a, b))
      return oracle.fails("programs that differ are proved equal", start);
    if (!is_proved && !rules.doubts() && is_within_easy_reach(model, pair.joint()))
      return oracle.fails("two plain programs are left undecided", start);
    is_tested |= differs == !is_proved;
  }

  return is_tested ? Verdict::holds() : Verdict::premise_false("no run bears on the verdict");
}

/// `$S` is where the two programs part.
constexpr auto kHidingPlaces = std::to_array<std::string_view>({
    "if $N then $S end",
    "if not $N then skip else $S end",
    "if not $N then skip else $S end; hidden := 1",
    "t := 0; while t < 2 do if t = 1 and $N then $S end; t := t + 1 done",
    "{ $N } $S",
});

constexpr auto kNearMisses = std::to_array<Twins>({
    {"y := 1", "w := 1"},
    {"y := 1", "y := 1; w := w"},
    {"y := 1", "y := 1; hidden := 1 / (u - $u)"},
    {"y := 1", "y := 1; hidden := x + 1"},

    {"y := 1 / (u - $u)", "while u > 0 do skip done"},
    {"y := u", "if u > $H then y := u else y := v end"},
    {"y := (0 - u) / 64", "y := 0 - u / 64"},
    {"print u", "print v"},
    {"print u; print v", "print v; print u"},
    {"print u", "print u; print u"},
    {"print 0", "print 1 / (u - $u)"},
    {"print u; y := 1 / 0", "y := 1 / 0"},
    {"y := 0; while y < $k do y := y + 1 done", "y := 0; while y < $k do y := y + 5 done"},
});

/// These agree for as long as no loop turns twice.
constexpr auto kLateMisses = std::to_array<Twins>({
    {"y := 1", "y := 1; while u > 0 do skip done"},
    {"y := u", "y := u - $k; while y < u do y := y + 1; hidden := 1 / (u - y) done"},
    {"y := u - 3; while y < u do y := y + 1 done", "y := u - 3; while y < u do y := y + 2 done"},
    {"y := u", "y := u - $k; while y <= u do y := y + 1 done"},
});

constexpr auto kSoundRewrites = std::to_array<Twins>({
    {"y := x + w", "y := w + x"},
    {"y := x + x", "y := 2 * x"},
    {"y := 1; y := 2", "y := 2"},
    {"y := 1; hidden := 1", "hidden := 2; y := 1"},
    {"y := 1 / 0", "w := 2; w := 1 % 0"},
    {"if x < w then y := 1 else y := 2 end", "if x >= w then y := 2 else y := 1 end"},
    {"if x > 0 then print 1 else print 2 end", "if x <= 0 then print 2 else print 1 end"},
    {"print u; print u + 1", "hidden := u; print hidden; print 1 + u; hidden := 0"},
    {"assert false; y := 1", "y := 1"},
    {"assume x = 1; y := x", "y := 1"},
    {"y := 0; while y < $k do y := y + 1 done", "y := $k"},
    {"y := u - 2; while y < u do y := y + 1 done", "y := u"},
});

/// The short, linear statements of the case's program, which any solver can follow.
Com easy_part(const Case& c, Tree& out) {
  const auto is_hard = [](Op op) {
    return op == Op::while_ || op == Op::assert_ || op == Op::mul || is_division(op);
  };
  std::vector<Term> parts;
  for (const Com s : Statements{c.body()}) {
    if (parts.size() < 4 && size(s) < 30 && nodes_where(s, is_hard).empty()) parts.push_back(s);
  }
  return out.sequence(parts);
}

std::array<std::string, 2> hidden_in(std::string_view place, const Twins& twins) {
  return {filled(place, "S", twins[0]), filled(place, "S", twins[1])};
}

Verdict planted_pairs(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Needle needle(rng, c.model);
  const std::string_view place = rng.pick(kHidingPlaces);
  if (rng.percent(30))
    return comparison_is_true(tools, rng, c.model, needle,
                              hidden_in(kHidingPlaces[0], rng.pick(kLateMisses)));
  if (c.model.unset != Unset::zero && rng.percent(25))
    return comparison_is_true(tools, rng, c.model, needle,
                              {"if $N then w := y end", "int y; if $N then w := y end; y := 0"});
  if (c.model.unset != Unset::zero && rng.percent(25))
    return comparison_is_true(
        tools, rng, c.model, needle,
        {"if $N then w := hidden end", "int hidden; if $N then w := hidden end"});
  if (c.names().size() == 0 || rng.percent(70))
    return comparison_is_true(tools, rng, c.model, needle, hidden_in(place, rng.pick(kNearMisses)));
  Tree tree;
  const Com original = easy_part(c, tree);
  const std::string slipped =
      to_line(with_one_slip(rng, tree, original, c.names().size()), c.program);
  return comparison_is_true(tools, rng, c.model, needle,
                            hidden_in(place, {to_line(original, c.program), slipped}));
}

Verdict rewritten_pairs(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);

  const Needle needle(rng, c.model);
  const std::string_view place = rng.pick(kHidingPlaces);
  if (rng.percent(70))
    return comparison_is_true(tools, rng, c.model, needle,
                              hidden_in(place, rng.pick(kSoundRewrites)));
  Tree tree;
  const Com original = easy_part(c, tree);
  const Term turned = rewrite(tree, original, [&](Term t) -> Term {
    if (t.is(Op::add)) return tree.make(Op::add, t.right(), t.left());
    if (!t.is(Op::if_)) return Term();
    return tree.if_(tree.make(Op::not_, Com(t).guard()), Com(t).else_branch(),
                    Com(t).then_branch());
  });
  return comparison_is_true(
      tools, rng, c.model, needle,
      hidden_in("$S", {to_line(original, c.program), to_line(turned, c.program)}));
}

}  // namespace

Properties equiv_properties() {
  using enum Part;
  const GeneratorParameters linear{
      .outcome = ExpectedOutcome::terminates,
      .scale = Scale::tiny,
      .choice = true,
      .without = {Construct::mul, Construct::div, Construct::mod, Construct::while_}};
  return {
      {.id = "equiv.planted",
       .statement = "Programs that differ at one planted store are never proved equal, and a "
                    "reported difference is real.",
       .parts = {verifier, solver},
       .inputs = linear,
       .cost = Cost::proof,
       .check = planted_pairs},

      {.id = "equiv.rewritten",
       .statement = "Programs that a sound rewrite relates are never said to differ.",
       .parts = {verifier, solver},
       .inputs = linear,
       .cost = Cost::proof,
       .check = rewritten_pairs},
  };
}

}  // namespace imp
