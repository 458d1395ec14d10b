#pragma once

#include <cstdint>
#include <utility>

#include "src/core/op.hpp"
#include "src/semantics/run.hpp"

namespace imp {

/// A run in progress, and the operations on values that every engine shares. The first thing to
/// go wrong is kept in `stop`; later results are placeholders, so engines test once a statement.
class Execution : public Run {
 public:
  Execution(const Setting& setting, Store start)
      : Run{Stop::none, std::move(start)},
        setting_(setting),
        least_(setting.model.least_word()),
        greatest_(setting.model.greatest_word()) {}

  [[nodiscard]] const Model& model() const { return setting_.model; }
  [[nodiscard]] const Budget& budget() const { return setting_.budget; }
  [[nodiscard]] bool running() const { return stop == Stop::none; }
  void end(Stop why) {
    if (running()) stop = why;
  }
  /// Counts a step, if the run is still going and may take one.
  bool step() {
    if (!running() || steps == setting_.budget.steps) [[unlikely]] {
      end(Stop::out_of_steps);
      return false;
    }
    ++steps;
    return true;
  }
  Run finish() { return std::move(static_cast<Run&>(*this)); }

  Int read(Var x) {
    if (store.has(x)) [[likely]] {
      return store[x];
    }
    return fail(Stop::unset_variable);
  }
  void write(Var x, Int value) {
    if (!store.has(x) && model().unset == Unset::error) [[unlikely]] {
      end(Stop::unset_variable);
    }
    if (running()) store.set(x, std::move(value));
  }
  /// Whether `n` is a value of the model and small, as nearly all values are.
  [[nodiscard]] bool is_plain(const Int& n) const { return n.is_small() && in_range(n.small()); }
  /// A literal or an exact result, as a value of the model.
  Int fit(const Int& exact) { return is_plain(exact) ? exact : fit_slowly(exact); }
  [[gnu::always_inline]] Int apply(Op op, const Int& a, const Int& b) {
    std::int64_t r = 0;
    if (both_small(a, b) && on_words(op, a.small(), b.small(), r) && in_range(r)) [[likely]] {
      return r;
    }
    return apply_slowly(op, a, b);
  }

 private:
  [[nodiscard]] bool in_range(std::int64_t n) const { return n >= least_ && n <= greatest_; }
  /// For small values. False where the result is no word, or there is none.
  [[gnu::always_inline]] bool on_words(Op op, std::int64_t a, std::int64_t b,
                                       std::int64_t& r) const {
    switch (kind_of<Arithmetic>(op)) {
      case Arithmetic::add: r = a + b; return true;
      case Arithmetic::sub: r = a - b; return true;
      case Arithmetic::mul: return !__builtin_mul_overflow(a, b, &r);
      case Arithmetic::div: r = b == 0 ? 0 : word_quotient(a, b, model().division); break;
      case Arithmetic::mod: r = b == 0 ? 0 : word_remainder(a, b, model().division); break;
    }
    return b != 0;
  }

  Int fail(Stop why) {
    end(why);
    return 0;
  }
  // Kept out of line, so that their callers need no stack frame.
  [[gnu::noinline]] Int fit_slowly(const Int& exact);
  [[gnu::noinline]] Int apply_slowly(Op op, const Int& a, const Int& b);
  bool afford(Op op, const Int& a, const Int& b);

  Setting setting_;
  std::int64_t least_;
  std::int64_t greatest_;
  std::uint64_t long_arithmetic_ = 0;  // In operations on limbs.
};

/// `a op b` over the integers. A divisor is not 0.
Int exact_result(Op op, const Int& a, const Int& b, Division division);

template <class Number>
[[gnu::always_inline]] inline bool compare(Op op, const Number& a,
                                           const std::type_identity_t<Number>& b) {
  switch (kind_of<Relation>(op)) {
    case Relation::eq: return a == b;
    case Relation::ne: return a != b;
    case Relation::lt: return a < b;
    case Relation::le: return a <= b;
    case Relation::gt: return a > b;
    case Relation::ge: return a >= b;
  }
  no_such_case();
}

}  // namespace imp
