#include "src/semantics/derivation.hpp"

#include <algorithm>
#include <unordered_map>

namespace imp {
namespace {

using Index = Derivation::Index;
constexpr Index kNone = Derivation::kNone;

class Search {
 public:
  Search(const Deriver& rules, const Semantics& semantics, Store store)
      : rules_(rules), eval_(semantics.eval), s_(semantics.setting, std::move(store)) {}

  Derivation conclude(Term c) {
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
  Term leading_premises(Index j, Term c) {
    if (acts_as_skip(c.op())) return {};
    if (c.is(Op::assign)) {
      s_.write(c.var(), eval_.aeval(c.operand(), s_));
      if (s_.step()) keep_store();
      return {};
    }
    if (!c.is(Op::seq)) {
      const bool holds = eval_.beval(c.guard(), s_);
      if (!s_.step()) return {};
      if (c.is(Op::if_)) return holds ? c.then_branch() : c.else_branch();
      if (!holds) return {};
    }
    add_premise(j, derive(c.is(Op::seq) ? c.left() : c.body()));
    if (!s_.step()) return {};
    return c.is(Op::seq) ? c.right() : c;
  }

  // Judgements that are each other's last premises all end alike, so they are built in a loop.
  Index derive(Term c) {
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

std::string_view name(ExecRule rule) {
  constexpr std::array kNames = {
      "exec_skip",       "exec_assign",        "exec_seq",          "exec_if",
      "exec_while_stop", "exec_while_loop",    "execinf_seq_left",  "execinf_seq_right",
      "execinf_if",      "execinf_while_body", "execinf_while_loop"};
  return kNames[std::size_t(rule)];
}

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
  switch (op) {
    case Op::assign: return exec_assign;
    case Op::seq:
      if (!last_diverges) return exec_seq;
      return premises == 1 ? execinf_seq_left : execinf_seq_right;
    case Op::if_: return last_diverges ? execinf_if : exec_if;
    case Op::while_:
      if (!last_diverges) return premises == 0 ? exec_while_stop : exec_while_loop;
      return premises == 1 ? execinf_while_body : execinf_while_loop;
    default: return exec_skip;
  }
}

Derivation Deriver::derive(const Semantics& semantics, Term c, Store store) const {
  return Search(*this, semantics, std::move(store)).conclude(c);
}

}  // namespace imp
