#include "src/c/steps.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "src/core/walk.hpp"

namespace imp::c {
namespace {

using StepKind = Step::Kind;

bool has_step(std::span<const Step> steps, const std::function<bool(const Step&)>& is_wanted) {
  return std::ranges::any_of(steps, [&](const Step& step) {
    return is_wanted(step) || has_step(step.first, is_wanted) || has_step(step.second, is_wanted);
  });
}

bool leaves(std::span<const Step> steps, Label label) {
  return has_step(steps,
                  [&](const Step& s) { return s.kind == StepKind::leave && s.label == label; });
}

enum class FirstUse : std::uint8_t { may_read, surely_none_reads, unknown };

/// A path that leaves is done with the variable, as its label lies outside the variable's scope.
FirstUse first_use(std::span<const Step> steps, Var x) {
  using enum FirstUse;
  for (const Step& step : steps) {
    if (step.term && named_variables(step.term).contains(x)) return may_read;
    const bool assigns = step.kind == StepKind::assign || step.kind == StepKind::assigned;
    if (step.kind == StepKind::leave || (assigns && step.target == x)) return surely_none_reads;
    const FirstUse first = first_use(step.first, x);
    const FirstUse second = first_use(step.second, x);
    if (first == may_read || second == may_read) return may_read;
    if (first == surely_none_reads && second == surely_none_reads) return surely_none_reads;
  }
  return unknown;
}

Term conjoined(Tree& tree, Term p, Term q) {
  return p.is(Op::true_) ? q : tree.make(Op::and_, p, q);
}

class JumpRemover {
 public:
  JumpRemover(Tree& tree, Label label, const std::function<Var()>& new_flag)
      : tree_(tree), label_(label), new_flag_(new_flag) {}

  Steps whole(Steps steps) {
    const std::size_t offset = steps.empty() ? 0 : steps[0].offset;
    remove(steps, false);
    if (flag_) steps.insert(steps.begin(), {StepKind::assign, offset, tree_.num(0), *flag_});
    return steps;
  }

 private:
  Var flag() { return flag_ ? *flag_ : flag_.emplace(new_flag_()); }
  Term has_not_left() { return tree_.make(Op::eq, tree_.var(flag()), tree_.num(0)); }

  /// `is_asked` says that a test further out needs to know whether the jump was taken.
  void remove(Steps& steps, bool is_asked) {
    const auto jumper =
        std::ranges::find_if(steps, [&](const Step& step) { return leaves({&step, 1}, label_); });
    if (jumper == steps.end()) return;
    Steps rest(std::make_move_iterator(jumper + 1), std::make_move_iterator(steps.end()));
    steps.erase(jumper + 1, steps.end());
    Step& step = steps.back();
    if (step.kind == StepKind::leave) {
      if (is_asked) step = {StepKind::assign, step.offset, tree_.num(1), flag()};
      if (!is_asked) steps.pop_back();
      return;
    }
    if (step.kind == StepKind::loop) {
      remove(step.first, true);
      step.term =
          step.term.is(Op::true_) ? has_not_left() : conjoined(tree_, has_not_left(), step.term);
      if (step.invariant) step.invariant = tree_.make(Op::implies, has_not_left(), step.invariant);
    } else {
      if (!falls_through(step.first) || !falls_through(step.second)) {
        Steps& open = falls_through(step.first) ? step.first : step.second;
        std::ranges::move(std::exchange(rest, {}), std::back_inserter(open));
      }
      remove(step.first, is_asked || !rest.empty());
      remove(step.second, is_asked || !rest.empty());
    }
    if (rest.empty()) return;
    const std::size_t offset = step.offset;
    remove(rest, is_asked);
    steps.push_back({.kind = StepKind::if_,
                     .offset = offset,
                     .term = has_not_left(),
                     .first = std::move(rest)});
  }

  Tree& tree_;
  Label label_;
  const std::function<Var()>& new_flag_;
  std::optional<Var> flag_;
};

}  // namespace

Term negated(Tree& tree, Term p) {
  if (p.is(Op::not_)) return p.left();
  if (p.is(Op::true_) || p.is(Op::false_)) return tree.truth(p.is(Op::false_));
  return imp::is_comparison(p.op()) ? tree.make(imp::negated(p.op()), p.left(), p.right())
                                    : tree.make(Op::not_, p);
}

bool falls_through(const Steps& steps) {
  return std::ranges::none_of(steps, [](const Step& step) {
    return step.kind == StepKind::leave ||
           (step.kind == StepKind::loop && step.term.is(Op::true_)) ||
           (step.kind == StepKind::if_ && !falls_through(step.first) &&
            !falls_through(step.second));
  });
}

bool may_read_first(std::span<const Step> steps, Var x) {
  return first_use(steps, x) == FirstUse::may_read;
}

Steps rotated(Tree& tree, Step loop, Label label) {
  Steps& body = loop.first;
  const auto exit =
      std::ranges::find_if(body, [&](const Step& s) { return leaves({&s, 1}, label); });
  const bool is_plain_exit = exit != body.end() && exit->kind == StepKind::if_ &&
                             exit->second.empty() && exit->first.size() == 1 &&
                             exit->first[0].kind == StepKind::leave;
  Steps before(body.begin(), is_plain_exit ? exit : body.begin());
  // To copy a loop would double the program at each level of a nest.
  if (is_plain_exit && !loop.invariant && !loop.variant &&
      (before.empty() || loop.term.is(Op::true_)) &&
      !has_step(before, [](const Step& s) { return s.kind == StepKind::loop; })) {
    loop.term = conjoined(tree, loop.term, negated(tree, exit->term));
    body.erase(body.begin(), exit + 1);
    body.insert(body.end(), before.begin(), before.end());
  } else {
    before.clear();
  }
  before.push_back(std::move(loop));
  return before;
}

Steps without_jumps(Tree& tree, Steps steps, Label label, const std::function<Var()>& new_flag) {
  return JumpRemover(tree, label, new_flag).whole(std::move(steps));
}

Com command_of(Program& program, const Steps& steps,
               const std::function<std::uint32_t(std::size_t)>& line_of) {
  Tree& tree = program.tree;
  std::vector<Term> commands;
  for (const Step& step : steps) {
    const bool has_parts = step.kind == StepKind::if_ || step.kind == StepKind::loop;
    const Com first = has_parts ? command_of(program, step.first, line_of) : Com();
    const Com second =
        step.kind == StepKind::if_ ? command_of(program, step.second, line_of) : Com();
    program.spans.resize(tree.size());
    const Term t = tree.own(step.term);
    switch (step.kind) {
      case StepKind::assign: commands.push_back(tree.assign(step.target, t)); break;
      case StepKind::assert_: commands.push_back(tree.make(Op::assert_, t)); break;
      case StepKind::assume: commands.push_back(tree.assume(t)); break;
      case StepKind::print: commands.push_back(tree.make(Op::print, t)); break;
      case StepKind::if_: commands.push_back(tree.if_(t, first, second)); break;
      case StepKind::loop:
        commands.push_back(tree.while_(t, first, step.invariant, step.variant));
        break;
      case StepKind::assigned: break;
      case StepKind::leave: no_such_case();
    }
    const auto offset = std::uint32_t(step.offset);
    program.spans.resize(tree.size(), {offset, offset + 1, line_of(step.offset)});
  }
  return tree.sequence(commands);
}

}  // namespace imp::c
