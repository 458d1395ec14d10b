// One suite of laws, for every abstract domain.

#include <algorithm>
#include <array>

#include <gtest/gtest.h>

#include "src/absint/intervals.hpp"
#include "src/absint/signs.hpp"
#include "src/semantics/execution.hpp"
#include "tests/logic/cases.hpp"

namespace imp {
namespace {

template <Domain D>
class DomainLaws : public testing::Test {
 protected:
  using Value = typename D::Value;

  DomainLaws() {
    const std::vector<Bound> bounds = {
        Bound::infinite(-1), Int(-130), Int(-2), Int(0), Int(1), Int(3), Int(127),
        Bound::infinite(1)};
    add(d_.abstract(Interval::none()));
    for (const Bound& low : bounds) {
      for (const Bound& high : bounds) {
        if (low < high || (low == high && low.is_finite())) add(d_.abstract({low, high}));
      }
    }
    add(d_.join(d_.abstract(Interval::exactly(-2)), d_.abstract(Interval::exactly(1))));
  }

  [[nodiscard]] std::vector<Int> members(const Value& a) const {
    std::vector<Int> inside;
    for (const int n : {-1000, -130, -128, -2, -1, 0, 1, 2, 3, 127, 1000}) {
      if (d_.contains(a, n)) inside.emplace_back(n);
    }
    return inside;
  }

  /// Expects `law(a, b)` of every two values.
  template <class Law>
  void expect_of_pairs(const Law& law) const {
    for (const Value& a : values_) {
      for (const Value& b : values_)
        ASSERT_TRUE(law(a, b)) << to_text(d_.hull(a)) << " and " << to_text(d_.hull(b));
    }
  }

  /// Expects `law(a, b, m, n)` of every member `m` of `a`, and `n` of `b`.
  template <class Law>
  void expect_of_members(const Law& law) const {
    expect_of_pairs([&](const Value& a, const Value& b) {
      const std::vector<Int> of_b = members(b);
      return std::ranges::all_of(members(a), [&](const Int& m) {
        return std::ranges::all_of(of_b, [&](const Int& n) { return law(a, b, m, n); });
      });
    });
  }

  D d_;
  std::vector<Value> values_;

 private:
  void add(const Value& a) {
    if (std::ranges::count(values_, a) == 0) values_.push_back(a);
  }
};

using Domains = testing::Types<Intervals, Signs>;
TYPED_TEST_SUITE(DomainLaws, Domains, );

TYPED_TEST(DomainLaws, OrderIsPartial) {
  const auto& d = this->d_;
  this->expect_of_pairs([&](const auto& a, const auto& b) {
    const auto is_transitive = [&](const auto& c) {
      return !d.leq(a, b) || !d.leq(b, c) || d.leq(a, c);
    };
    return (d.leq(a, b) && d.leq(b, a)) == (a == b) &&
           std::ranges::all_of(this->values_, is_transitive);
  });
}

TYPED_TEST(DomainLaws, JoinIsTheLeastUpperBound) {
  const auto& d = this->d_;
  this->expect_of_pairs([&](const auto& a, const auto& b) {
    return std::ranges::all_of(this->values_, [&](const auto& c) {
      return d.leq(d.join(a, b), c) == (d.leq(a, c) && d.leq(b, c));
    });
  });
}

TYPED_TEST(DomainLaws, MeetIsTheGreatestLowerBound) {
  const auto& d = this->d_;
  this->expect_of_pairs([&](const auto& a, const auto& b) {
    return std::ranges::all_of(this->values_, [&](const auto& c) {
      return d.leq(c, d.meet(a, b)) == (d.leq(c, a) && d.leq(c, b));
    });
  });
}

TYPED_TEST(DomainLaws, WhatIsAboveContainsMore) {
  const auto& d = this->d_;
  this->expect_of_members([&](const auto& a, const auto& b, const Int& m, const Int&) {
    return d.hull(a).contains(m) && d.leq(a, d.abstract(d.hull(a))) &&
           (!d.leq(a, b) || d.contains(b, m));
  });
}

TYPED_TEST(DomainLaws, WideningIsAboveBoth) {
  const auto& d = this->d_;
  const std::array<Int, 3> thresholds = {-5, 0, 50};
  this->expect_of_pairs([&](const auto& a, const auto& b) {
    return d.leq(d.join(a, b), d.widen(a, b, thresholds)) && d.leq(d.join(a, b), d.widen(a, b, {}));
  });
}

TYPED_TEST(DomainLaws, WideningComesToRest) {
  const auto& d = this->d_;
  const std::array<Int, 3> thresholds = {-5, 0, 50};
  auto state = d.abstract(Interval::none());
  std::size_t changes = 0;
  for (std::int64_t n = 0; n < 200; ++n) {
    const auto wider = d.widen(state, d.abstract({Int(-n), Int(n)}), thresholds);
    if (std::exchange(state, wider) != wider) ++changes;
  }
  EXPECT_LE(changes, thresholds.size() + 2);
}

TYPED_TEST(DomainLaws, OperatorsContainEveryResult) {
  const auto& d = this->d_;
  for (const Op op : kArithmetic) {
    for (const Division division : {Division::floor, Division::trunc, Division::euclid}) {
      SCOPED_TRACE(std::string(spelling(op)) + " " + std::string(name(division)));
      this->expect_of_members([&](const auto& a, const auto& b, const Int& m, const Int& n) {
        Execution s({.model = {.division = division}, .budget = {}}, {});
        const Int result = s.apply(op, m, n);
        return !s.running() || d.contains(d.apply(op, a, b, division), result);
      });
    }
  }
}

TYPED_TEST(DomainLaws, FittingContainsWhatEachValueBecomes) {
  const auto& d = this->d_;
  for (const Model model : arithmetic_models()) {
    for (const auto& a : this->values_) {
      for (const Int& n : this->members(a)) {
        const std::optional<Int> fitted = model.fit(n);
        EXPECT_TRUE(!fitted || d.contains(d.fit(a, model), *fitted))
            << n.str() << " " << to_flags(model);
      }
    }
  }
}

TYPED_TEST(DomainLaws, RefiningKeepsWhatPassesTheTest) {
  const auto& d = this->d_;
  for (const Op op : kComparisons) {
    SCOPED_TRACE(spelling(op));
    this->expect_of_members([&](const auto& a, const auto& b, const Int& m, const Int& n) {
      const auto refined = d.refine(op, a, b);
      return d.leq(refined, a) && (!compare(op, m, n) || d.contains(refined, m));
    });
  }
}

}  // namespace
}  // namespace imp
