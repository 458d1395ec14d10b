// The input is a saved case, which must satisfy the property that it names.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "fuzz/targets/target.hpp"
#include "generators/generate.hpp"
#include "generators/shrink/mutate.hpp"
#include "generators/shrink/shrinker.hpp"
#include "properties/property.hpp"
#include "properties/saved_case.hpp"

namespace imp {
namespace {

struct Theorem {
  const Property* property;
  CaseGenerator generator;
};

/// One call of Z3 takes as long as hundreds of other cases, so those that need it are left out.
const std::vector<Theorem>& fuzzed_theorems() {
  static const std::vector<Theorem> all = [] {
    std::vector<Theorem> list;
    for (const Property& property : properties()) {
      if (!property.is_dear()) list.push_back({&property, CaseGenerator({}, property.demand)});
    }
    return list;
  }();
  return all;
}

struct TheoremCase {
  const Theorem* theorem;
  Case c;

  [[nodiscard]] std::string text() const { return to_text(SavedCase{theorem->property->id, c}); }
};

/// Nothing unless the bytes are a case of a theorem, in a model for which that is stated.
std::optional<TheoremCase> read_theorem_case(std::string_view bytes) {
  SavedCase saved;
  try {
    saved = read_saved_case(make_source("input", bytes));
  } catch (const InputError&) {
    return std::nullopt;
  }
  for (const Theorem& theorem : fuzzed_theorems()) {
    const auto holds_in = theorem.property->demand.holds_in;
    if (theorem.property->id == saved.property &&
        (holds_in == nullptr || holds_in(saved.c.model))) {
      return TheoremCase{&theorem, std::move(saved.c)};
    }
  }
  return std::nullopt;
}

/// Many changes make a loop endless, and such a case costs as much as a hundred others. So one
/// that ends soon is preferred.
Case mutant_of(Rng& rng, const Case& c) {
  constexpr std::array kDrifts = {Drift::level, Drift::level, Drift::up, Drift::down};
  constexpr Budget kSoon = {.steps = 2000, .bits = kCaseBudget.bits};
  for (int tries = 1;; ++tries) {
    Case mutant = mutated(rng, c, rng.pick(kDrifts));
    if (tries == 4 ||
        !reference_run({mutant.model, kSoon}, mutant.body(), mutant.store).is_unknown())
      return mutant;
  }
}

}  // namespace

FuzzFinding fuzz_theorems(const Toolchain& tools, std::string_view bytes) {
  std::optional<TheoremCase> input = read_theorem_case(bytes);
  if (!input) return std::nullopt;
  const Property& property = *input->theorem->property;
  const Verdict verdict = property.judge(tools, input->c);
  if (!verdict.failed()) return std::nullopt;
  const auto fails_alike = [&](const Case& c) {
    const Verdict other = property.judge(tools, c);
    return other.failed() && other.reason() == verdict.reason();
  };
  // The fuzzer takes a slow input for a hang, so the search is shorter than that of `check`.
  const ShrinkPlan plan{.fails = fails_alike,
                        .annotations = property.demand.annotations,
                        .attempts = 2000,
                        .patience = 200};
  input->c = shrink(input->c, plan).smallest;
  return fmt::format("{}: {}\n{}", property.id, verdict.reason(), input->text());
}

std::string mutate_theorem_case(std::string_view bytes, std::size_t max_bytes, std::uint64_t seed) {
  Rng rng(seed);
  std::optional<TheoremCase> input = read_theorem_case(bytes);
  if (!input || input->theorem->property->demand.program != nullptr || rng.percent(15)) {
    const Theorem& theorem = rng.pick(fuzzed_theorems());
    input = {&theorem, theorem.generator.generate(rng, 0)};
  } else {
    input->c = mutant_of(rng, input->c);
  }
  const std::string text = input->text();
  return text.size() <= max_bytes ? text : std::string(bytes.substr(0, max_bytes));
}

}  // namespace imp
