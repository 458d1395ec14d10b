#include "generators/long_loop.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "generators/programs.hpp"
#include "src/core/walk.hpp"

namespace imp {

bool generate_long_loop(Rng& rng, Constructs allowed, std::uint64_t turns, Case& c) {
  if (c.model.width() < 32) return false;
  const auto most = std::int64_t(std::min<std::uint64_t>(turns, INT32_MAX / 2));
  const std::int64_t n = rng.between((most + 1) / 2, most);
  // Anything that grows by at most this in a turn fits.
  const auto amount = [&] { return rng.between(1, rng.coin() ? 1 : INT32_MAX / 2 / n); };
  const std::int64_t by = amount();
  const std::int64_t first = rng.coin() ? 0 : -rng.between(0, n * by);
  const Var i{0};
  Case sketch{.model = c.model, .store = Store(2 + rng.below(3), Unset::zero)};
  sketch.program.names = Names::standard(sketch.store.size());
  sketch.store.set(i, first);
  Tree& tree = sketch.program.tree;
  const auto with = [&](Op op, Term e, std::int64_t k) { return tree.make(op, e, tree.num(k)); };
  std::vector<Term> body;
  for (std::size_t v = 1; v < sketch.store.size(); ++v) {
    const Var x = Var(v);
    const Op direction = rng.coin() ? Op::add : Op::sub;
    const Term grows = tree.assign(x, with(direction, tree.var(x), amount()));
    const std::size_t kind = rng.below(4);
    if (kind == 0) {
      const Term sum = tree.make(Op::add, tree.var(x), tree.var(i));
      body.push_back(tree.assign(x, with(Op::mod, sum, rng.between(2, 1 << 20))));
    } else if (kind == 1) {
      const Op op = rng.pick(kComparisons);
      const Term test = with(op, tree.var(i), first + (by * rng.between(0, n)));
      body.push_back(tree.if_(test, grows, tree.skip()));
    } else {
      body.push_back(grows);
    }
  }
  body.push_back(tree.assign(i, with(Op::add, tree.var(i), by)));
  const Op op = rng.pick(std::array{Op::lt, Op::ne});
  const Term loop = tree.while_(with(op, tree.var(i), first + (n * by)), tree.sequence(body));
  sketch.program.set_body(rng.coin() ? loop : tree.seq(tree.assign(i, tree.num(first)), loop));
  return adopt_if_allowed(std::move(sketch), allowed, c);
}

std::optional<Int> turns_of_long_loop(Com body, const Store& start) {
  const std::vector<Com> parts = statement_list(body);
  const Com loop = parts.back();
  if (parts.size() > 2 || !loop.is(Op::while_) || loop_depth(body) > 1) return std::nullopt;
  const Bexp guard = loop.guard();
  const Com step = statement_list(loop.body()).back();
  if ((!guard.is(Op::lt) && !guard.is(Op::ne)) || !guard.lhs().is(Op::var) ||
      !guard.rhs().is(Op::num))
    return std::nullopt;
  const Var i = guard.lhs().var();
  const auto assigns_counter = [&](Com c) { return c.is(Op::assign) && c.var() == i; };
  if (!assigns_counter(step) || !suits(Form::update, step) || !step.expression().is(Op::add) ||
      !step.expression().right().is(Op::num) ||
      std::ranges::count_if(nodes_of<Com>(loop, Op::assign), assigns_counter) > 1)
    return std::nullopt;
  const bool is_set = parts.size() == 2;
  if (is_set && (!assigns_counter(parts[0]) || !parts[0].expression().is(Op::num)))
    return std::nullopt;
  const Int distance = guard.rhs().value() - (is_set ? parts[0].expression().value() : start[i]);
  const Term stride = step.expression().right();
  const Int& by = stride.value();
  if (by <= 0 || distance < 0 ||
      (guard.is(Op::ne) && remainder(distance, by, Division::floor) != 0))
    return std::nullopt;
  return quotient(distance + by - 1, by, Division::floor);
}

}  // namespace imp
