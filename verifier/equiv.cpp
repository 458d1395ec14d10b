#include "verifier/equiv.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/unroll.hpp"
#include "verifier/difference.hpp"
#include "verifier/product/proof.hpp"
#include "verifier/solver.hpp"

namespace imp {
namespace {

std::size_t bits_in(const Store& store) {
  std::size_t bits = 0;
  for (const Var x : store.all()) bits += store.has(x) ? store[x].bits() : 0;
  return bits;
}

class Comparer {
 public:
  Comparer(const VerifierPasses& given, ProgramPair& pair, const VarSet& observed, Model model)
      : passes_(given),
        pair_(pair),
        observed_(observed),
        model_(model),
        witness_(given, pair, observed, model),
        solver_(model, pair.names()),
        unroller_(pair.joint().tree, model, pair.names().size(),
                  named_variables(pair.joint().pre())),
        search_(pair.joint(), model, [this](const Store& start, Budget budget) {
          return witness_.disagree(start, budget);
        }) {}

  Equivalence compare(Sampling sampling, Diligence diligence) {
    // A few runs find most differences, and a proof makes the rest needless.
    constexpr std::size_t kFirstDraws = 300;
    search_.try_samples({sampling.seed, std::min(sampling.draws, kFirstDraws)});
    const auto unless_decided = [&](const auto& step) {
      try {
        if (!is_settled_ && !search_.failing()) step();
      } catch (const FormulaTooLarge&) {
        result_.reason = "the programs are too large for Z3";
      }
    };
    unless_decided([&] { settle_trivial_cases(); });
    unless_decided([&] { compare_by_product(sampling.seed, diligence); });
    unless_decided([&] { search_.try_samples(sampling); });
    unless_decided([&] { compare_unrolled(); });
    unless_decided([&] { follow_leads(); });
    if (diligence == Diligence::full) unless_decided([&] { search_.try_near_constants(); });
    if (!is_settled_) conclude_from_runs();
    result_.counts = search_.counts();
    return std::move(result_);
  }

 private:
  using enum Equivalence::Verdict;
  using enum Attempt::Result;

  void settle(Equivalence::Verdict verdict, std::string reason) {
    is_settled_ = true;
    result_.verdict = verdict;
    result_.reason = std::move(reason);
  }

  /// Runs from one of these stores, if there is one; `valid` where there is none.
  Validity try_one_of(Term stores) {
    Symbolic& symbolic = unroller_.symbolic();
    const Term admitted = symbolic.make(Op::and_, unroller_.starts_in(pair_.joint().pre()), stores);
    const Prover::Answer answer = passes_.rules.answer(solver_, symbolic.make(Op::not_, admitted));
    const Validity none_left = passes_.rules.established(answer);
    if (none_left == Validity::invalid) {
      suggested_.push_back(unroller_.start_of(answer.counterexample));
      search_.try_store(suggested_.back());
    }
    return none_left;
  }

  /// Holds of the stores from which a program falsifies no `assume` in its first turns.
  Term may_keep_assumptions(std::size_t side) {
    const Unrolled runs = unroller_.unroll(pair_.body(side), pair_.declared(side), 2);
    return any_of(pair_.joint().tree, std::array{runs.end.path, runs.goes_wrong, runs.is_cut});
  }

  /// For a precondition that sampling rarely meets. False if no store satisfies it.
  bool try_solutions_of_precondition() {
    constexpr std::size_t kEnough = 32;
    Tree& tree = pair_.joint().tree;
    std::vector<Term> fresh;
    if (search_.counts().draws >= kEnough) return true;
    const Term assumed =
        pair_.assumes() ? both(tree, may_keep_assumptions(0), may_keep_assumptions(1)) : Term();
    VarSet constrained = named_variables(pair_.joint().pre());
    for (const Com c : nodes_of<Com>(pair_.joint().body(), Op::assert_))
      constrained |= named_variables(c);
    for (std::size_t i = search_.counts().draws; i < kEnough && !search_.failing(); ++i) {
      const Validity none_left = try_one_of(both(tree, assumed, all_of(tree, fresh)));
      if (none_left != Validity::invalid) return !fresh.empty() || none_left == Validity::unknown;
      std::vector<Term> changes;
      const Store& last = suggested_.back();
      for (const Var x : constrained.elements())
        changes.push_back(tree.make(Op::ne, tree.var(x), tree.num(last.has(x) ? last[x] : Int())));
      fresh.push_back(any_of(tree, changes));
    }
    return true;
  }

  void settle_trivial_cases() {
    if (!try_solutions_of_precondition()) {
      settle(inconclusive, pair_.assumes()
                               ? "no store satisfies the precondition and the assumptions"
                               : "no store satisfies the precondition");
    } else if (passes_.rules.are_identical(pair_.body(0), pair_.declared(0), pair_.body(1),
                                           pair_.declared(1))) {
      settle(proved, "the programs are the same, annotations aside");
    }
  }

  void compare_by_product(std::uint64_t seed, Diligence diligence) {
    if (loop_depth(pair_.joint().body()) == 0 || diligence == Diligence::none) return;
    ProductProof proof = prove_by_product(passes_, pair_, observed_, model_, seed, diligence);
    leads_ = std::move(proof.leads);
    if (!proof.is_proved) return;
    result_.invariants = std::move(proof.invariants);
    settle(proved, "Z3 shows that all runs agree, by invariants that relate the two programs");
  }

  /// Where a relation holds of small values only, the solver's counterexample to induction says
  /// how far a run must go to break it.
  void follow_leads() {
    constexpr std::size_t kMaxLongRuns = 3;
    std::vector<Store> followed;
    for (const Lead& lead : leads_) search_.try_store(lead.state);
    for (const Lead& lead : leads_) {
      if (!lead.is_deep || followed.size() == kMaxLongRuns ||
          std::ranges::count(followed, lead.state) > 0)
        continue;
      followed.push_back(lead.state);
      if (search_.outlasts_all(lead.state) && !unconfirmed_) unconfirmed_ = lead.state;
    }
  }

  void compare_unrolled() {
    Tree& tree = pair_.joint().tree;
    const bool has_loops = loop_depth(pair_.joint().body()) > 0;
    for (const std::size_t turns : kUnrolledTurns) {
      if (search_.failing()) return;
      const Unrolled a = unroller_.unroll(pair_.body(0), pair_.declared(0), turns);
      const Unrolled b = unroller_.unroll(pair_.body(1), pair_.declared(1), turns);
      Term apart = difference(passes_.rules, unroller_, observed_, a, b);
      if (pair_.agreement() == Agreement::refinement)
        apart = both(tree, tree.make(Op::not_, a.goes_wrong), apart);
      if (try_one_of(apart) != Validity::valid) {
        result_.reason = "Z3 could not decide it";
        return;
      }
      result_.turns = turns;
      if (!has_loops || try_one_of(passes_.rules.either_is_cut(tree, a, b)) == Validity::valid) {
        settle(proved, has_loops ? "every loop is bounded, and Z3 shows that all runs agree"
                                 : "Z3 shows that all runs agree");
        return;
      }
      // Where only one is cut off, it may never end.
      try_one_of(both(tree, a.is_cut, tree.make(Op::not_, b.is_cut)));
      try_one_of(both(tree, b.is_cut, tree.make(Op::not_, a.is_cut)));
    }
  }

  /// A run that is merely long shrinks to one that just outlasts the least budget. So one that then
  /// outlasts the greatest too, while the other program stops, probably never ends.
  std::optional<Store> find_lopsided() {
    constexpr std::size_t kLookedAt = 500;
    constexpr std::size_t kShrunk = 4;
    const StoreTest test = [this](const Store& start, Budget budget) {
      return witness_.one_goes_on(start, budget);
    };
    std::vector<Store> stores = search_.undecided();
    std::ranges::stable_sort(stores, {}, bits_in);
    stores.resize(std::min(stores.size(), kLookedAt));
    stores.insert(stores.end(), suggested_.rbegin(), suggested_.rend());
    std::erase_if(stores,
                  [&](const Store& s) { return test(s, kSearchBudgets[0]).result != fails; });
    // The smallest, and the solver's, which may lie where no sample does.
    std::vector<Store> tried;
    for (std::size_t i = 0; i < stores.size(); ++i) {
      if (i >= kShrunk && i + kShrunk < stores.size()) continue;
      Store start = search_.shrunk(stores[i], test, kSearchBudgets[0]);
      if (std::ranges::count(tried, start) > 0) continue;
      tried.push_back(start);
      if (search_.try_store(start)) break;
      if (test(start, kSearchBudgets.back()).result == fails) return start;
    }
    return std::nullopt;
  }

  void conclude_from_runs() {
    constexpr std::size_t kLeastDecidedShare = 4;  // One draw in so many.
    const std::optional<Store> lopsided = search_.try_harder() ? std::nullopt : find_lopsided();
    const StoreSearch::Counts counts = search_.counts();
    if (search_.failing()) {
      result_.example = witness_.example(*search_.failing(), kLongestBudget);
      settle(differ, "their runs from one store differ");
    } else if (lopsided) {
      result_.example = witness_.example(*lopsided);
      settle(inconclusive, "from one store, one program stops and the other was not seen to");
    } else if (unconfirmed_) {
      result_.example = witness_.example(*unconfirmed_);
      settle(
          inconclusive,
          "Z3 finds a store from which they may differ, but the runs are too long to confirm it");
    } else if (counts.draws == 0) {
      settle(inconclusive, "no store was found that satisfies the precondition");
    } else if (counts.decided_draws * kLeastDecidedShare < counts.draws) {
      settle(inconclusive, fmt::format("the runs from {} of {} stores outlast their budget",
                                       counts.stores - counts.decided, counts.stores));
    } else {
      settle(no_difference_found, summary(counts));
    }
  }

  [[nodiscard]] std::string summary(const StoreSearch::Counts& counts) const {
    const std::string runs = fmt::format("they agree on {} stores, and {} more are undecided",
                                         counts.decided, counts.stores - counts.decided);
    if (!result_.turns) return runs + "; " + result_.reason;
    return fmt::format("{}; Z3 shows that they agree wherever no loop turns more than {} times",
                       runs, *result_.turns);
  }

  VerifierPasses passes_;
  ProgramPair& pair_;
  const VarSet& observed_;
  Model model_;
  PairWitness witness_;
  Solver solver_;
  Unroller unroller_;
  StoreSearch search_;
  std::vector<Store> suggested_;  // By the solver.
  std::vector<Lead> leads_;
  std::optional<Store> unconfirmed_;
  Equivalence result_;
  bool is_settled_ = false;
};

}  // namespace

Equivalence compare_programs(const VerifierPasses& passes, ProgramPair& pair,
                             const VarSet& observed, Model model, Sampling sampling,
                             Diligence diligence) {
  return Comparer(passes, pair, observed, model).compare(sampling, diligence);
}

}  // namespace imp
