#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "src/c/lowering.hpp"
#include "src/core/walk.hpp"

namespace imp::c {
namespace {

using Form = Expression::Kind;

/// The operator of IMP that is spelt as in C, if there is one.
std::optional<Op> operator_for(std::string_view spelt) {
  if (spelt == "==") return Op::eq;
  const auto* const found = std::ranges::find_if(kOps, [&](Op op) {
    return (is_arithmetic(op) || imp::is_comparison(op)) && spelling(op) == spelt;
  });
  return found == kOps.end() ? std::nullopt : std::optional(*found);
}

/// LLRêve's benchmarks mark their loops with a call that stands for `true`.
bool is_mark(const Expression& e, const Unit& unit) {
  return e.kind == Form::call && e.token.is("__mark") && unit.function("__mark") == nullptr &&
         e.parts.size() == 1 && e.parts[0].kind == Form::literal;
}

/// Whether its value is 0 or 1. On such values, `&` and `|` are connectives.
bool is_test(const Expression& e, const Unit& unit) {
  if (e.kind == Form::unary) return e.token.is("!");
  if (e.kind != Form::binary) return is_mark(e, unit);
  if (e.token.is_any({"&", "|"})) return is_test(e.parts[0], unit) && is_test(e.parts[1], unit);
  return is_comparison(e.token) || e.token.is_any({"&&", "||", "==>"});
}

bool intersect(const std::set<std::size_t>& a, const std::set<std::size_t>& b) {
  return std::ranges::any_of(a, [&](std::size_t id) { return b.contains(id); });
}

}  // namespace

void Effects::add(const Effects& other) {
  reads.insert(other.reads.begin(), other.reads.end());
  writes.insert(other.writes.begin(), other.writes.end());
  pending.insert(other.pending.begin(), other.pending.end());
}

bool Effects::conflicts_with(const Effects& other) const {
  return intersect(writes, other.reads) || intersect(writes, other.writes) ||
         intersect(other.writes, reads);
}

Variable Lowering::variable(const Token& name) {
  const Variable* const found = scopes_.find(name.text);
  if (found != nullptr && found->var) return *found;
  if (found != nullptr || unit_.other_names.contains(name.text))
    refuse(name, fmt::format("'{}' is no int; pointers, arrays and other types are not supported",
                             name.text));
  // A name in capitals may well be a macro of a header.
  const bool is_like_macro =
      name.text.size() > 1 && std::ranges::none_of(name.text, [](char c) { return c >= 'a'; });
  throw Refusal{name.offset, fmt::format("'{}' is not declared", name.text),
                is_like_macro ? Refusal::Kind::unsupported : Refusal::Kind::not_c};
}

std::vector<Term> Lowering::unordered(std::span<const Expression> operands, const Token& at,
                                      const std::function<Term(const Expression&)>& lower) {
  Effects outer = std::exchange(effects_, {});
  Effects all;
  std::vector<Term> terms;
  for (const Expression& operand : operands) {
    terms.push_back(lower(operand));
    if (all.conflicts_with(effects_))
      refuse(at, fmt::format(
                     "one operand of '{}' changes what another uses, and C leaves their order open",
                     at.text));
    all.add(std::exchange(effects_, {}));
  }
  effects_ = std::move(outer);
  effects_.add(all);
  return terms;
}

Term Lowering::literal(const Expression& e) {
  const bool is_int = e.value <= unit_.greatest && e.value >= -unit_.greatest - 1;
  if (!is_int && entry_.model.is_bounded())
    refuse(e.token, fmt::format("the literal {} is a long; other types are not supported",
                                abs(e.value).str()));
  return tree_.num(e.value);
}

Term Lowering::value(const Expression& e) {
  if (is_test(e, unit_) || e.kind == Form::choice || e.kind == Form::call) {
    const Var t = temporary();
    store(e, t);
    return tree_.var(t);
  }
  if (e.kind == Form::literal) return literal(e);
  if (e.kind == Form::name) {
    const Variable x = variable(e.token);
    effects_.reads.insert(x.id);
    return tree_.var(x.var.value());
  }
  if (e.kind == Form::unary) {
    const Term a = value(e.parts[0]);
    return e.token.is("-") ? tree_.make(Op::sub, tree_.num(0), a) : a;
  }
  if (e.kind == Form::assignment) return tree_.var(assignment(e));
  if (e.kind == Form::postfix)
    return tree_.make(e.token.is("++") ? Op::sub : Op::add, tree_.var(assignment(e)), tree_.num(1));
  if (e.kind != Form::binary) refuse(e.token, "this is no int; other types are not supported");
  if (e.token.is(",")) {
    discard(e.parts[0]);
    return value(e.parts[1]);
  }
  const std::optional<Op> op = operator_for(e.token.text);
  if (!op) refuse(e.token, fmt::format("the bit operator '{}' is not supported", e.token.text));
  const std::vector<Term> terms =
      unordered(e.parts, e.token, [&](const Expression& part) { return value(part); });
  return tree_.make(*op, terms[0], terms[1]);
}

Term Lowering::test(const Expression& e) {
  if (is_mark(e, unit_)) return tree_.truth(true);
  if (e.kind == Form::literal) return tree_.truth(e.value != 0);
  if (!is_test(e, unit_)) return tree_.make(Op::ne, value(e), tree_.num(0));
  if (e.kind == Form::unary) return negated(tree_, test(e.parts[0]));
  if (!is_comparison(e.token)) return connective(e);
  const std::vector<Term> terms =
      unordered(e.parts, e.token, [&](const Expression& part) { return value(part); });
  return tree_.make(operator_for(e.token.text).value(), terms[0], terms[1]);
}

Term Lowering::connective(const Expression& e) {
  const Op op = e.token.text[0] == '&' ? Op::and_ : Op::or_;
  if (e.token.is_any({"&", "|"})) {
    const std::vector<Term> terms =
        unordered(e.parts, e.token, [&](const Expression& part) { return test(part); });
    if (op == Op::and_ && terms[0].is(Op::true_)) return terms[1];
    evaluate(terms[1], e.token);
    return tree_.make(op, terms[0], terms[1]);
  }
  const Term p = test(e.parts[0]);
  if (op == Op::and_ && p.is(Op::true_)) return test(e.parts[1]);
  Term q;
  Steps second = steps_of([&] { q = test(e.parts[1]); });
  if (second.empty()) return tree_.make(e.token.is("==>") ? Op::implies : op, p, q);
  const Var t = temporary();
  const auto set = [&](int n) { return steps_of([&] { assign(e.token, t, tree_.num(n)); }); };
  second.push_back({Step::Kind::if_, e.token.offset, q, {}, set(1), set(0)});
  emit_if(e.token, op == Op::and_ ? p : negated(tree_, p), std::move(second),
          set(op == Op::and_ ? 0 : 1));
  return tree_.make(Op::ne, tree_.var(t), tree_.num(0));
}

// Whatever its form, the assignment to the target is the last thing that happens.
void Lowering::store(const Expression& e, Var target) {
  if (is_test(e, unit_)) {
    const Term b = test(e);
    const auto set = [&](int n) {
      return steps_of([&] { assign(e.token, target, tree_.num(n)); });
    };
    emit_if(e.token, b, set(1), set(0));
  } else if (e.kind == Form::choice) {
    const Term b = test(e.parts[0]);
    Steps yes = steps_of([&] { store(e.parts[1], target); });
    emit_if(e.token, b, std::move(yes), steps_of([&] { store(e.parts[2], target); }));
  } else if (e.kind == Form::call) {
    call(e, target);
  } else {
    assign(e.token, target, value(e));
  }
}

void Lowering::discard(const Expression& e) {
  if (e.kind == Form::assignment || e.kind == Form::postfix) {
    assignment(e);
  } else if (e.kind == Form::call && !is_mark(e, unit_)) {
    call(e, std::nullopt);
  } else if (e.kind == Form::discard || (e.kind == Form::binary && e.token.is(","))) {
    for (const Expression& part : e.parts) discard(part);
  } else if (e.kind == Form::choice) {
    const Term b = test(e.parts[0]);
    Steps yes = steps_of([&] { discard(e.parts[1]); });
    emit_if(e.token, b, std::move(yes), steps_of([&] { discard(e.parts[2]); }));
  } else if (e.kind != Form::string &&
             !(e.kind == Form::name && scopes_.find(e.token.text) != nullptr)) {
    evaluate(test(e), e.token);
  }
}

Var Lowering::assignment(const Expression& e) {
  const Variable x = variable(e.parts[0].token);
  const Var target = x.var.value();
  Effects outer = std::exchange(effects_, {});
  if (e.token.is("=")) {
    store(e.parts[1], target);
  } else {
    const Term operand = e.kind == Form::postfix ? tree_.num(1) : value(e.parts[1]);
    assign(e.token, target,
           tree_.make(operator_for(e.token.text.substr(0, 1)).value(), tree_.var(target), operand));
  }
  if ((e.token.is("=") ? effects_.pending : effects_.writes).contains(x.id))
    refuse(e.token, fmt::format("'{}' is changed twice, and C leaves the order open", x.name));
  outer.add(effects_);
  effects_ = std::move(outer);
  effects_.writes.insert(x.id);
  effects_.pending.insert(x.id);
  return target;
}

void Lowering::evaluate(Term t, const Token& at) {
  const std::vector<Term> operations = nodes_where(t, is_arithmetic);
  if (std::ranges::any_of(operations, [&](Term e) {
        return entry_.model.is_checked() ||
               (is_division(e.op()) && (!e.right().is(Op::num) || e.right().value() == 0));
      }))
    emit_if(at, t, {});
}

}  // namespace imp::c
