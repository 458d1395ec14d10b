#include <algorithm>
#include <fstream>
#include <iostream>
#include <optional>
#include <string>
#include <utility>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "properties/toolchain.hpp"
#include "src/logic/prover.hpp"
#include "src/support/error.hpp"
#include "tests/logic/cases.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

bool lies_within(const std::optional<Ranges>& inner, const std::optional<Ranges>& outer) {
  if (!inner || !outer) return !inner;
  return std::ranges::equal(*inner, *outer, &Interval::within);
}

Ranges exactly_these(const Json& store, const Names& names) {
  Json ranges = Json::object();
  for (const auto& [name, value] : store.items()) ranges[name] = Json::array({value, value});
  return read_ranges(ranges, names);
}

/// An end of the range or a value near one.
Int draw_member(Rng& rng, const Interval& range) {
  const Bound& end = rng.coin() ? range.low : range.high;
  const Bound near = Bound(end.is_finite() ? end.value() : Int()) + Int(rng.between(-9, 9));
  return std::clamp(near, range.low, range.high).value();
}

/// Gives the number of runs that ended.
std::size_t expect_runs_to_end_within(const std::optional<Ranges>& end, const Program& program,
                                      const Ranges& start) {
  Rng rng(1);
  std::size_t ended = 0;
  for (int i = 0; i < 20; ++i) {
    Store store(start.size(), Unset::zero);
    for (const Var x : store.all()) store.set(x, draw_member(rng, start[index(x)]));
    const Run run = reference_run({{}, {.steps = 5000, .bits = 4096}}, program.body(), store);
    if (!run.terminates()) continue;
    ++ended;
    EXPECT_TRUE(lies_within(exactly_these(to_json(run.store, program.names), program.names), end))
        << to_line(program) << " from " << show(store, program.names);
  }
  return ended;
}

struct Precision {
  std::size_t runs = 0;
  std::size_t vectors = 0;
  std::size_t wider = 0;    // In some variable.
  std::size_t tighter = 0;  // In some variable, and wider in none.
};

void compare_with_vector(const Json& vector, Model model, Precision& precision) {
  const std::string text = vector["text"];
  const Program program = parse(text);
  const Names& names = program.names;
  const Ranges start = vector.contains("start_ranges") ? read_ranges(vector["start_ranges"], names)
                                                       : exactly_these(vector["store"], names);
  const std::optional<Ranges> ours = Toolchain().analyze(model, program, start);
  std::optional<Ranges> theirs;
  if (!vector["ranges"].is_null()) theirs = read_ranges(vector["ranges"], names);
  precision.runs += expect_runs_to_end_within(ours, program, start);
  ++precision.vectors;
  if (!lies_within(ours, theirs)) {
    ++precision.wider;
    std::cout << "wider: " << text << '\n';
  } else if (ours != theirs) {
    ++precision.tighter;
  }
}

TEST(Analyser, IsSoundAndNoWiderThanTheVerifiedAnalysers) {
  Precision precision;
  for (const auto& [file, unset] :
       {std::pair{"leroy19.jsonl", Unset::zero}, std::pair{"bertot.jsonl", Unset::error}}) {
    std::ifstream in(project_file("corpus/vectors") / file);
    for (std::string line; std::getline(in, line);) {
      const Json vector = parse_json(line);
      if (vector.contains("ranges")) compare_with_vector(vector, {.unset = unset}, precision);
    }
  }
  std::cout << "of " << precision.vectors << " vectors, tighter on " << precision.tighter
            << " and wider on " << precision.wider << '\n';
  EXPECT_EQ(precision.vectors, 300U);
  EXPECT_GT(precision.runs, 4000U);
  EXPECT_LE(precision.wider * 100, precision.vectors);
}

template <Domain D>
void expect_provable_annotations(Strategy strategy) {
  const Toolchain tools;
  std::size_t valid = 0;
  std::size_t unknown = 0;
  for (const Case& c : generated_cases({.scale = Scale::tiny, .ranges = true}, 60)) {
    Program annotated = tools.analyser<D>(c.model, strategy)
                            .annotate(c.program, c.ranges, Annotation::every_point)
                            .annotated;
    Prover prover(c.model, annotated.names, Effort::quick);
    for (const Obligation& obligation :
         ObligationGenerator().obligations(annotated, c.model, Correctness::partial)) {
      if (obligation.kind == ObligationKind::safety) continue;
      const Validity validity = prover.prove(obligation.formula).validity;
      ASSERT_NE(validity, Validity::invalid) << to_flags(c.model) << '\n' << to_text(annotated);
      ++(validity == Validity::valid ? valid : unknown);
    }
  }
  EXPECT_GT(valid, 20 * unknown);
}

TEST(Analyser, AnnotatesProvablyWithIntervals) {
  expect_provable_annotations<Intervals>(Strategy::widen_narrow);
}

TEST(Analyser, AnnotatesProvablyInBertotsThreeStages) {
  expect_provable_annotations<Intervals>(Strategy::bertot);
}

TEST(Analyser, AnnotatesProvablyWithSigns) {
  expect_provable_annotations<Signs>(Strategy::widen_narrow);
}

TEST(Analyser, RefusesRangesOfAnotherShape) {
  for (const char* text :
       {"[]", R"({"x": 1})", R"({"x": [1]})", R"({"x": [1, 2, 3]})", R"({"x": {"a": 1, "b": 2}})"})
    EXPECT_THROW(read_ranges(Json::parse(text), Names::standard(1)), InputError) << text;
}

TEST(Analyser, ReadsRangesOffAPrecondition) {
  const Program program = parse("{ 0 < x and x <= y and not (y > 9 or z / 0 = 1) } skip");
  const Ranges ranges = Toolchain().analyser<Intervals>({}).ranges_of(program.pre(), 3);
  EXPECT_EQ(show(ranges, program.names), "{x in 1..9, y in 1..9}");
}

}  // namespace
}  // namespace imp
