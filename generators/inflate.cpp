#include "generators/inflate.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {
namespace {

Run short_run(const Case& c) { return reference_run({c.model, {.steps = 400}}, c.body(), c.store); }

/// `fits` puts a number in its place, and says whether the run is still good.
Int largest(Rng& rng, Model model, const Int& own, const std::function<bool(const Int&)>& fits) {
  const Int sign = (own < 0) != rng.percent(own == 0 ? 50 : 15) ? -1 : 1;
  for (unsigned bits = model.width() - 1; bits > own.bits(); --bits) {
    const Int power = Int::power_of_two(bits);
    if (!model.contains(sign * power) || !fits(sign * power)) continue;
    if (rng.coin()) return sign * power;
    // The greatest of all, or one on the way to it.
    Int n = power;
    for (unsigned bit = bits, lowest = rng.coin() ? 0 : unsigned(rng.below(bits));
         bit-- > lowest;) {
      const Int more = n + Int::power_of_two(bit);
      if (model.contains(sign * more) && fits(sign * more)) n = more;
    }
    return sign * n;
  }
  return own;
}

}  // namespace

bool inflate(Rng& rng, Case& c) {
  const Run first = short_run(c);
  if (!first.terminates() || (first.iterations == 0 && loop_depth(c.body()) > 0)) return false;
  const auto grow = [&](const Int& own, const std::function<void(const Int&)>& put) {
    put(largest(rng, c.model, own, [&](const Int& n) {
      put(n);
      const Run run = short_run(c);
      return run.terminates() && run.iterations >= std::min<std::uint64_t>(first.iterations, 2);
    }));
  };
  // A factor is listed twice, since it is products that an optimiser rearranges most.
  std::vector<Term> literals = nodes_of(c.body(), Op::num);
  for (const Term product : nodes_of(c.body(), Op::mul)) {
    if (product.right().is(Op::num)) literals.insert(literals.end(), 2, product.right());
  }
  Tree& tree = c.program.tree;
  for (std::size_t left = 1 + rng.below(1 + (literals.size() / 2)); left > 0; --left) {
    if (literals.empty() || rng.percent(12)) {
      const Var x = Var(rng.below(c.store.size()));
      const Int value = c.store[x];
      grow(value, [&](const Int& n) { c.store.set(x, n); });
    } else {
      const Term literal = rng.pick(literals);
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the tree grows, and moves it
      const Int value = literal.value();
      grow(value, [&](const Int& n) { tree.overwrite(literal.id(), tree.num(n)); });
    }
  }
  c.program = compacted(c.program);
  return true;
}

}  // namespace imp
