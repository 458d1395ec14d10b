#include "src/semantics/derivation.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace imp {
namespace {

using Index = Derivation::Index;
constexpr Index kNone = Derivation::kNone;

class Search {
 public:
  Search(const Deriver& rules, const Semantics& semantics, Store store)
      : rules_(rules), eval_(semantics.eval), s_(semantics.setting, std::move(store)) {}

  Derivation conclude(Com c) {
    keep_store();
    derive(c);
    if (!s_.running() && !s_.diverges()) d_.judgements.clear();
    d_.run = s_.finish();
    return std::move(d_);
  }

 private:
  using Heads = std::unordered_multimap<std::size_t, Index>;

  [[nodiscard]] Index current_store() const { return Index(d_.stores.size() - 1); }

  void keep_store() {
    if (d_.stores.size() * s_.store.size() > Deriver::kMaxValues) s_.end(Stop::out_of_steps);
    d_.stores.push_back(s_.store);
  }

  /// The earlier judgement about this execution of a loop that began with the present store.
  Index earlier_head(Heads& heads) {
    const std::size_t key = rules_.cycle_key(s_.store);
    for (auto [at, end] = heads.equal_range(key); at != end; ++at) {
      if (rules_.closes_cycle(d_.stores[d_.judgements[at->second].before], s_.store))
        return at->second;
    }
    heads.emplace(key, Index(d_.judgements.size()));
    return kNone;
  }

  void add_premise(Index to, Index premise) {
    std::array<Index, 2>& premises = d_.judgements[to].premises;
    premises[premises[0] == kNone ? 0 : 1] = premise;
  }

  /// Derives all premises but the last, and gives the command of that one.
  Com leading_premises(Index j, Com c) {
    const auto after = [&](Com first, Com last) {
      add_premise(j, derive(first));
      return s_.step() ? last : Com();
    };
    switch (c.kind()) {
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: return {};
      case ComKind::assign:
        s_.write(c.var(), eval_.aeval(c.expression(), s_));
        if (s_.step()) keep_store();
        return {};
      case ComKind::seq: return after(c.first(), c.second());
      case ComKind::if_: {
        const Com taken = eval_.beval(c.guard(), s_) ? c.then_branch() : c.else_branch();
        return s_.step() ? taken : Com();
      }
      case ComKind::while_: {
        const bool holds = eval_.beval(c.guard(), s_);
        return s_.step() && holds ? after(c.body(), c) : Com();
      }
    }
    no_such_case();
  }

  // Judgements that are each other's last premises all end alike, so they are built in a loop.
  Index derive(Com c) {
    std::vector<Index> chain;
    Heads heads;
    while (c) {
      const Index earlier = c.is(Op::while_) ? earlier_head(heads) : kNone;
      const auto j = earlier != kNone ? earlier : Index(d_.judgements.size());
      if (!chain.empty()) add_premise(chain.back(), j);
      if (earlier != kNone) {
        s_.end(Stop::lasso);
        break;
      }
      chain.push_back(j);
      d_.judgements.push_back({ExecRule::exec_skip, c, current_store()});
      c = leading_premises(j, c);
    }
    for (const Index j : chain) {
      Derivation::Judgement& judgement = d_.judgements[j];
      const auto premises = std::size_t(2 - std::ranges::count(judgement.premises, kNone));
      judgement.rule = rules_.rule_for(judgement.command.op(), premises, s_.diverges());
      judgement.after = s_.diverges() ? kNone : current_store();
    }
    return chain.front();
  }

  const Deriver& rules_;
  const Evaluator& eval_;
  Execution s_;
  Derivation d_;
};

}  // namespace

std::uint64_t Derivation::height() const {
  std::vector<std::uint64_t> heights(judgements.size(), 1);
  for (std::size_t j = judgements.size(); j-- > 0;) {
    for (const Index premise : judgements[j].premises) {
      if (premise != kNone) heights[j] = std::max(heights[j], 1 + heights[premise]);
    }
  }
  return heights.front();
}

ExecRule Deriver::rule_for(Op op, std::size_t premises, bool last_diverges) const {
  using enum ExecRule;
  switch (kind_of<ComKind>(op)) {
    case ComKind::assign: return exec_assign;
    case ComKind::seq:
      if (!last_diverges) return exec_seq;
      return premises == 1 ? execinf_seq_left : execinf_seq_right;
    case ComKind::if_: return last_diverges ? execinf_if : exec_if;
    case ComKind::while_:
      if (!last_diverges) return premises == 0 ? exec_while_stop : exec_while_loop;
      return premises == 1 ? execinf_while_body : execinf_while_loop;
    case ComKind::skip:
    case ComKind::assert_:
    case ComKind::print: return exec_skip;
  }
  no_such_case();
}

Derivation Deriver::derive(const Semantics& semantics, Com c, Store store) const {
  return Search(*this, semantics, std::move(store)).conclude(c);
}

}  // namespace imp
