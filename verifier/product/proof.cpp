#include "verifier/product/proof.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <unordered_map>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/infer/inference.hpp"
#include "verifier/infer/samples.hpp"
#include "verifier/product/product.hpp"
#include "verifier/solver.hpp"

namespace imp {
namespace {

/// Whether to trust that loops which took few turns in the runs never take more.
enum class Unwinding : std::uint8_t { of_short_loops, none };

class ProductProver {
 public:
  ProductProver(const VerifierPasses& passes, const ProgramPair& pair, const VarSet& observed,
                Model model, Words words, Diligence diligence)
      : passes_(passes),
        pair_(pair),
        observed_(observed),
        model_(model),
        words_(words),
        diligence_(diligence) {}

  ProductProof prove(std::uint64_t seed) {
    Product plain = build({});
    starts_ =
        Tracer(passes_, plain.program(), plain.model()).draw_starts(seed, runs_for(diligence_));
    const bool both_loop = loop_depth(pair_.body(0)) > 0 && loop_depth(pair_.body(1)) > 0;
    const Alignment best = both_loop ? best_plan() : Alignment();
    std::vector<Alignment> plans = {best};
    if (const Fit fit = fit_of(best); diligence_ == Diligence::full && both_loop) {
      if (best != Alignment()) plans.emplace_back();
      if (!fit.is_lock_step())
        plans.insert(fit.is_poor() ? plans.begin() : plans.end(), {Alignment::Order::in_sequence});
    }
    const auto succeeds = [&](const Alignment& plan) {
      return attempt(plan, Unwinding::of_short_loops);
    };
    result_.is_proved =
        std::ranges::any_of(plans, succeeds) || (has_unwound_ && attempt(best, Unwinding::none));
    return std::move(result_);
  }

 private:
  [[nodiscard]] Product build(const Alignment& plan) const {
    return {passes_.product, pair_, observed_, model_, plan, words_};
  }

  /// How well a plan keeps the two programs in step.
  struct Fit {
    std::size_t joint_turns = 0;
    std::size_t equal_twins = 0;  // Summed over those turns.
    std::size_t lone_turns = 0;
    bool fails = false;

    [[nodiscard]] bool is_lock_step() const { return lone_turns == 0 && joint_turns > 0; }
    [[nodiscard]] bool is_poor() const {
      return equal_twins < joint_turns && 4 * lone_turns > joint_turns;
    }
    /// In hundredths of a pair of equal twins.
    [[nodiscard]] std::size_t score() const {
      return fails ? 0
                   : (100 * equal_twins / (joint_turns + 1)) +
                         (100 * joint_turns / (joint_turns + lone_turns + 1));
    }
  };

  [[nodiscard]] Fit fit_of(const Alignment& plan) const try {
    constexpr std::size_t kRuns = 24;
    Product product = build(plan);
    Tracer tracer(passes_, product.program(), product.model());
    Fit fit;
    const auto see = [&](const Tracer::Visit& visit) {
      if (!visit.goes_on) return;
      if (product.facts_of(visit.loop).role == LoopRole::alone) {
        ++fit.lone_turns;
        return;
      }
      ++fit.joint_turns;
      for (const auto& [first, second] : product.twins())
        fit.equal_twins += visit.store[first] == visit.store[second] ? 1U : 0U;
    };
    for (const Store& start : std::span(starts_).first(std::min(kRuns, starts_.size())))
      fit.fails = tracer.follow(start, see).breaks_triple || fit.fails;
    return fit;
  } catch (const FormulaTooLarge&) {
    return {.fails = true};
  }

  /// Changes the pace of one loop at a time, for as long as that helps.
  [[nodiscard]] Alignment best_plan() const {
    constexpr std::size_t kMaxPacedLoops = 10;
    constexpr std::size_t kMaxChanges = 3;
    constexpr std::size_t kLeastGain = 40;
    constexpr auto kPaces =
        std::to_array<LoopPace>({{1, 1}, {2, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 8}});
    Alignment best;
    Fit fit = fit_of(best);
    const auto consider = [&](const Alignment& plan) {
      const Fit other = fit_of(plan);
      const std::size_t least_gain = 2 * other.lone_turns <= fit.lone_turns ? 1 : kLeastGain;
      if (other.score() < fit.score() + least_gain) return;
      best = plan;
      fit = other;
    };
    if (!fit.is_lock_step()) consider({Alignment::Order::fusing});
    const std::vector<Com> loops = nodes_of<Com>(pair_.joint().body(), Op::while_);
    for (std::size_t i = 0;
         i < kMaxChanges && !fit.is_lock_step() && loops.size() <= kMaxPacedLoops; ++i) {
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): `consider` changes `best`
      const Alignment before = best;
      for (const Com loop : loops) {
        for (const LoopPace pace : kPaces) {
          Alignment plan = before;
          plan.paces[loop.id()] = pace;
          consider(plan);
        }
      }
      if (best == before) break;
    }
    return best;
  }

  void unwind_short_loops(Product& product) {
    constexpr std::size_t kMaxUnwound = 3;
    std::unordered_map<NodeId, std::size_t> most;
    Tracer tracer(passes_, product.program(), product.model());
    for (const Store& start : starts_) {
      tracer.follow(start, [&](const Tracer::Visit& visit) {
        most[visit.loop.id()] =
            std::max(most[visit.loop.id()], visit.turns + (visit.goes_on ? 1 : 0));
      });
    }
    for (const Com loop : nodes_of<Com>(product.program().body(), Op::while_)) {
      const LoopRole role = product.facts_of(loop).role;
      const std::size_t limit = role == LoopRole::alone && loop_depth(loop) == 1 ? kMaxUnwound : 0;
      if (role == LoopRole::joint || most[loop.id()] > limit) continue;
      product.unwind(loop, most[loop.id()]);
      has_unwound_ = true;
    }
  }

  bool attempt(const Alignment& plan, Unwinding unwinding) try {
    Product product = build(plan);
    if (unwinding == Unwinding::of_short_loops) unwind_short_loops(product);
    if (!product.counts_output_exactly()) return false;
    InferenceTask task{.starts = starts_,
                       .hints = product.hints(),
                       .diligence = diligence_,
                       .wants_partial_result = false};
    for (const Com loop : nodes_of<Com>(product.program().body(), Op::while_)) {
      if (passes_.product.must_end(product.facts_of(loop).role)) task.must_end.push_back(loop.id());
    }
    const Inference inference = infer(passes_, product.program(), product.model(), task);
    for (const Lead& lead : inference.leads)
      result_.leads.push_back({product.inputs().start_of(lead.state), lead.is_deep});
    if (!inference.is_promising || !conditions_are_valid(product)) return false;
    describe(product);
    return true;
  } catch (const FormulaTooLarge&) {
    return false;  // Another plan may give a smaller product.
  }

  [[nodiscard]] bool conditions_are_valid(Product& product) const {
    std::vector<Term> formulas;
    for (const Obligation& obligation : passes_.conditions.obligations(
             product.program(), product.model(), Correctness::total, AfterAssert::all_that_was)) {
      if (obligation.kind != ObligationKind::variant ||
          passes_.product.must_end(product.facts_of(obligation.goal).role))
        formulas.push_back(obligation.formula);
    }
    return std::ranges::all_of(
        Solver(product.model(), product.program().names).prove_each(formulas),
        [](const Prover::Answer& answer) { return answer.validity == Validity::valid; });
  }

  void describe(Product& product) {
    for (const Com loop : nodes_of<Com>(product.program().body(), Op::while_)) {
      const auto& [first, second] = product.facts_of(loop).sources;
      const auto add = [&](Inferred::Kind kind, Term t) {
        if (t) result_.invariants.push_back({kind, {}, to_line(t, product.program())});
      };
      const std::size_t before = result_.invariants.size();
      add(Inferred::Kind::invariant, loop.invariant());
      add(Inferred::Kind::variant, loop.variant());
      for (Inferred& added : std::span(result_.invariants).subspan(before))
        added.lines = {pair_.line_of(first), pair_.line_of(second)};
    }
  }

  VerifierPasses passes_;
  const ProgramPair& pair_;
  const VarSet& observed_;
  Model model_;
  Words words_;
  Diligence diligence_;
  std::vector<Store> starts_;
  bool has_unwound_ = false;
  ProductProof result_;
};

}  // namespace

ProductProof prove_by_product(const VerifierPasses& passes, const ProgramPair& pair,
                              const VarSet& observed, Model model, std::uint64_t seed,
                              Diligence diligence) try {
  const auto prove = [&](Words words) {
    return ProductProver(passes, pair, observed, model, words, diligence).prove(seed);
  };
  if (!model.wraps()) return prove(Words::wrapping);
  // Z3 is far better at algebra on integers than on bits.
  ProductProof proof;
  for (const Words words : {Words::as_integers, Words::wrapping, Words::reduced}) {
    std::vector<Lead> earlier = std::move(proof.leads);
    proof = prove(words);
    if (proof.is_proved) break;
    std::ranges::move(earlier, std::back_inserter(proof.leads));
  }
  return proof;
} catch (const FormulaTooLarge&) {
  return {};
}

}  // namespace imp
