#include <array>

#include "generators/programs.hpp"
#include "generators/swarm.hpp"

namespace imp {
namespace {

class UniformGenerator {
 public:
  static constexpr std::size_t kVariables = 4;

  UniformGenerator(Rng& rng, Constructs allowed, Case& c)
      : rng_(rng), allowed_(allowed), model_(c.model), tree_(c.program.tree) {}

  Int value() { return permitted(rng_.between(-10, 10), model_, allowed_); }

  Term command(std::size_t depth) {
    const Op op =
        depth == 0
            ? Op::assign
            : rng_.pick(std::array{Op::skip, Op::assign, Op::seq, Op::seq, Op::if_, Op::while_});
    const Term guard = has_guard(op) && allowed_.has(op) ? test(2) : Term();
    if (op == Op::skip && allowed_.has(op)) return tree_.skip();
    if (op != Op::seq && !guard) {
      const Var x = Var(rng_.below(kVariables));
      return tree_.assign(x, expression(2));
    }
    const Term first = command(op == Op::seq && !allowed_.has(Construct::groups) ? 0 : depth - 1);
    if (op == Op::while_) return tree_.make(op, guard, first);
    const Term second = command(depth - 1);
    return op == Op::seq ? tree_.make(op, first, second) : tree_.make(op, guard, first, second);
  }

 private:
  Term expression(std::size_t depth) {
    const Op op = rng_.pick(kArithmetic);
    if (depth == 0 || !allowed_.has(op) || rng_.coin())
      return rng_.coin() ? tree_.var(Var(rng_.below(kVariables))) : tree_.num(value());
    const Term left = expression(depth - 1);
    return tree_.make(op, left, expression(depth - 1));
  }

  /// Absent if the constructs drawn are not allowed.
  Term test(std::size_t depth) {
    for (int attempt = 0; attempt < 20; ++attempt) {
      using enum Op;
      const Op op =
          depth == 0
              ? rng_.pick(std::array{true_, false_, eq, ne, lt, le, gt, ge})
              : rng_.pick(std::array{true_, false_, eq, ne, lt, le, gt, ge, not_, and_, or_});
      if (!allowed_.has(op)) continue;
      if (op == true_ || op == false_) return tree_.truth(op == Op::true_);
      const auto operand = [&] { return is_comparison(op) ? expression(1) : test(depth - 1); };
      const Term left = operand();
      const Term right = op == Op::not_ ? Term() : operand();
      if (left && (right || op == Op::not_)) return tree_.make(op, left, right);
    }
    return {};
  }

  Rng& rng_;
  Constructs allowed_;
  Model model_;
  Tree& tree_;
};

}  // namespace

void generate_uniform(Rng& rng, Constructs allowed, Case& c) {
  UniformGenerator generator(rng, allowed, c);
  c.program.names = Names::standard(UniformGenerator::kVariables);
  c.program.set_body(generator.command(5));
  c.store = Store(UniformGenerator::kVariables, Unset::zero);
  for (const Var x : c.store.all()) {
    c.store.set(x, generator.value());
    if (c.model.unset != Unset::zero && rng.percent(10)) c.store.unset(x);
  }
}

}  // namespace imp
