#include "harness/library/case_fuzzer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "generators/offspring.hpp"
#include "generators/shrink/edits.hpp"
#include "generators/shrink/mutate.hpp"
#include "generators/swarm.hpp"
#include "generators/text/spoil.hpp"
#include "generators/text/texts.hpp"
#include "harness/check/confirm.hpp"
#include "harness/check/deduplicate.hpp"
#include "harness/library/guards.hpp"
#include "harness/library/settings.hpp"
#include "harness/library/subjects.hpp"
#include "harness/report/text_report.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Lets libFuzzer change one literal as a word, since it knows which words the code compares with.
Case with_fuzzed_literal(Rng& rng, Case c, impcheck::detail::ByteMutator bytes) {
  const std::vector<Term> literals = nodes_of(c.body(), Op::num);
  if (literals.empty()) return c;
  const Term literal = rng.pick(literals);
  auto word = std::bit_cast<std::array<std::uint8_t, 8>>(literal.value().to_word().value_or(0));
  bytes(word.data(), word.size(), word.size());
  c.program.tree.overwrite(
      literal.id(),
      c.program.tree.num(permitted(std::bit_cast<std::int64_t>(word), c.model, Constructs::all())));
  return c;
}

/// One statement as the whole program. libFuzzer keeps the shortest input that reaches a place, and
/// a later change to a short one is far likelier to fall where it matters.
Case excerpt(Rng& rng, Case c) {
  const Term statement = rng.pick(nodes_where(c.body(), is_statement));
  c.program.set_body(statement);
  tidy(c);
  return c;
}

}  // namespace

CaseFuzzer::CaseFuzzer(MakeSubject make_subject, const Constraints& constraints,
                       impcheck::Options options)
    : make_subject_(std::move(make_subject)),
      constraints_(constraints),
      options_(std::move(options)),
      subject_(make_subject_()) {
  const Probes probes = subject_->probe(constraints, {});
  for (const Property& property : subject_->properties()) {
    const CaseGenerator generator(probes.constraints, subject_->inputs(property));
    if (!property.is_slow() && !generator.skip_reason()) goals_.push_back({property, generator});
  }
  if (goals_.empty()) throw InputError("these options leave nothing to fuzz");
  for (const Goal& goal : goals_) {
    if (goal.property.inputs.text == TextKind::anything) any_text_ = &goal;
  }
  connection_ = subject_->open();
}

CaseFuzzer::Input CaseFuzzer::fresh(Rng& rng) const {
  const Goal& goal = rng.pick(goals_);
  return {&goal, goal.generator.generate(rng, 0)};
}

CaseFuzzer::Input CaseFuzzer::read(std::string_view bytes) const {
  std::optional<Input> input;
  try {
    const Source source = make_source("input", bytes);
    if (is_saved_case(source.text)) {
      SavedCase saved = read_saved_case(source);
      const auto named = std::ranges::find(goals_, saved.property,
                                           [](const Goal& goal) { return goal.property.id; });
      if (named != goals_.end() || goals_.size() == 1) {
        const Goal& goal = named == goals_.end() ? goals_[0] : *named;
        input = {&goal, goal.generator.adopted(std::move(saved.c))};
      }
    } else if (goals_.size() == 1) {
      input = {goals_.data(), {}};
      input->c.model = constraints_.model();
      input->c.program = erased(parse(source));
      input->c.store = Store(input->c.names().size(), Unset::zero);
    }
  } catch (const InputError&) {
    input.reset();
  }
  const auto holds_in = input ? input->goal->property.inputs.holds_in : nullptr;
  if (input && (holds_in == nullptr || holds_in(input->c.model))) return std::move(*input);
  if (any_text_ != nullptr) return of_text(std::string(bytes));
  Rng rng = Rng::for_case(0, bytes, 0);
  return fresh(rng);
}

CaseFuzzer::Input CaseFuzzer::of_text(std::string bytes) const {
  Case c{.model = constraints_.model(),
         .text = TextWriter(any_text_->generator.parameters()).labelled(std::move(bytes))};
  c.program.set_body(c.program.tree.skip());
  return {any_text_, std::move(c)};
}

std::string CaseFuzzer::with_text_changed(Rng& rng, std::string text,
                                          impcheck::detail::ByteMutator bytes) const {
  constexpr std::size_t kRoom = 16;
  if (bytes == nullptr || rng.coin())
    return of_text(damaged(text, TextWriter(any_text_->generator.parameters()).dialect, rng))
        .text();
  const std::size_t length = text.size();
  text.resize(length + kRoom);
  text.resize(bytes(std::bit_cast<std::uint8_t*>(text.data()), length, text.size()));
  return of_text(std::move(text)).text();
}

std::optional<std::string> CaseFuzzer::test(std::string_view input) {
  const auto [goal, c] = read(input);
  const Verdict verdict = connection_->check(goal->property, c, {});
  return verdict.failed()
             ? std::optional(fmt::format("{}: {}", goal->property.id, verdict.reason()))
             : std::nullopt;
}

std::string CaseFuzzer::changed(Rng& rng, const Input& input,
                                const std::function<Case()>& change) const {
  // Many changes make a loop endless, and such a case costs as much as a hundred others.
  constexpr Budget kSoon = {.steps = 2000, .bits = kCaseBudget.bits};
  for (int tries = 0; tries < 6 && input.goal->property.inputs.program == nullptr; ++tries) {
    Case c = change();
    if (input.goal->property.inputs.text) {
      if (rng.coin()) c.choice = std::uint32_t(rng.below(kChoices));
      c.text.reset();
      return Input{input.goal, input.goal->generator.adopted(std::move(c))}.text();
    }
    if (input.goal->generator.admits(c) &&
        !reference_run({c.model, kSoon}, c.body(), c.store).is_unknown() &&
        has_outcome(c, options_))
      return Input{input.goal, c}.text();
  }
  return fresh(rng).text();
}

std::string CaseFuzzer::mutate(std::string_view input, std::uint64_t seed,
                               impcheck::detail::ByteMutator bytes) {
  Rng rng(seed);
  if (rng.percent(10)) return fresh(rng).text();
  const Input parent = read(input);
  if (parent.c.text && any_text_ != nullptr && (parent.goal == any_text_ || rng.percent(30)))
    return with_text_changed(rng, parent.c.text->bytes, bytes);
  return changed(rng, parent, [&] {
    constexpr std::size_t kShort = 24;
    const std::size_t kind = rng.below(10);
    if (kind == 0 && bytes != nullptr) return with_fuzzed_literal(rng, parent.c, bytes);
    if (kind == 1) return crossed(rng, parent.c, parent.goal->generator.generate(rng, 0));
    if (kind >= 6 && size(parent.c.body()) > kShort) return excerpt(rng, parent.c);
    return mutated(
        rng, parent.c,
        rng.pick(std::array{Drift::level, Drift::level, Drift::up, Drift::up, Drift::down}));
  });
}

std::string CaseFuzzer::cross(std::string_view first, std::string_view second, std::uint64_t seed) {
  Rng rng(seed);
  const Input parent = read(first);
  const Case donor = read(second).c;
  if (parent.goal == any_text_ && parent.c.text && donor.text) {
    const std::string head =
        parent.c.text->bytes.substr(0, rng.below(parent.c.text->bytes.size() + 1));
    return of_text(head + donor.text->bytes.substr(rng.below(donor.text->bytes.size() + 1))).text();
  }
  return changed(rng, parent, [&] { return crossed(rng, parent.c, donor); });
}

std::string CaseFuzzer::shrink(std::string_view input, const std::string& prefix) {
  auto [goal, c] = read(input);
  const std::unique_ptr<Subject> subject = isolated(make_subject_(), timeout());
  subject->probe(constraints_, {});
  const std::unique_ptr<Connection> connection = subject->open();
  const SteadyClock clock;
  const RunOptions run_options{.timeout = timeout()};
  const Deadlines deadlines(run_options, clock);
  Tester tester(goal->property, *connection, deadlines, subject->batch_size(goal->property));
  const Verdict verdict = tester.check(c, TimeoutMode::confirm);
  if (!verdict.failed())
    return "This case does not fail on its own, so it is not shrunk:\n" + Input{goal, c}.text();
  Counterexample found = imp::shrink(tester, {goal->property, goal->generator, 0, "\a"},
                                     {c, verdict.reason()}, subject->triage().limits(run_options))
                             .counterexample;
  const std::filesystem::path start = options_.corpus.empty() ? prefix : options_.corpus + "/";
  if (start.has_parent_path()) std::filesystem::create_directories(start.parent_path());
  found.saved_as = save_case(start.parent_path(), start.filename().string() + goal->property.id,
                             found.saved_case);
  found.origin = "found by libFuzzer";
  found.repeat = "give that file to this program, or to a test as IMPCHECK_REPLAY";
  return fmt::format("FAILED {}\n\n{}", goal->property.id, counterexample_text(found));
}

}  // namespace imp

namespace impcheck::detail {

std::unique_ptr<Fuzzer> make_fuzzer(const std::function<void(const Case&)>& body,
                                    const Options& options) {
  const Body judge = [body](const Case& c) {
    body(c);
    return Judgement();
  };
  return std::make_unique<imp::CaseFuzzer>(
      [=] { return imp::property_subject(std::string(imp::kFuzzProperty), judge, options); },
      imp::constraints_of(options), options);
}

std::unique_ptr<Fuzzer> implementation_fuzzer(const Implementation& implementation,
                                              const Options& options) {
  Options any_outcome = options;  // Each theorem chooses its own.
  any_outcome.outcome.reset();
  return std::make_unique<imp::CaseFuzzer>(
      [=] { return imp::implementation_subject(implementation, options); },
      imp::constraints_of(options), any_outcome);
}

}  // namespace impcheck::detail
