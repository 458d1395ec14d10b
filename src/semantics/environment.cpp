#include "src/semantics/environment.hpp"

#include <algorithm>

#include "src/semantics/execution.hpp"

namespace imp {
namespace {

std::optional<Int> operate(const Setting& setting, Op op, const Int& v1, const Int& v2) {
  Execution s(setting, {});
  Int v = s.apply(op, v1, v2);
  return s.running() ? std::optional(std::move(v)) : std::nullopt;
}

/// Keeps the number of derivations in bounds if the rules are not deterministic.
constexpr std::size_t kMaxConclusions = 16;

template <class T>
void conclude(std::vector<T>& conclusions, const T& value) {
  if (conclusions.size() < kMaxConclusions) conclusions.push_back(value);
}

}  // namespace

std::vector<Int> EnvRelations::ae_var(EnvView r, Var x) const {
  std::vector<Int> values;
  for (const Binding& head : r) {
    if (head.name == x) conclude(values, head.value);  // ae_var1
    if (!may_pass_over(head, x)) break;                // ae_var2
  }
  return values;
}

std::vector<Int> EnvRelations::aeval(const Setting& setting, EnvView r, Term e) const {
  if (e.is(Op::var)) return ae_var(r, e.var());
  std::vector<Int> values;
  if (e.is(Op::num)) {
    if (const std::optional<Int> n = setting.model.fit(e.value())) conclude(values, *n);
    return values;
  }
  const std::vector<Int> seconds = aeval(setting, r, e.right());
  for (const Int& v1 : aeval(setting, r, e.left())) {
    for (const Int& v2 : seconds) {
      if (const std::optional<Int> v = operate(setting, e.op(), v1, v2)) conclude(values, *v);
    }
  }
  return values;
}

std::vector<bool> EnvRelations::beval(const Setting& setting, EnvView r, Term b) const {
  if (b.is(Op::true_) || b.is(Op::false_)) return {b.is(Op::true_)};
  std::vector<bool> values;
  if (is_comparison(b.op())) {
    const std::vector<Int> seconds = aeval(setting, r, b.right());
    for (const Int& v1 : aeval(setting, r, b.left())) {
      for (const Int& v2 : seconds) {
        if (compare(b.op(), v1, v2)) conclude(values, true);            // be_lt1
        if (compare(negated(b.op()), v1, v2)) conclude(values, false);  // be_lt2
      }
    }
    return values;
  }
  for (const bool first : beval(setting, r, b.left())) {
    if (b.is(Op::not_)) {
      conclude(values, !first);
    } else if (first == b.is(Op::or_)) {
      conclude(values, first);
    } else {
      for (const bool second : beval(setting, r, b.right())) conclude(values, second);
    }
  }
  return values;
}

std::vector<Env> EnvRelations::s_update(EnvView r, Var x, const Int& v) const {
  std::vector<Env> results;
  Env passed;
  for (; !r.empty(); r = r.subspan(1)) {
    if (r.front().name == x) {  // s_up1
      Env result = passed;
      result.push_back({x, v});
      result.insert(result.end(), r.begin() + 1, r.end());
      conclude(results, result);
    }
    if (!may_pass_over(r.front(), x)) break;
    passed.push_back(s_up2_head(r.front(), v));
  }
  return results;
}

std::optional<Int> EnvFunctions::lookup(EnvView r, Var x) const {
  const auto found = std::ranges::find(r, x, &Binding::name);
  return found == r.end() ? std::nullopt : std::optional(found->value);
}

std::optional<Int> EnvFunctions::af(const Setting& setting, EnvView r, Term e) const {
  if (e.is(Op::var)) return lookup(r, e.var());
  if (e.is(Op::num)) return setting.model.fit(e.value());
  const std::optional<Int> v1 = af(setting, r, e.left());
  const std::optional<Int> v2 = af(setting, r, e.right());
  return v1 && v2 ? operate(setting, e.op(), *v1, *v2) : std::nullopt;
}

std::optional<bool> EnvFunctions::bf(const Setting& setting, EnvView r, Term b) const {
  if (b.is(Op::true_) || b.is(Op::false_)) return b.is(Op::true_);
  if (is_comparison(b.op())) {
    const std::optional<Int> v1 = af(setting, r, b.left());
    const std::optional<Int> v2 = af(setting, r, b.right());
    return v1 && v2 ? std::optional(compare(b.op(), *v1, *v2)) : std::nullopt;
  }
  const std::optional<bool> first = bf(setting, r, b.left());
  if (!first) return std::nullopt;
  if (b.is(Op::not_)) return !*first;
  return *first == b.is(Op::or_) ? first : bf(setting, r, b.right());
}

std::optional<Env> EnvFunctions::uf(EnvView r, Var x, const Int& v) const {
  Env result(r.begin(), r.end());
  const auto found = std::ranges::find(result, x, &Binding::name);
  if (found == result.end()) return std::nullopt;
  found->value = v;
  return result;
}

}  // namespace imp
