#include "properties/oracles/plain.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "generators/case.hpp"
#include "src/logic/assertion.hpp"

namespace imp::plain {
namespace {

std::size_t length_in_bits(const Number& n) { return mpz_sizeinbase(n.get_mpz_t(), 2); }

Number wrapped(const Number& n, unsigned bits) {
  const Number modulus = power_of_two(bits);
  Number residue = n % modulus;
  if (residue < 0) residue += modulus;
  return 2 * residue < modulus ? residue : Number(residue - modulus);
}

Number quotient_of(const Number& a, const Number& b, Division division) {
  Number toward_zero = Number(abs(a) / abs(b)) * sgn(a) * sgn(b);
  if (toward_zero * b == a) return toward_zero;
  switch (division) {
    case Division::trunc: return toward_zero;
    case Division::floor: return sgn(a) == sgn(b) ? toward_zero : Number(toward_zero - 1);
    case Division::euclid: return a > 0 ? toward_zero : Number(toward_zero - sgn(b));
  }
  no_such_case();
}

Result fitted(Model model, const Number& n) {
  std::optional<Number> value = fit(model.ints, n);
  if (!value) return {Stop::overflow};
  if (length_in_bits(*value) > kCaseBudget.bits) return {Stop::value_too_large};
  return {Stop::none, std::move(*value)};
}

Number truth(bool value) { return value ? 1 : 0; }

class Runner {
 public:
  Runner(Model model, Values store, std::uint64_t max_steps, const Watcher& watch)
      : model_(model), max_steps_(max_steps), watch_(watch), trace_{Stop::none, std::move(store)} {}

  Trace finish(Com c) {
    exec(c);
    return std::move(trace_);
  }

 private:
  bool stop(Stop why) {
    trace_.stop = why;
    return false;
  }
  bool step() { return ++trace_.steps <= max_steps_ || stop(Stop::out_of_steps); }

  std::optional<Number> value(Term t) {
    Result result = evaluate(model_, t, trace_.store);
    trace_.stop = result.stop;
    return result.stop == Stop::none ? std::optional(std::move(result.value)) : std::nullopt;
  }

  bool assign(Com c) {
    std::optional<Number> n = value(c.expression());
    if (!n) return false;
    if (model_.unset == Unset::error && !trace_.store[index(c.var())])
      return stop(Stop::unset_variable);
    trace_.store[index(c.var())] = std::move(n);
    return step();
  }

  bool print(Com c) {
    Result result = evaluate(model_, c.expression(), trace_.store);
    if (result.stop == Stop::value_too_large) return stop(result.stop);
    trace_.printed.push_back(result.stop == Stop::none ? std::optional(std::move(result.value))
                                                       : std::nullopt);
    return true;
  }

  bool loop(Com c) {
    for (std::set<Values> visited; visited.insert(trace_.store).second;) {
      if (watch_) watch_(c, trace_);
      const std::optional<Number> guard = value(c.guard());
      if (!guard || !step()) return false;
      if (*guard == 0) return true;
      trace_.most_turns = std::max(trace_.most_turns, visited.size());
      if (!exec(c.body()) || !step()) return false;
    }
    trace_.endless = c;
    return stop(Stop::lasso);
  }

  /// Whether the run goes on after `c`.
  bool exec(Com c) {
    for (; c.is(Op::seq); c = c.second()) {
      if (!exec(c.first()) || !step()) return false;
    }
    trace_.reached.insert(c.id());
    switch (c.kind()) {
      case ComKind::skip:
      case ComKind::seq: return true;
      case ComKind::assert_:
        if (holds(model_, c.assertion(), trace_.store)) return true;
        if (c.is_assumption()) trace_.keeps_assumptions = false;
        if (trace_.keeps_assumptions) trace_.fails_assert = true;
        return true;
      case ComKind::print: return print(c);
      case ComKind::assign: return assign(c);
      case ComKind::if_: {
        const std::optional<Number> guard = value(c.guard());
        return guard && step() && exec(*guard != 0 ? c.then_branch() : c.else_branch());
      }
      case ComKind::while_: return loop(c);
    }
    no_such_case();
  }

  Model model_;
  std::uint64_t max_steps_;
  const Watcher& watch_;
  Trace trace_;
};

}  // namespace

Number number(const Int& n) { return n.is_small() ? Number(n.small()) : Number(n.str()); }

Int to_int(const Number& n) {
  return n.fits_slong_p() ? Int(n.get_si()) : Int::parse(n.get_str()).value_or(0);
}

Values values(const Store& store) {
  Values all(store.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (store.has(Var(i))) all[i] = number(store[Var(i)]);
  }
  return all;
}

Store to_store(const Values& values) {
  Store store(values.size(), Unset::error);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const std::optional<Number>& n = values[i]) store.set(Var(i), to_int(*n));
  }
  return store;
}

Number power_of_two(std::size_t exponent) { return Number(1) << exponent; }

unsigned width(Ints ints) {
  switch (ints) {
    case Ints::z:
    case Ints::nat: return 0;
    case Ints::wrap8:
    case Ints::checked8: return 8;
    case Ints::wrap16:
    case Ints::checked16: return 16;
    case Ints::wrap32:
    case Ints::checked32: return 32;
    case Ints::checked53: return 53;
    case Ints::wrap63: return 63;
    case Ints::wrap64:
    case Ints::checked64: return 64;
  }
  no_such_case();
}

std::optional<Number> fit(Ints ints, const Number& exact) {
  if (ints == Ints::z) return exact;
  if (ints == Ints::nat) return exact < 0 ? Number(0) : exact;
  if (length_in_bits(exact) < width(ints)) return exact;
  Number residue = wrapped(exact, width(ints));
  if (residue != exact && name(ints).starts_with("checked")) return std::nullopt;
  return residue;
}

Number exact(Op op, const Number& a, const Number& b, Division division) {
  switch (kind_of<Arithmetic>(op)) {
    case Arithmetic::add: return a + b;
    case Arithmetic::sub: return a - b;
    case Arithmetic::mul: return a * b;
    case Arithmetic::div: return quotient_of(a, b, division);
    case Arithmetic::mod: return a - (quotient_of(a, b, division) * b);
  }
  no_such_case();
}

bool relates(Op op, const Number& a, const Number& b) {
  switch (kind_of<Relation>(op)) {
    case Relation::eq: return cmp(a, b) == 0;
    case Relation::ne: return cmp(a, b) != 0;
    case Relation::lt: return cmp(a, b) < 0;
    case Relation::le: return cmp(a, b) <= 0;
    case Relation::gt: return cmp(a, b) > 0;
    case Relation::ge: return cmp(a, b) >= 0;
  }
  no_such_case();
}

Result operate(Model model, Op op, const Number& a, const Number& b) {
  if ((op == Op::div || op == Op::mod) && b == 0) return {Stop::division_by_zero};
  return fitted(model, exact(op, a, b, model.division));
}

Result evaluate(Model model, Term t, const Values& store) {
  if (t.is(Op::num)) return fitted(model, number(t.value()));
  if (t.is(Op::true_) || t.is(Op::false_)) return {Stop::none, truth(t.is(Op::true_))};
  if (t.is(Op::var)) {
    const std::optional<Number>& n = store[index(t.var())];
    return n ? Result{Stop::none, *n} : Result{Stop::unset_variable};
  }
  Result a = evaluate(model, t.left(), store);
  if (a.stop != Stop::none) return a;
  if (t.is(Op::not_)) return {Stop::none, truth(a.value == 0)};
  if (t.is(Op::and_)) return a.value == 0 ? a : evaluate(model, t.right(), store);
  if (t.is(Op::or_)) return a.value != 0 ? a : evaluate(model, t.right(), store);
  Result b = evaluate(model, t.right(), store);
  if (b.stop != Stop::none) return b;
  if (is_comparison(t.op())) return {Stop::none, truth(relates(t.op(), a.value, b.value))};
  return operate(model, t.op(), a.value, b.value);
}

Number logical_value(Model model, Term t, const Values& store) {
  const auto child = [&](std::size_t i) { return logical_value(model, t.child(i), store); };
  const auto in_model = [&](const Number& n) { return fit(model.ints, n).value_or(n); };
  if (t.is(Op::num)) return in_model(number(t.value()));
  if (t.is(Op::var)) return store[index(t.var())].value_or(0);
  if (t.is(Op::true_) || t.is(Op::false_)) return truth(t.is(Op::true_));
  const Number a = child(0);
  if (t.is(Op::call)) return truth(a != 0);
  if (t.is(Op::not_)) return truth(a == 0);
  if (t.is(Op::ite)) return child(a != 0 ? 1 : 2);
  if (t.is(Op::and_)) return truth(a != 0 && child(1) != 0);
  if (t.is(Op::or_)) return truth(a != 0 || child(1) != 0);
  if (t.is(Op::implies)) return truth(a == 0 || child(1) != 0);
  const Number b = child(1);
  if (is_comparison(t.op())) return truth(relates(t.op(), a, b));
  if (length_in_bits(a) + length_in_bits(b) > 64 * kCaseBudget.bits) throw FormulaTooLarge();
  if (t.is(Op::div) && b == 0) return 0;
  return t.is(Op::mod) && b == 0 ? a : in_model(exact(t.op(), a, b, model.division));
}

Trace run(Model model, Com c, Values store, std::uint64_t max_steps, const Watcher& watch) {
  return Runner(model, std::move(store), max_steps, watch).finish(c);
}

std::string show(const Trace& trace, const Names& names) {
  std::string text = fmt::format("{} in {}", trace.terminates() ? "the end" : name(trace.stop),
                                 imp::show(to_store(trace.store), names));
  if (trace.fails_assert) text += ", after a false assertion";
  if (!trace.printed.empty()) text += ", having printed";
  for (const std::optional<Number>& n : trace.printed)
    text += " " + (n ? n->get_str() : "(no value)");
  return text;
}

}  // namespace imp::plain
