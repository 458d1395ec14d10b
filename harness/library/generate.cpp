#include "generators/generate.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <impcheck/detail.hpp>
#include <impcheck/generate.hpp>

#include "generators/shrink/shrinker.hpp"
#include "generators/shrink/shrinks.hpp"
#include "generators/swarm.hpp"
#include "harness/library/convert.hpp"
#include "harness/library/settings.hpp"
#include "src/core/walk.hpp"
#include "src/support/thread.hpp"

namespace impcheck {

struct detail::Source::State {
  Options options;
  imp::CaseGenerator generator;
  imp::Model model;
};

namespace {

/// A tree of the allowed operators, which ends early at times.
class TermDrawer {
 public:
  TermDrawer(const detail::Source::State& state, std::uint64_t seed, const Variables& variables)
      : model_(state.model), allowed_(state.generator.allowed()), rng_(seed) {
    for (const std::string& name : variables) program_.names.intern(name);
  }

  Term expression(std::size_t depth) { return imp::to_public(value(depth), program_); }
  Term condition(std::size_t depth) { return imp::to_public(test(depth), program_); }

 private:
  std::optional<imp::Op> operator_among(std::vector<imp::Op> ops) {
    std::erase_if(ops, [&](imp::Op op) { return !allowed_.has(op); });
    return ops.empty() ? std::nullopt : std::optional(rng_.pick(ops));
  }

  imp::Term value(std::size_t depth) {
    imp::Tree& tree = program_.tree;
    const std::optional<imp::Op> op =
        operator_among({imp::kArithmetic.begin(), imp::kArithmetic.end()});
    if (op && depth > 0 && rng_.percent(75)) {
      const imp::Term left = value(depth - 1);
      return tree.make(*op, left, value(depth - 1));
    }
    if (program_.names.size() > 0 && rng_.percent(55))
      return tree.var(imp::Var(rng_.below(program_.names.size())));
    return tree.num(imp::draw_value(rng_, model_, allowed_, 10));
  }

  imp::Term test(std::size_t depth) {
    imp::Tree& tree = program_.tree;
    const std::optional<imp::Op> connective =
        operator_among({imp::Op::not_, imp::Op::and_, imp::Op::or_});
    if (connective && depth > 1 && rng_.coin()) {
      const imp::Term left = test(depth - 1);
      return tree.make(*connective, left,
                       connective == imp::Op::not_ ? imp::Term() : test(depth - 1));
    }
    const std::optional<imp::Op> comparison =
        operator_among({imp::kComparisons.begin(), imp::kComparisons.end()});
    if (!comparison || (allowed_.has(imp::Construct::booleans) && rng_.percent(10)))
      return tree.truth(rng_.coin());
    const imp::Term left = value(depth - 1);
    return tree.make(*comparison, left, value(depth - 1));
  }

  imp::Model model_;
  imp::Constructs allowed_;
  imp::Rng rng_;
  imp::Program program_;
};

}  // namespace

namespace detail {

Source::Source(const Options& options)
    : state_(std::make_shared<State>(State{options,
                                           {imp::constraints_of(options), imp::inputs_of(options)},
                                           imp::from_public(options.model)})) {}

Case Source::draw_case(std::uint64_t seed) const {
  constexpr int kTries = 1000;
  const auto& [options, generator, model] = *state_;
  if (const std::optional<std::string> reason = generator.skip_reason())
    throw imp::InputError("that outcome " + *reason);
  imp::Rng rng(seed);
  for (int i = 0; i < kTries; ++i) {
    const imp::Case c = generator.generate(rng, 0);
    if (imp::has_outcome(c, options) && (options.size == 0 || size(c.body()) <= options.size))
      return imp::to_public(c);
  }
  throw imp::InputError(
      "no program was found that has this size, these constructs and this outcome");
}

std::optional<std::vector<Case>> Source::smaller(const Case& c, std::size_t group) const {
  const imp::Case own = imp::from_public(c);
  const imp::Shrinks shrinks(own);
  if (group >= shrinks.groups()) return std::nullopt;
  const imp::Measure bound = measure(own);
  std::vector<Case> found;
  std::ignore = shrinks.offer(group, [&](const imp::Case& next) {
    if (!state_->generator.admits(next) || !imp::has_outcome(next, state_->options)) return false;
    // It is measured as it will come back, with its variables numbered anew, or steps could cycle.
    Case step = imp::to_public(next);
    if (measure(imp::from_public(step)) < bound) found.push_back(std::move(step));
    return false;
  });
  return found;
}

Term Source::draw_expression(std::uint64_t seed, const Variables& variables,
                             std::size_t depth) const {
  return TermDrawer(*state_, seed, variables).expression(depth);
}

Term Source::draw_condition(std::uint64_t seed, const Variables& variables,
                            std::size_t depth) const {
  return TermDrawer(*state_, seed, variables).condition(depth);
}

Integer Source::draw_integer(std::uint64_t seed) const {
  imp::Rng rng(seed);
  return imp::to_public(imp::draw_value(rng, state_->model, state_->generator.allowed(), 10));
}

std::vector<Integer> Source::smaller(const Integer& n) {
  std::vector<Integer> found;
  for (Integer step = n; step != 0; step /= 2) found.emplace_back(n - step);
  return found;
}

std::vector<Term> Source::smaller(const Term& term) {
  const imp::Sort sort = imp::sort_of(term);
  std::vector<Term> found;
  if (sort == imp::Sort::expression && term.op != Op::num) found.push_back(number(0));
  if (term.op == Op::num)
    std::ranges::transform(smaller(term.value), std::back_inserter(found), number);
  std::ranges::copy_if(term.children, std::back_inserter(found),
                       [&](const Term& child) { return imp::sort_of(child) == sort; });
  for (std::size_t i = 0; i < term.children.size(); ++i) {
    for (Term& child : smaller(term.children[i]))
      found.emplace_back(term).children[i] = std::move(child);
  }
  return found;
}

}  // namespace detail

std::vector<Case> generate(std::size_t count, const Options& options) {
  const detail::Source source(options);
  std::vector<Case> cases;
  cases.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    cases.push_back(source.draw_case(imp::Rng::for_case(options.seed, "generate", i).next()));
  return cases;
}

Case shrink(Case c, const std::function<bool(const Case&)>& still_fails, const Options& options) {
  bool has_moved = false;
  const imp::ShrinkOptions steps{
      .fails =
          [&](const imp::Case& next) {
            const bool fails = imp::has_outcome(next, options) && still_fails(imp::to_public(next));
            has_moved |= fails;
            return fails;
          },
      .allowed = imp::constraints_of(options).allowed - imp::inputs_of(options).without};
  imp::with_stack_for(c.program, [&] {
    const imp::Case smallest = imp::shrink(imp::from_public(c), steps).smallest;
    if (has_moved) c = imp::to_public(smallest);
  });
  return c;
}

}  // namespace impcheck
