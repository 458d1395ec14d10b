#include "harness/subject/limits.hpp"

#include <algorithm>

#include "src/core/walk.hpp"

namespace imp {
namespace {

bool needs_brackets(Term t, bool (*is_of_sort)(Op)) {
  const auto needs = [&](Term child, Side side) {
    return child && is_of_sort(child.op()) && Printer().needs_brackets(t.op(), child.op(), side);
  };
  if (t.is(Op::not_)) return needs(t.left(), Side::right);
  return is_binary(t.op()) && (needs(t.left(), Side::left) || needs(t.right(), Side::right));
}

}  // namespace

bool Limits::admit(const Case& c) const {
  bool is_admitted = true;
  const auto is_least = [&](const Int& n) {
    return !has_least_literal && n == c.model.least_word();
  };
  for_each_node(c.body(), [&](Term t) {
    is_admitted &= (has_brackets || !needs_brackets(t, is_expression)) &&
                   (has_test_brackets || !needs_brackets(t, is_condition)) &&
                   !(t.is(Op::num) && is_least(t.value()));
  });
  for (const Var x : c.store.all()) is_admitted &= !(c.store.has(x) && is_least(c.store[x]));
  return is_admitted && (has_large_values || !has_large_value(c)) &&
         (!max_steps ||
          reference_run(setting_of(c), c.body(), c.store).steps + (2 * c.store.size()) <=
              *max_steps);
}

}  // namespace imp
