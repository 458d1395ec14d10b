#include "generators/generate.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "generators/annotations.hpp"
#include "generators/closed_forms.hpp"
#include "generators/draw_forms.hpp"
#include "generators/inputs.hpp"
#include "generators/long_loop.hpp"
#include "generators/oversized.hpp"
#include "generators/policy.hpp"
#include "generators/programs.hpp"
#include "generators/shrink/edits.hpp"
#include "generators/stores.hpp"
#include "generators/text/texts.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

std::vector<Model> models_of(const Constraints& constraints,
                             const GeneratorParameters& parameters) {
  std::vector<Model> models;
  for (const Model model : every_model()) {
    const bool is_allowed = constraints.ints.value_or(model.ints) == model.ints &&
                            constraints.unset.value_or(model.unset) == model.unset &&
                            constraints.division.value_or(model.division) == model.division;
    if (!is_allowed || (parameters.holds_in != nullptr && !parameters.holds_in(model))) continue;
    models.insert(models.end(), policy::model_weight(model), model);
  }
  return models;
}

bool meets(const Run& run, ExpectedOutcome outcome) {
  switch (outcome) {
    case ExpectedOutcome::terminates: return run.terminates();
    case ExpectedOutcome::diverges: return run.diverges();
    case ExpectedOutcome::goes_wrong: return run.goes_wrong();
    case ExpectedOutcome::does_not_go_wrong: return run.terminates() || run.diverges();
    case ExpectedOutcome::mostly_terminates: return run.terminates() || run.goes_wrong();
    case ExpectedOutcome::any: break;
  }
  return !run.is_unknown();
}

/// A near miss of a total proof: an assignment on which a loop's variant depends does nothing.
void stall_a_loop(Rng& rng, Program& program) {
  const std::vector<Com> loops = nodes_of<Com>(program.body(), Op::while_);
  const Com loop = rng.pick(loops);
  for (const Com assignment : nodes_of<Com>(loop.body(), Op::assign)) {
    if (free_variables(loop.variant()).contains(assignment.var()))
      program.tree.overwrite(assignment.expression().id(), program.tree.var(assignment.var()));
  }
}

/// The generator only aims at a size, so it is tried again with its aim corrected.
void generate_sized(Rng& rng, Constructs allowed, GeneratorParameters parameters, std::size_t most,
                    Case& c) {
  constexpr int kTries = 40;
  parameters.size = ((3 * most) + 3) / 4;
  generate_guided(rng, allowed, parameters, c);
  for (int i = 0; most > 0 && i < kTries; ++i) {
    const std::size_t nodes = size(c.body());
    if (nodes <= most && (2 * nodes > most || 2 * i > kTries)) return;
    parameters.size = std::clamp<std::size_t>(parameters.size * 3 * most / 4 / nodes,
                                              1 + (parameters.size / 2), 2 * parameters.size);
    c.program = {};
    generate_guided(rng, allowed, parameters, c);
  }
}

/// False where the usual generator should make the case.
bool generate_for_optimiser(Rng& rng, Constructs allowed, std::uint64_t turns, Case& c) {
  if (turns == 0 || rng.below(policy::kCasesForALongLoop) > 0)
    return rng.coin() && generate_closed_form(rng, allowed, c);
  const std::uint64_t most =
      rng.below(policy::kLongLoopsForALongest) == 0 ? turns : std::min(turns, policy::kCheapTurns);
  return generate_long_loop(rng, allowed, std::max<std::uint64_t>(1, most >> rng.below(8)), c);
}

/// Likewise. Each countable thing takes its turn, so that none waits long.
bool generate_special(Rng& rng, Constructs allowed, const GeneratorParameters& parameters,
                      std::uint64_t number, Case& c) {
  constexpr std::size_t kByte = 256;
  if (parameters.limit > 0 && (number + 1) % policy::kCasesForAnOversized == 0) {
    const Countable what =
        kEvery<Countable>[number / policy::kCasesForAnOversized % kEvery<Countable>.size()];
    // No reader and no pass is made for that depth.
    const bool is_huge = what != Countable::nesting && rng.below(policy::kOversizedForAHuge) == 0;
    if (generate_oversized(rng, allowed, what, is_huge ? parameters.limit : kByte, c)) return true;
  }
  return parameters.forms && generate_for_optimiser(rng, allowed, parameters.turns, c);
}

/// `most` is the size that the user asks for, if any.
void generate_by_policy(Rng& rng, Constructs allowed, GeneratorParameters parameters,
                        std::size_t most, std::uint64_t number, Case& c) {
  if (most == 0 && generate_special(rng, allowed, parameters, number, c)) return;
  if (parameters.outcome == ExpectedOutcome::mostly_terminates)
    parameters.outcome = number % (number < 128 ? 8 : 64) == 7 ? ExpectedOutcome::goes_wrong
                                                               : ExpectedOutcome::terminates;
  generate_sized(rng, allowed, parameters, most, c);
}

}  // namespace

CaseGenerator::CaseGenerator(const Constraints& constraints, const GeneratorParameters& parameters)
    : constraints_(constraints),
      parameters_(parameters),
      allowed_(constraints.allowed - parameters.without),
      models_(models_of(constraints, parameters)) {
  if (parameters.shape == Shape::loop_free) allowed_ = allowed_ - Constructs{Construct::while_};
  if (parameters.outcome == ExpectedOutcome::goes_wrong && constraints.given.empty() &&
      !allowed_.has(Op::div) && !allowed_.has(Op::mod))
    std::erase_if(models_,
                  [](Model model) { return !model.is_checked() && model.unset == Unset::zero; });
  if (constraints.exhaustive_size && parameters.program == nullptr)
    enumeration_.emplace(allowed_, *constraints.exhaustive_size);
}

std::optional<std::string> CaseGenerator::skip_reason() const {
  using enum Construct;
  if (models_.empty() && parameters_.outcome == ExpectedOutcome::goes_wrong)
    return "needs programs that can go wrong";
  if (models_.empty()) return "is stated for other models";
  if (parameters_.program != nullptr) {
    return constraints_.given.empty() ? std::nullopt
                                      : std::optional("is about a program of its own");
  }
  const bool needs_loop =
      parameters_.outcome == ExpectedOutcome::diverges || parameters_.shape == Shape::has_loop;
  const bool can_compare = allowed_ - Constructs{lt, le, gt, ge, ne} != allowed_;
  const bool can_count = allowed_ - Constructs{add, sub} != allowed_;
  if (!constraints_.given.empty()) return std::nullopt;
  if (needs_loop && !(allowed_.has(while_) && can_compare && can_count))
    return "needs loops, which are left out";
  if (parameters_.annotations == Annotations::total && !(allowed_.has(lt) && can_count))
    return "needs loops that test with <";
  if (enumeration_ && enumeration_->count() == 0) return "has no program of that size";
  return std::nullopt;
}

std::optional<std::uint64_t> CaseGenerator::program_count() const {
  return enumeration_ ? std::optional(enumeration_->count()) : std::nullopt;
}

CaseGenerator CaseGenerator::without(Constructs constructs) const {
  if (constructs.empty()) return *this;
  Constraints narrower = constraints_;
  narrower.allowed = narrower.allowed - constructs;
  return {narrower, parameters_};
}

bool CaseGenerator::is_guided() const {
  return constraints_.generation == Generation::guided && constraints_.given.empty() &&
         !constraints_.exhaustive_size;
}

Constructs CaseGenerator::reachable() const {
  Constructs found = imp::reachable(allowed_);
  const auto need = [&](Construct construct, const Int& value) {
    if (std::ranges::none_of(models_, [&](Model model) { return model.contains(value); }))
      found = found - Constructs{construct};
  };
  need(Construct::negatives, -1);
  need(Construct::big, Int::power_of_two(30));
  return std::ranges::any_of(models_, &Model::is_bounded) ? found
                                                          : found - Constructs{Construct::unfit};
}

bool CaseGenerator::admits(const Case& c) const {
  return allowed_.has_all(constructs_of(c.program, c.store, c.model)) &&
         !has_implication_in_test(c) &&
         (constraints_.size == 0 || size(c.body()) <= constraints_.size);
}

Case CaseGenerator::adopted(Case saved) const {
  if (parameters_.text) {
    TextWriter(parameters_).adopt(saved);
  } else {
    saved.text.reset();
  }
  return parameters_.forms ? with_choice_as_forms(std::move(saved)) : saved;
}

bool CaseGenerator::draws(Model model) const {
  return std::ranges::find(models_, model) != models_.end();
}

Model CaseGenerator::draw_model(Rng& rng) const { return rng.pick(models_); }

/// Prefers a store on which the run has the wanted outcome, and failing that one on which it is
/// decided.
void CaseGenerator::draw_store(Rng& rng, Case& c) const {
  const StoreSampler sampler(c.program, c.model, allowed_);
  const Budget budget{
      .steps = (parameters_.scale == Scale::full ? 4000 : 400) + (4 * c.program.tree.size()),
      .bits = kCaseBudget.bits / 2};
  bool is_decided = false;
  for (int attempt = 0; attempt < 6; ++attempt) {
    std::optional<Store> store = sampler.draw_satisfying(rng);
    if (!store) store = sampler.draw(rng);
    const Run run = reference_run({c.model, budget}, c.body(), *store);
    if (!is_decided || !run.is_unknown()) c.store = std::move(*store);
    is_decided |= !run.is_unknown();
    if (meets(run, parameters_.outcome)) return;
  }
}

Case CaseGenerator::generate(Rng& rng, std::uint64_t number) const {
  Case c;
  c.model = draw_model(rng);
  const bool wants_template = parameters_.annotations == Annotations::total ||
                              (parameters_.annotations == Annotations::valid && rng.percent(10));
  bool is_annotated = false;
  if (parameters_.program != nullptr || !constraints_.given.empty()) {
    c.program = parameters_.program != nullptr
                    ? parameters_.program()
                    : constraints_.given[number % constraints_.given.size()];
    // The author's own annotations are tried on half of the cases that can use them.
    is_annotated =
        parameters_.program != nullptr || parameters_.annotations == Annotations::total ||
        (c.program.post() && parameters_.annotations != Annotations::broken && rng.coin());
    draw_store(rng, c);
  } else if (enumeration_) {
    c.program = enumeration_->program(number % enumeration_->count());
    draw_store(rng, c);
  } else if (constraints_.generation == Generation::uniform) {
    generate_uniform(rng, allowed_, c);
  } else if (wants_template && generate_from_template(rng, allowed_, c)) {
    is_annotated = true;
    if (parameters_.annotations == Annotations::total && rng.percent(40))
      stall_a_loop(rng, c.program);
  } else {
    generate_by_policy(rng, allowed_, parameters_, constraints_.size, number, c);
  }
  if (!is_annotated) annotate(rng, parameters_.annotations, c);
  generate_inputs(rng, allowed_, parameters_, c);
  if (parameters_.forms) draw_forms(rng, c);
  if (parameters_.text) {
    const TextWriter writer(parameters_);
    if (is_guided() && constraints_.size == 0) writer.vary_tree(rng, allowed_, c);
    writer.prepare(rng, allowed_, c);
  }
  return c;
}

}  // namespace imp
