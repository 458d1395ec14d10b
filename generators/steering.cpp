#include "generators/steering.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_set>
#include <utility>
#include <vector>

#include "generators/swarm.hpp"
#include "src/core/walk.hpp"
#include "src/semantics/big_step.hpp"
#include "src/semantics/evaluator.hpp"

namespace imp {
namespace {

/// Notes, in the order of a run, how far each comparison and division is from its boundary.
class GapRecorder final : public Evaluator {
 public:
  explicit GapRecorder(std::vector<Int>& gaps) : gaps_(gaps) {}

 private:
  Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    if (is_division(op)) {
      note(n2);
      if (n2 != 0) note(remainder(n1, n2, Division::floor));
    }
    return s.apply(op, n1, n2);
  }

  [[nodiscard]] bool comparison(Op op, const Int& n1, const Int& n2) const override {
    note(n1 - n2);
    return compare(op, n1, n2);
  }

  void note(Int gap) const {
    constexpr std::size_t kMostGaps = 48;
    if (gaps_.size() < kMostGaps) gaps_.push_back(std::move(gap));
  }

  std::vector<Int>& gaps_;
};

class Steering {
 public:
  Steering(Rng& rng, const Case& c, Constructs allowed, std::size_t count,
           const StoreVisitor& visit)
      : rng_(rng),
        c_(c),
        allowed_(allowed),
        visit_(visit),
        stores_left_(count),
        steps_left_(std::int64_t(150 * count)),
        budget_{.steps = 250 + (2 * size(c.body())), .bits = 1024},
        variables_(named_variables(c.body()).elements()) {
    std::erase_if(variables_, [&](Var x) { return !c.store.has(x); });
    const VarSet read = free_variables(c.body());
    std::ranges::copy_if(variables_, std::back_inserter(read_),
                         [&](Var x) { return read.contains(x); });
    for (const Term literal : nodes_of(c.body(), Op::num)) constants_.push_back(literal.value());
  }

  bool search() {
    if (variables_.empty()) return false;
    run(c_.store);
    for (std::size_t rounds = stores_left_; rounds > 0 && is_going(); --rounds) {
      if (rng_.percent(40) || read_.empty()) {
        run(fresh_store());
      } else {
        steer(rng_.coin() ? paths_.back() : rng_.pick(paths_));
      }
    }
    return is_ended_;
  }

 private:
  struct Path {
    Store start;
    std::vector<Int> gaps;
  };

  [[nodiscard]] bool is_going() const { return !is_ended_ && stores_left_ > 0 && steps_left_ > 0; }

  /// Keeps the store to start from again, if its run takes a new path.
  std::vector<Int> run(const Store& start) {
    std::vector<Int> gaps;
    if (!paths_.empty() && !is_going()) return gaps;
    const GapRecorder recorder(gaps);
    const Run result = BigStep().run({recorder, {c_.model, budget_}}, c_.body(), start);
    steps_left_ -= std::int64_t(result.steps);
    if (start != c_.store && tried_.insert(start.hash()).second) {
      --stores_left_;
      is_ended_ = !result.is_unknown() && visit_(start, result);
    }
    std::uint64_t path = 1;
    for (const Int& gap : gaps) path = (path * 5) + (gap > 0 ? 2 : 0) + (gap == 0 ? 1 : 0);
    if (paths_.empty() || (!result.is_unknown() && signs_.insert(path).second))
      paths_.push_back({start, gaps});
    return gaps;
  }

  /// Where no allowed value lies near `n` in the range of `x`, its value stays.
  void set(Store& store, Var x, Int n) const {
    const Interval range = c_.ranges.empty() ? Interval() : c_.ranges[index(x)];
    if (range.low > n) n = range.low.value();
    if (range.high < n) n = range.high.value();
    n = permitted(std::move(n), c_.model, allowed_);
    if (range.contains(n)) store.set(x, std::move(n));
  }

  Int value_for(Var x, const Store& store, std::size_t large_percent) {
    if (!c_.ranges.empty() && rng_.percent(60)) {
      const auto& [low, high] = c_.ranges[index(x)];
      const Int inset = rng_.coin() ? 0 : rng_.between(0, 5);
      if (low.is_finite() && rng_.coin()) return low.value() + inset;
      if (high.is_finite()) return high.value() - inset;
    }
    if (rng_.percent(large_percent)) {
      Int n = rng_.coin() ? random_bits(rng_, c_.model) : draw_value(rng_, c_.model, allowed_, 100);
      if (constants_.empty() || rng_.coin()) return n;
      const Int divisor = std::max(Int(1), abs(rng_.pick(constants_)));
      return n - remainder(n, divisor, Division::floor) + rng_.between(-1, 1);
    }
    const std::size_t kind = rng_.below(100);
    if (kind < 25 && !constants_.empty()) return related_value(rng_, rng_.pick(constants_));
    if (kind >= 92) return store[rng_.pick(variables_)];
    return kind < 75 ? rng_.between(-4, 7) : rng_.between(-30, 30);
  }

  Store fresh_store() {
    Store store = rng_.pick(paths_).start;
    const bool changes_all = rng_.percent(65);
    const std::size_t large_percent = rng_.percent(25) ? 45 : 0;
    for (const Var x : variables_) {
      if (changes_all || rng_.percent(30)) set(store, x, value_for(x, store, large_percent));
    }
    return store;
  }

  // One step of the secant method on a gap, which is exact where the gap is linear in the variable.
  // `path` is a copy, as running adds to the list that it comes from.
  void steer(Path path) {
    if (path.gaps.empty()) return;
    const Var x = rng_.pick(read_);
    const Int origin = path.start[x];
    const std::int64_t stride = rng_.percent(80) ? 1 : 12;
    set(path.start, x, origin + (rng_.coin() ? stride : -stride));
    const Int moved = path.start[x] - origin;
    if (moved == 0) return;
    const std::vector<Int> gaps = run(path.start);
    std::vector<std::size_t> affected;
    for (std::size_t i = 0; i < std::min(gaps.size(), path.gaps.size()); ++i) {
      if (gaps[i] != path.gaps[i]) affected.push_back(i);
    }
    for (int aims = 0; aims < 2 && !affected.empty(); ++aims) {
      const std::size_t i = rng_.pick(affected);
      const Int root =
          origin - quotient(path.gaps[i] * moved, gaps[i] - path.gaps[i], Division::floor);
      for (const std::int64_t slack : {0, rng_.coin() ? 1 : -1}) {
        set(path.start, x, root + slack);
        if (!tried_.contains(path.start.hash())) run(path.start);
      }
    }
  }

  Rng& rng_;
  const Case& c_;
  Constructs allowed_;
  const StoreVisitor& visit_;
  std::size_t stores_left_;
  std::int64_t steps_left_;
  Budget budget_;
  std::vector<Var> variables_;
  std::vector<Var> read_;
  std::vector<Int> constants_;
  std::vector<Path> paths_;
  std::unordered_set<std::size_t> tried_;
  std::unordered_set<std::uint64_t> signs_;
  bool is_ended_ = false;
};

}  // namespace

bool steer_stores(Rng& rng, const Case& c, Constructs allowed, std::size_t count,
                  const StoreVisitor& visit) {
  return Steering(rng, c, allowed, count, visit).search();
}

}  // namespace imp
