// The family `values`, second half: sets, maps and trees, against the standard library and plain
// recursion.

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <vector>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/core/var_map.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

using PlainSet = std::set<Var>;

bool has_members(const VarSet& set, const PlainSet& members) {
  return std::ranges::equal(set.elements(), members);
}

Verdict sets_agree(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  const std::size_t count = rng.pick(std::array<std::size_t, 8>{1, 8, 9, 64, 65, 70, 129, 200});
  std::array<VarSet, 2> sets;
  std::array<PlainSet, 2> members;
  std::array<VarMap<int>, 2> maps = {VarMap(count, 0), VarMap(count, 0)};
  std::array<Store, 2> stores = {Store(count, Unset::zero), Store(count, Unset::zero)};
  const std::array<Var, 4> used = {Var(rng.below(count)), Var(rng.below(count)),
                                   Var(rng.below(count)), Var(count - 1)};
  for (std::size_t steps = rng.below(12); steps > 0; --steps) {
    const std::size_t side = rng.below(2);
    const Var x = rng.pick(used);
    const bool adds = rng.percent(75);
    adds ? sets[side].insert(x) : sets[side].erase(x);
    adds ? void(members[side].insert(x)) : void(members[side].erase(x));
    maps[side].set(x, adds ? 1 : 0);
    stores[side].set(x, adds ? 1 : 0);
    if (!rng.percent(15)) continue;
    std::tie(sets[1 - side], members[1 - side], maps[1 - side], stores[1 - side]) =
        std::tie(sets[side], members[side], maps[side], stores[side]);
  }
  const auto& [a, b] = members;
  PlainSet either = a;
  either.insert(b.begin(), b.end());
  PlainSet common = either;
  std::erase_if(common, [&](Var x) { return !members[0].contains(x) || !members[1].contains(x); });
  VarSet intersection = sets[0];
  intersection &= sets[1];
  const VarMap<int> merged =
      maps[0].merged(maps[1], [](Var, int u, int v) { return (2 * u) + (3 * v); });

  Findings findings;
  findings.expect(has_members(sets[0], a) && has_members(sets[1], b), "the members of a set");
  findings.expect(has_members(sets[0] | sets[1], either), "a union");
  findings.expect(has_members(intersection, common), "an intersection");
  findings.expect(sets[0].subset_of(sets[1]) == (common == a) && (sets[0] == sets[1]) == (a == b),
                  "an inclusion");
  findings.expect(agree(sets[0], stores[0], stores[1]) == (common == a),
                  "the agreement of two stores");
  for (const Var x : Variables{count}) {
    findings.expect(sets[0].contains(x) == a.contains(x), "a membership");
    findings.expect(maps[0][x] == int(a.contains(x)) && maps[1][x] == int(b.contains(x)),
                    "an entry of a map");
    const int apart = a.contains(x) ? 2 : 3;
    findings.expect(merged[x] == (a.contains(x) == b.contains(x) ? maps[0][x] : apart),
                    "an entry of a merged map");
  }
  return findings.verdict("a set or a map of variables departs from std::set");
}

/// What the traversals of `walk.hpp` compute, in one recursion.
struct TreeFacts {
  std::size_t depth = 0;
  std::size_t nodes = 0;
  PlainSet read;
  PlainSet named;

  void add(Term t, std::size_t loops, bool is_annotation) {
    if (!t) return;
    ++nodes;
    if (t.is(Op::while_)) depth = std::max(depth, ++loops);
    if (t.is(Op::var) || t.is(Op::assign)) named.insert(t.var());
    if (t.is(Op::var) && !is_annotation) read.insert(t.var());
    for (std::size_t i = 0; i < kMaxChildren; ++i)
      add(t.child(i), loops, is_annotation || t.is(Op::assert_) || (t.is(Op::while_) && i >= 2));
  }
};

/// A long conjunction and a long disjunction, in which one term decides.
void compare_long_lists(Rng& rng, Findings& findings) {
  Tree tree;
  const std::size_t count = rng.percent(90) ? 1 + rng.below(4) : 60 + rng.below(100);
  const std::size_t odd = rng.below(count + 1);
  for (const bool usual : {true, false}) {
    std::vector<Term> terms;
    terms.reserve(count);
    for (std::size_t i = 0; i < count; ++i) terms.push_back(tree.truth(usual != (i == odd)));
    const Term whole = usual ? all_of(tree, terms) : any_of(tree, terms);
    findings.expect(
        plain::holds({}, whole, {}) == (usual != (odd < count)) &&
            nodes_of(whole, tree.truth(usual).op()).size() == count - (odd < count ? 1 : 0),
        [&] { return fmt::format("a list of {} conditions", count); });
  }
  findings.expect(all_of(tree, {}).is(Op::true_) && any_of(tree, {}).is(Op::false_),
                  "an empty list of conditions");
}

Verdict trees_agree(const Toolchain& /*tools*/, const Case& c) {
  constexpr std::size_t kMaxNodes = 2000;  // The oracle recurses along sequences.
  if (c.program.tree.size() > kMaxNodes) return Verdict::over_budget();
  Rng rng = choices_of(c);
  const Com body = c.body();
  TreeFacts facts;
  facts.add(body, 0, false);
  Tree tree;
  const Term near_miss = with_one_slip(rng, tree, body, std::max<std::size_t>(1, c.names().size()));
  const Program compact = compacted(c.program);

  Findings findings;
  findings.expect(loop_depth(body) == facts.depth, "the depth of loops");
  findings.expect(nodes_where(body, [](Op) { return true; }).size() == facts.nodes,
                  "the list of nodes");
  findings.expect(has_members(free_variables(body), facts.read), "the free variables");
  findings.expect(has_members(named_variables(body), facts.named), "the named variables");
  findings.expect(
      are_equal_trees(compact.body(), body) && are_equal_trees(compact.pre(), c.program.pre()) &&
          are_equal_trees(compact.post(), c.program.post()) && same(compact.body(), body),
      "a copy");
  findings.expect(same(body, near_miss) == are_equal_trees(body, near_miss), [&] {
    return "the comparison with " + to_json_text(near_miss, Names::standard(c.names().size() + 1));
  });
  compare_long_lists(rng, findings);
  return findings.verdict("a traversal departs from plain recursion");
}

}  // namespace

Properties structure_properties() {
  using enum Part;
  return {
      {.id = "values.sets",
       .statement = "Sets and maps of variables behave as std::set does, past 64 variables too.",
       .parts = {values, liveness},
       .inputs = kSeedOnly,
       .check = sets_agree},
      {.id = "values.trees",
       .statement = "Comparing, copying and measuring trees give what plain recursion gives, and "
                    "one slip makes a tree different.",
       .parts = {values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .check = trees_agree},
  };
}

}  // namespace imp
