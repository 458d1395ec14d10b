#include <algorithm>
#include <optional>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct GeAsGt final : Evaluator {
  [[nodiscard]] bool comparison(Op op, const Int& n1, const Int& n2) const override {
    return compare(op == Op::ge ? Op::gt : op, n1, n2);
  }
};

struct EqualityAsLess final : Evaluator {
  [[nodiscard]] bool comparison(Op op, const Int& n1, const Int& n2) const override {
    return compare(op == Op::eq ? Op::lt : op, n1, n2);
  }
};

struct ComparisonBySubtraction final : Evaluator {
  [[nodiscard]] bool comparison(Op op, const Int& n1, const Int& n2) const override {
    return compare(op, (n1 - n2).wrapped(64), 0);
  }
};

struct EagerAnd final : Evaluator {
  bool conjunction(Bexp b1, Bexp b2, Execution& s) const override {
    const bool first = beval(b1, s);
    return beval(b2, s) && first;
  }
};

struct SumIn32Bits final : Evaluator {
  Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    return op == Op::add ? s.fit((n1 + n2).wrapped(32)) : s.apply(op, n1, n2);
  }
};

struct SaturatingOverflow final : Evaluator {
  Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    if (is_division(op) || !s.model().is_checked()) return s.apply(op, n1, n2);
    return std::clamp<Int>(Execution({}, {}).apply(op, n1, n2), s.model().least_word(),
                           s.model().greatest_word());
  }
};

struct TruncatingDivision final : Evaluator {
  Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    return op == Op::div && n2 != 0 ? s.fit(quotient(n1, n2, Division::trunc))
                                    : s.apply(op, n1, n2);
  }
};

struct StaleRemainder final : Evaluator {
  Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    return op == Op::mod && n2 == 0 && s.store.size() > 0 ? s.read(Var{}) : s.apply(op, n1, n2);
  }
};

struct UpdateSpreads final : EnvRelations {
  [[nodiscard]] Binding s_up2_head(const Binding& head, const Int& new_value) const override {
    return {head.name, new_value};
  }
};

struct NoSideCondition final : EnvRelations {
  [[nodiscard]] bool may_pass_over(const Binding& /*head*/, Var /*x*/) const override {
    return true;
  }
};

struct LookupFindsTheLast final : EnvFunctions {
  [[nodiscard]] std::optional<Int> lookup(EnvView r, Var x) const override {
    const Env reversed(r.rbegin(), r.rend());
    return EnvFunctions::lookup(reversed, x);
  }
};

}  // namespace

Faults expression_faults() {
  using enum Part;
  return {
      fault<GeAsGt>(expressions, "eval.ge_as_gt", ">= is run as >."),
      fault<EqualityAsLess>(expressions, "eval.misprinted_comparison",
                            "The equation for < defines = (errata, item 3)."),
      fault<ComparisonBySubtraction>(expressions, "eval.comparison_by_subtraction",
                                     "A comparison tests the sign of a 64-bit difference.",
                                     Depth::word_boundary),
      fault<EagerAnd>(expressions, "eval.eager_and",
                      "and evaluates its right side even where its left is false."),
      fault<SumIn32Bits>(expressions, "eval.sum_in_32_bits", "A sum wraps at 32 bits.",
                         Depth::word_boundary),
      fault<SaturatingOverflow>(expressions, "eval.saturating_overflow",
                                "Checked arithmetic saturates, and reports no overflow."),
      fault<TruncatingDivision>(expressions, "eval.truncating_division",
                                "A quotient is rounded toward 0 in every model."),
      fault<StaleRemainder>(expressions, "eval.stale_remainder",
                            "A remainder by 0 gives what the first variable holds."),
      fault<UpdateSpreads>(
          environments, "env.misprinted_update",
          "s_up2 gives the new value to the names that it passes (errata, item 4)."),
      fault<NoSideCondition>(environments, "env.no_side_condition",
                             "ae_var2 and s_up2 may pass over the name that they seek."),
      fault<LookupFindsTheLast>(environments, "env.lookup_finds_the_last",
                                "lookup finds the last pair for a name, not the first."),
  };
}

}  // namespace imp
