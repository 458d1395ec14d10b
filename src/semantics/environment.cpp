#include "src/semantics/environment.hpp"

#include <algorithm>
#include <utility>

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

std::vector<Int> EnvRelations::aeval(const Setting& setting, EnvView r, Aexp e) const {
  std::vector<Int> values;
  switch (e.kind()) {
    case AexpKind::var: return ae_var(r, e.var());
    case AexpKind::num:
      if (const std::optional<Int> n = setting.model.fit(e.value())) conclude(values, *n);
      break;
    case AexpKind::arithmetic:
      for (const auto& [v1, v2] : operands(setting, r, e.left(), e.right())) {
        if (const std::optional<Int> v = operate(setting, e.op(), v1, v2)) conclude(values, *v);
      }
      break;
    case AexpKind::ite: break;
  }
  return values;
}

std::vector<std::pair<Int, Int>> EnvRelations::operands(const Setting& setting, EnvView r, Aexp e1,
                                                        Aexp e2) const {
  std::vector<std::pair<Int, Int>> pairs;
  const std::vector<Int> seconds = aeval(setting, r, e2);
  for (const Int& v1 : aeval(setting, r, e1)) {
    for (const Int& v2 : seconds) pairs.emplace_back(v1, v2);
  }
  return pairs;
}

std::vector<bool> EnvRelations::beval(const Setting& setting, EnvView r, Bexp b) const {
  std::vector<bool> values;
  switch (b.kind()) {
    case BexpKind::true_: return {true};
    case BexpKind::false_: return {false};
    case BexpKind::comparison:
      for (const auto& [v1, v2] : operands(setting, r, b.lhs(), b.rhs())) {
        if (compare(b.op(), v1, v2)) conclude(values, true);            // be_lt1
        if (compare(negated(b.op()), v1, v2)) conclude(values, false);  // be_lt2
      }
      break;
    case BexpKind::not_:
      for (const bool inner : beval(setting, r, b.operand())) conclude(values, !inner);
      break;
    case BexpKind::and_:
    case BexpKind::or_:
      for (const bool first : beval(setting, r, b.left())) {
        for (const bool whole :
             first == b.is(Op::or_) ? std::vector{first} : beval(setting, r, b.right()))
          conclude(values, whole);
      }
      break;
    case BexpKind::implies:
    case BexpKind::call: break;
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

std::optional<Int> EnvFunctions::af(const Setting& setting, EnvView r, Aexp e) const {
  switch (e.kind()) {
    case AexpKind::var: return lookup(r, e.var());
    case AexpKind::num: return setting.model.fit(e.value());
    case AexpKind::arithmetic: {
      const std::optional<Int> v1 = af(setting, r, e.left());
      const std::optional<Int> v2 = af(setting, r, e.right());
      return v1 && v2 ? operate(setting, e.op(), *v1, *v2) : std::nullopt;
    }
    case AexpKind::ite: break;
  }
  return std::nullopt;
}

std::optional<bool> EnvFunctions::bf(const Setting& setting, EnvView r, Bexp b) const {
  switch (b.kind()) {
    case BexpKind::true_: return true;
    case BexpKind::false_: return false;
    case BexpKind::comparison: {
      const std::optional<Int> v1 = af(setting, r, b.lhs());
      const std::optional<Int> v2 = af(setting, r, b.rhs());
      return v1 && v2 ? std::optional(compare(b.op(), *v1, *v2)) : std::nullopt;
    }
    case BexpKind::not_:
      if (const std::optional<bool> inner = bf(setting, r, b.operand())) return !*inner;
      break;
    case BexpKind::and_:
    case BexpKind::or_: {
      const std::optional<bool> first = bf(setting, r, b.left());
      return !first || *first == b.is(Op::or_) ? first : bf(setting, r, b.right());
    }
    case BexpKind::implies:
    case BexpKind::call: break;
  }
  return std::nullopt;
}

std::optional<Env> EnvFunctions::uf(EnvView r, Var x, const Int& v) const {
  Env result(r.begin(), r.end());
  const auto found = std::ranges::find(result, x, &Binding::name);
  if (found == result.end()) return std::nullopt;
  found->value = v;
  return result;
}

}  // namespace imp
