#include "properties/theorems/domain_laws.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

namespace imp {
namespace {

/// A range, and some of its members.
struct Sample {
  Interval range;
  std::vector<Int> members;
};

Sample sample_of(const Case& c, Var x) {
  Sample sample{c.ranges[index(x)], {}};
  const Interval& range = sample.range;
  for (const Bound& n :
       {range.low, range.high, Bound(c.store.has(x) ? c.store[x] : Int()), Bound(-1), Bound(1)}) {
    if (n.is_finite() && range.contains(n.value()) &&
        std::ranges::count(sample.members, n.value()) == 0)
      sample.members.push_back(n.value());
  }
  return sample;
}

template <Domain D>
std::optional<std::string> broken_lattice_law(const D& d, const typename D::Value& a,
                                              const typename D::Value& b,
                                              std::span<const Int> thresholds) {
  const auto bottom = d.abstract(Interval::none());
  const auto upper = d.join(a, b);
  const auto lower = d.meet(a, b);
  const auto widened = d.widen(a, b, thresholds);
  if (!d.leq(a, upper) || !d.leq(b, upper) || upper != d.join(b, a))
    return "a ⊔ b = b ⊔ a lies above both";
  if (!d.leq(lower, a) || !d.leq(lower, b) || lower != d.meet(b, a))
    return "a ⊓ b = b ⊓ a lies below both";
  if (d.join(a, lower) != a || d.meet(a, upper) != a) return "absorption";
  if (d.leq(a, b) != (upper == b)) return "a ⊑ b exactly if a ⊔ b = b";
  if (d.join(a, bottom) != a || d.join(bottom, a) != a) return "a ⊔ ⊥ = a";
  if (!d.leq(upper, widened)) return "a ∇ b lies above both";
  if (d.widen(widened, b, thresholds) != widened) return "(a ∇ b) ∇ b = a ∇ b";
  return std::nullopt;
}

template <Domain D>
std::optional<std::string> missing_result(const D& d, Model model, const Sample& left,
                                          const Sample& right) {
  const auto a = d.abstract(left.range);
  const auto b = d.abstract(right.range);
  for (const Op op : kArithmetic) {
    const auto result = d.fit(d.apply(op, a, b, model.division), model);
    for (const Int& m : left.members) {
      for (const Int& n : right.members) {
        Execution s({model, kCaseBudget}, {});
        const Int value = s.apply(op, m, n);
        if (s.running() && !d.contains(result, value))
          return fmt::format("{} {} {} = {} lies in {}", m.str(), spelling(op), n.str(),
                             value.str(), to_text(d.hull(result)));
      }
    }
  }
  for (const Op op : kComparisons) {
    const auto refined = d.refine(op, a, b);
    for (const Int& m : left.members) {
      const auto is_related = [&](const Int& n) { return compare(op, m, n); };
      if (!d.contains(refined, m) && std::ranges::any_of(right.members, is_related))
        return fmt::format("refining by {} keeps {} in {}", spelling(op), m.str(),
                           to_text(d.hull(refined)));
    }
  }
  return std::nullopt;
}

template <Domain D>
Verdict obeys_laws(const D& d, std::string_view domain, Model model, const Sample& left,
                   const Sample& right) {
  std::vector<Int> thresholds = left.members;
  std::ranges::sort(thresholds);
  std::optional<std::string> law =
      broken_lattice_law(d, d.abstract(left.range), d.abstract(right.range), thresholds);
  if (!law) law = missing_result(d, model, left, right);
  if (!law) return Verdict::holds();
  return Verdict::fails("the domain breaks a law", {{"the domain", std::string(domain)},
                                                    {"a", to_text(left.range)},
                                                    {"b", to_text(right.range)},
                                                    {"it is false that", *law}});
}

}  // namespace

Verdict abstract_ops_sound(const Toolchain& tools, const Case& c) {
  if (c.ranges.empty()) return Verdict::premise_false("there is no variable");
  const Sample left = sample_of(c, Var(c.choice % c.ranges.size()));
  const Sample right = sample_of(c, Var((c.choice + 1) % c.ranges.size()));
  Verdict verdict = obeys_laws(tools.rules<Intervals>(), "intervals", c.model, left, right);
  return verdict.failed() ? verdict
                          : obeys_laws(tools.rules<Signs>(), "signs", c.model, left, right);
}

}  // namespace imp
