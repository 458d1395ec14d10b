#include "src/semantics/small_step.hpp"

#include <algorithm>

#include "src/semantics/lasso.hpp"

namespace imp {

Com Configuration::residual(Tree& out) const {
  Com c = focus ? Com(out.own(focus)) : out.skip();
  for (std::size_t i = context.size(); i-- > 0;) c = out.seq(c, context[i]);
  return c;
}

bool SmallStep::guard_is(Op op, bool value, Configuration& k) {
  return k.at(op) && k.eval->beval(k.focus.guard(), k.state) == value && k.state.running();
}

bool SmallStep::red_assign(Configuration& k) const {
  if (!k.at(Op::assign)) return false;
  k.state.write(k.focus.var(), k.eval->aeval(k.focus.expression(), k.state));
  if (!k.state.running()) return false;
  k.focus = {};
  return true;
}

// Any number of uses of the rule, stacked over one axiom.
std::optional<Reduction> SmallStep::red_seq_left(Configuration& k) const {
  if (k.context.empty()) return std::nullopt;
  if (!k.at_skip()) return reduce_focus(k);
  return k.context.size() > 1 && red_seq_skip(k) ? std::optional(Reduction::red_seq_skip)
                                                 : std::nullopt;
}

bool SmallStep::red_seq_skip(Configuration& k) const {
  if (!k.at_skip() || k.context.empty()) return false;
  const Com next = k.context.back();
  k.context.pop_back();
  k.become(next);
  return true;
}

bool SmallStep::red_if_true(Configuration& k) const {
  if (!guard_is(Op::if_, true, k)) return false;
  k.become(k.focus.then_branch());
  return true;
}

bool SmallStep::red_if_false(Configuration& k) const {
  if (!guard_is(Op::if_, false, k)) return false;
  k.become(k.focus.else_branch());
  return true;
}

bool SmallStep::red_while_true(Configuration& k) const {
  if (!guard_is(Op::while_, true, k)) return false;
  k.context.push_back(k.focus);
  k.become(k.focus.body());
  return true;
}

bool SmallStep::red_while_false(Configuration& k) const {
  if (!guard_is(Op::while_, false, k)) return false;
  k.focus = {};
  return true;
}

std::optional<Reduction> SmallStep::reduce_focus(Configuration& k) const {
  switch (k.focus ? k.focus.kind() : ComKind::skip) {
    case ComKind::skip:
    case ComKind::assert_:
    case ComKind::print:
    case ComKind::seq: break;
    case ComKind::assign:
      if (red_assign(k)) return Reduction::red_assign;
      break;
    case ComKind::if_:
      if (red_if_true(k)) return Reduction::red_if_true;
      if (red_if_false(k)) return Reduction::red_if_false;
      break;
    case ComKind::while_:
      if (red_while_true(k)) return Reduction::red_while_true;
      if (red_while_false(k)) return Reduction::red_while_false;
  }
  return std::nullopt;
}

std::optional<Reduction> SmallStep::reduce(Configuration& k) const {
  if (k.context.empty()) return reduce_focus(k);
  if (k.context.size() > 1 || !k.at_skip()) return red_seq_left(k);
  return red_seq_skip(k) ? std::optional(Reduction::red_seq_skip) : std::nullopt;
}

bool SmallStep::apply(Reduction rule, Configuration& k) const {
  const bool is_sequence = !k.context.empty();
  switch (rule) {
    case Reduction::red_assign: return !is_sequence && red_assign(k);
    case Reduction::red_seq_left: return red_seq_left(k).has_value();
    case Reduction::red_seq_skip: return k.context.size() == 1 && red_seq_skip(k);
    case Reduction::red_if_true: return !is_sequence && red_if_true(k);
    case Reduction::red_if_false: return !is_sequence && red_if_false(k);
    case Reduction::red_while_true: return !is_sequence && red_while_true(k);
    case Reduction::red_while_false: return !is_sequence && red_while_false(k);
  }
  return false;
}

Run SmallStep::run(const Semantics& semantics, Com c, Store store, const Observer& observe) const {
  return run(Configuration(semantics, c, std::move(store)), observe);
}

Run SmallStep::run(Configuration k, const Observer& observe) const {
  Lasso lasso;
  NodeId kept_loop = NodeId::none;
  std::vector<Com> kept_context;
  const auto same_command = [&] {
    return k.focus.id() == kept_loop &&
           std::ranges::equal(k.context, kept_context, {}, &Com::id, &Com::id);
  };
  const auto keep_command = [&] {
    kept_loop = k.focus.id();
    kept_context = k.context;
  };
  if (observe) observe(k, std::nullopt);
  while (!k.is_final()) {
    // Every cycle passes the head of a loop.
    if (k.at(Op::while_) && lasso.closes(k.state.store, same_command, keep_command))
      k.state.end(Stop::lasso);
    if (!k.state.step()) break;
    const std::optional<Reduction> rule = reduce(k);
    if (!rule) {
      --k.state.steps;
      k.state.end(Stop::no_rule);
      break;
    }
    if (observe) observe(k, rule);
  }
  return k.state.finish();
}

}  // namespace imp
