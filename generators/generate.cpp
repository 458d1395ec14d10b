#include "generators/generate.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "generators/annotations.hpp"
#include "generators/inputs.hpp"
#include "generators/programs.hpp"
#include "generators/stores.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

std::vector<Model> models_of(const Space& space, const Demand& demand) {
  std::vector<Model> models;
  for (const Model model : every_model()) {
    const bool is_allowed = space.ints.value_or(model.ints) == model.ints &&
                            space.unset.value_or(model.unset) == model.unset &&
                            space.division.value_or(model.division) == model.division;
    if (!is_allowed || (demand.holds_in != nullptr && !demand.holds_in(model))) continue;
    // The papers' own model gets the most cases, and the checks on words the next most.
    std::size_t weight = model.width() == 64 ? 2 : 1;
    if (!model.is_bounded()) weight = model.ints == Ints::z ? 18 : 3;
    models.insert(models.end(), weight * (model.unset == Unset::zero ? 5 : 1), model);
  }
  return models;
}

bool meets(const Run& run, Fate fate) {
  switch (fate) {
    case Fate::terminates: return run.terminates();
    case Fate::diverges: return run.diverges();
    case Fate::goes_wrong: return run.goes_wrong();
    case Fate::does_not_go_wrong: return run.terminates() || run.diverges();
    case Fate::mostly_terminates: return run.terminates() || run.goes_wrong();
    case Fate::any: break;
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

}  // namespace

CaseGenerator::CaseGenerator(const Space& space, const Demand& demand)
    : space_(space),
      demand_(demand),
      allowed_(space.allowed - demand.without),
      models_(models_of(space, demand)) {
  if (demand.shape == Shape::loop_free) allowed_ = allowed_ - Constructs{Construct::while_};
  if (demand.fate == Fate::goes_wrong && space.given.empty() && !allowed_.has(Op::div) &&
      !allowed_.has(Op::mod))
    std::erase_if(models_,
                  [](Model model) { return !model.is_checked() && model.unset == Unset::zero; });
  if (space.exhaustive_size && demand.program == nullptr)
    enumeration_.emplace(allowed_, *space.exhaustive_size);
}

std::optional<std::string> CaseGenerator::impossibility() const {
  using enum Construct;
  if (models_.empty() && demand_.fate == Fate::goes_wrong)
    return "needs programs that can go wrong";
  if (models_.empty()) return "is stated for other models";
  if (demand_.program != nullptr) {
    return space_.given.empty() ? std::nullopt : std::optional("is about a program of its own");
  }
  const bool needs_loop = demand_.fate == Fate::diverges || demand_.shape == Shape::has_loop;
  const bool can_compare = allowed_ - Constructs{lt, le, gt, ge, ne} != allowed_;
  const bool can_count = allowed_ - Constructs{add, sub} != allowed_;
  if (!space_.given.empty()) return std::nullopt;
  if (needs_loop && !(allowed_.has(while_) && can_compare && can_count))
    return "needs loops, which are left out";
  if (demand_.annotations == Annotations::total && !(allowed_.has(lt) && can_count))
    return "needs loops that test with <";
  if (enumeration_ && enumeration_->count() == 0) return "has no program of that size";
  return std::nullopt;
}

std::optional<std::uint64_t> CaseGenerator::program_count() const {
  return enumeration_ ? std::optional(enumeration_->count()) : std::nullopt;
}

bool CaseGenerator::draws(Model model) const {
  return std::ranges::find(models_, model) != models_.end();
}

Model CaseGenerator::draw_model(Rng& rng) const { return rng.pick(models_); }

/// Prefers a store on which the run has the wanted fate, and failing that one on which it is
/// decided.
void CaseGenerator::draw_store(Rng& rng, Case& c) const {
  const StoreSampler sampler(c.program, c.model, allowed_);
  const Budget budget{
      .steps = (demand_.scale == Scale::full ? 4000 : 400) + (4 * c.program.tree.size()),
      .bits = kCaseBudget.bits / 2};
  bool is_decided = false;
  for (int attempt = 0; attempt < 6; ++attempt) {
    std::optional<Store> store = sampler.draw_satisfying(rng);
    if (!store) store = sampler.draw(rng);
    const Run run = reference_run({c.model, budget}, c.body(), *store);
    if (!is_decided || !run.is_unknown()) c.store = std::move(*store);
    is_decided |= !run.is_unknown();
    if (meets(run, demand_.fate)) return;
  }
}

Case CaseGenerator::generate(Rng& rng, std::uint64_t number) const {
  Case c;
  c.model = draw_model(rng);
  const bool wants_template = demand_.annotations == Annotations::total ||
                              (demand_.annotations == Annotations::valid && rng.percent(10));
  bool is_annotated = false;
  if (demand_.program != nullptr || !space_.given.empty()) {
    c.program =
        demand_.program != nullptr ? demand_.program() : space_.given[number % space_.given.size()];
    // The author's own annotations are tried on half of the cases that can use them.
    is_annotated = demand_.program != nullptr || demand_.annotations == Annotations::total ||
                   (c.program.post() && demand_.annotations != Annotations::broken && rng.coin());
    draw_store(rng, c);
  } else if (enumeration_) {
    c.program = enumeration_->program(number % enumeration_->count());
    draw_store(rng, c);
  } else if (space_.generation == Generation::uniform) {
    generate_uniform(rng, allowed_, c);
  } else if (wants_template && generate_from_template(rng, allowed_, c)) {
    is_annotated = true;
    if (demand_.annotations == Annotations::total && rng.percent(40)) stall_a_loop(rng, c.program);
  } else {
    Demand demand = demand_;
    if (demand.fate == Fate::mostly_terminates)
      demand.fate = number % (number < 128 ? 8 : 64) == 7 ? Fate::goes_wrong : Fate::terminates;
    generate_guided(rng, allowed_, demand, c);
  }
  if (!is_annotated) annotate(rng, demand_.annotations, c);
  generate_inputs(rng, allowed_, demand_, c);
  return c;
}

}  // namespace imp
