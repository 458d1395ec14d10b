#include "src/core/variables.hpp"

#include <array>
#include <set>
#include <vector>

#include <gtest/gtest.h>

#include "generators/rng.hpp"

namespace imp {
namespace {

/// A set, and the plain one that it should equal.
struct TwinSets {
  VarSet ours;
  std::set<Var> plain;
};

void change_twins(Rng& rng, Var x, TwinSets& a, const TwinSets& b) {
  switch (rng.below(8)) {
    case 0: a = TwinSets(b); break;
    case 1:
      a.ours |= b.ours;
      a.plain.merge(std::set(b.plain));
      break;
    case 2:
      a.ours &= b.ours;
      std::erase_if(a.plain, [&](Var y) { return !b.plain.contains(y); });
      break;
    case 3:
      a.ours.erase(x);
      a.plain.erase(x);
      break;
    default: a.ours.insert(x); a.plain.insert(x);
  }
}

TEST(VarSets, ThatShareTheirPartsBehaveAsPlainSets) {
  Rng rng(1);
  std::array<TwinSets, 4> sets;
  for (int round = 0; round < 4000; ++round) {
    TwinSets& a = sets[rng.below(sets.size())];
    const TwinSets& b = sets[rng.below(sets.size())];
    const std::size_t root = rng.below(40);
    const auto x = Var(root * root * root);
    change_twins(rng, x, a, b);
    std::vector<Var> extra;
    std::ranges::set_difference(a.plain, b.plain, std::back_inserter(extra));
    ASSERT_EQ(a.ours.elements_not_in(b.ours), extra);
    ASSERT_EQ(a.ours.subset_of(b.ours), extra.empty());
    ASSERT_EQ(a.ours == b.ours, a.plain == b.plain);
    for (const TwinSets& s : sets) {
      ASSERT_EQ(s.ours.elements(), std::vector(s.plain.begin(), s.plain.end()));
      ASSERT_EQ(s.ours.size(), s.plain.size());
      ASSERT_EQ(s.ours.contains(x), s.plain.contains(x));
    }
  }
}

}  // namespace
}  // namespace imp
