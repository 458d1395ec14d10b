#pragma once

#include <concepts>
#include <span>
#include <utility>

#include "src/absint/interval.hpp"
#include "src/core/op.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// A lattice of abstract values, each standing for a set of integers.
template <class D>
concept Domain = std::equality_comparable<typename D::Value> &&
                 requires(const D d, const typename D::Value a, Op op, Int n, Model model,
                          Interval range, std::span<const Int> thresholds) {
                   /// The least value that contains a range, and the least range that contains a
                   /// value.
                   { d.abstract(range) } -> std::same_as<typename D::Value>;
                   { d.hull(a) } -> std::same_as<Interval>;
                   { d.contains(a, n) } -> std::same_as<bool>;
                   { d.leq(a, a) } -> std::same_as<bool>;
                   { d.join(a, a) } -> std::same_as<typename D::Value>;
                   { d.meet(a, a) } -> std::same_as<typename D::Value>;
                   /// Above both operands, and such that repeating it comes to rest. Thresholds are
                   /// sorted.
                   { d.widen(a, a, thresholds) } -> std::same_as<typename D::Value>;
                   /// Contains the exact results, of those operations that have one.
                   { d.apply(op, a, a, model.division) } -> std::same_as<typename D::Value>;
                   /// Contains what those become in the model.
                   { d.fit(a, model) } -> std::same_as<typename D::Value>;
                   /// Contains the members of the first operand that compare so with a member of
                   /// the second.
                   { d.refine(op, a, a) } -> std::same_as<typename D::Value>;
                 };

/// All the values of a model.
inline Interval range_of(Model model) {
  if (model.is_bounded()) return {Int(model.least_word()), Int(model.greatest_word())};
  return model.ints == Ints::nat ? Interval{.low = Int(0)} : Interval{};
}

}  // namespace imp
