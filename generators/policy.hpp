#pragma once

// The distributions that decide what kind of case is made. A weight counts against the others of
// its list, and a chance is in percent. The choices within one theme, statement or idiom stand
// where they are drawn.

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "generators/parameters.hpp"

namespace imp {

/// What a case puts its weight on. Each is something that an even mix would almost never do.
enum class Theme : std::uint8_t {
  plain,
  edges,
  chains,
  nests,
  long_loops,
  large_bodies,
  deep_expressions,
  many_variables,
  idioms
};

enum class Move : std::uint8_t {
  assign,
  accumulate,
  echo,
  chain,
  conditional,
  loop,
  skip,
  assert_,
  idiom,
  repeat
};

namespace policy {

template <class Option, std::size_t kCount>
using Weights = std::array<std::pair<Option, int>, kCount>;

struct Between {
  std::size_t least;
  std::size_t greatest;

  std::size_t uniform(Rng& rng) const { return least + rng.below(greatest - least + 1); }
  std::size_t long_tailed(Rng& rng) const { return rng.long_tailed(least, greatest); }
};

/// Something that only some cases have at all, and those with a chance of its own.
struct InSomeCases {
  std::size_t cases;
  std::size_t chance;

  std::size_t draw(Rng& rng) const { return rng.percent(cases) ? chance : 0; }
};

// The case as a whole.

/// The papers' own model gets the most cases, and the checks on words the next most.
inline std::size_t model_weight(Model model) {
  std::size_t weight = model.width() == 64 ? 2 : 1;
  if (!model.is_bounded()) weight = model.ints == Ints::z ? 18 : 3;
  return weight * (model.unset == Unset::zero ? 5 : 1);
}

constexpr Weights<ExpectedOutcome, 3> kAnyOutcome = {{{ExpectedOutcome::terminates, 80},
                                                      {ExpectedOutcome::diverges, 8},
                                                      {ExpectedOutcome::goes_wrong, 12}}};
constexpr Weights<ExpectedOutcome, 2> kSafeOutcome = {
    {{ExpectedOutcome::terminates, 85}, {ExpectedOutcome::diverges, 15}}};

constexpr Weights<Theme, 4> kTinyThemes = {
    {{Theme::plain, 70}, {Theme::edges, 14}, {Theme::chains, 8}, {Theme::nests, 8}}};
constexpr Weights<Theme, 9> kMediumThemes = {{{Theme::plain, 500},
                                              {Theme::idioms, 120},
                                              {Theme::edges, 160},
                                              {Theme::chains, 110},
                                              {Theme::nests, 80},
                                              {Theme::long_loops, 5},
                                              {Theme::large_bodies, 3},
                                              {Theme::deep_expressions, 20},
                                              {Theme::many_variables, 2}}};
constexpr Weights<Theme, 9> kFullThemes = {{{Theme::plain, 314},
                                            {Theme::idioms, 250},
                                            {Theme::edges, 170},
                                            {Theme::chains, 110},
                                            {Theme::nests, 80},
                                            {Theme::long_loops, 25},
                                            {Theme::large_bodies, 21},
                                            {Theme::deep_expressions, 22},
                                            {Theme::many_variables, 8}}};

// Sizes, in nodes, turns, levels and variables.
constexpr Between kTinySize = {2, 23};
constexpr std::size_t kSmallSizeChance = 20;
constexpr Between kSmallSize = {2, 11};
constexpr Between kMediumSize = {10, 40};
constexpr Between kFullSize = {10, 64};
constexpr Between kMediumIdiomSize = {12, 40};
constexpr Between kFullIdiomSize = {12, 96};
constexpr Between kMediumLargeSize = {140, 300};
constexpr Between kFullLargeSize = {140, 1100};
constexpr Between kMediumLongTurns = {64, 520};
constexpr Between kFullLongTurns = {64, 4200};
constexpr Between kDeepExpressions = {4, 40};
constexpr Between kManyVariables = {12, 90};
inline constexpr std::array kExpressionDepths = {5, 4, 2};  // The weights of 1, 2 and 3.

// The mix of constructs.

/// Each case multiplies each usual weight by one of these.
constexpr std::array<std::uint8_t, 8> kSwarmFactors = {0, 0, 1, 1, 2, 2, 3, 8};

constexpr std::uint8_t move_weight(Move move) {
  switch (move) {
    case Move::assign: return 8;
    case Move::accumulate: return 5;
    case Move::echo: return 4;
    case Move::conditional: return 6;
    case Move::loop: return 7;
    case Move::repeat: return 3;
    case Move::idiom:
    case Move::chain:
    case Move::skip:
    case Move::assert_: return 1;
  }
  return 0;
}

constexpr std::uint8_t operator_weight(Arithmetic op) {
  switch (op) {
    case Arithmetic::add:
    case Arithmetic::sub: return 5;
    case Arithmetic::mul: return 3;
    case Arithmetic::div:
    case Arithmetic::mod: return 2;
  }
  no_such_case();
}

constexpr std::uint8_t operator_weight(Relation op) {
  switch (op) {
    case Relation::eq:
    case Relation::lt:
    case Relation::le: return 3;
    case Relation::ne:
    case Relation::gt:
    case Relation::ge: return 2;
  }
  no_such_case();
}

constexpr Between kLiteralLeaves = {15, 59};
constexpr Between kCompoundTests = {20, 64};
constexpr InSomeCases kGroups = {25, 25};
constexpr InSomeCases kIdioms = {30, 12};
constexpr std::size_t kLongNamesChance = 3;
constexpr std::size_t kWatchersChance = 20;
constexpr std::size_t kAnalysedWatchersChance = 70;

// Values.
constexpr std::array<std::int64_t, 32> kSmallValues = {0, 0,  0,  0,  1,  1,  1,  1,  1,  2, 2,
                                                       2, 2,  3,  3,  3,  4,  4,  5,  6,  7, 8,
                                                       9, 10, -1, -1, -1, -2, -2, -3, -4, -7};
constexpr InSomeCases kEdgeValues = {15, 6};
constexpr std::array<unsigned, 16> kEdgeExponents = {7,  8,  15, 16, 30, 31, 31, 32,
                                                     32, 53, 62, 62, 63, 63, 64, 64};

// What a production compiler is given.
constexpr std::size_t kChainChance = 30;
constexpr std::size_t kCountedLoopChance = 80;  // Of the closed forms that are no chain.
constexpr std::size_t kOwnWidthChance = 80;  // Otherwise they reach the edges of a narrower word.
constexpr std::size_t kCasesForALongLoop = 256;
constexpr std::uint64_t kCheapTurns = 1U << 22U;
constexpr std::size_t kLongLoopsForALongest = 64;  // Those take seconds.
constexpr std::size_t kConstantStartsChance = 20;
constexpr std::size_t kPlainChance = 45;
constexpr std::size_t kTypedVariablesChance = 65;
constexpr std::size_t kNodeFormsChance = 75;
constexpr std::size_t kEachFormChance = 40;
constexpr std::size_t kEachStorageChance = 15;
/// In the order of `IntegerType`. Most faults in conversions are in the narrow ones.
inline constexpr std::array kIntegerTypes = {0, 4, 4, 3, 3, 1, 3, 1, 1, 1, 1};

// Programs past a limit.
constexpr std::uint64_t kCasesForAnOversized = 160;
constexpr std::size_t kOversizedForAHuge = 64;  // Past 2^16, where a property can take that.

// Learning from answers.
constexpr std::uint64_t kCasesForAChild = 2;
constexpr std::size_t kChildrenForAnEdit = 3;  // The others get hazards.
constexpr std::size_t kNodesForAHazard = 14;   // A large parent has room for several, far apart.
constexpr std::size_t kFirstHazards = 45;      // Among so many, the kinds are about even.
constexpr std::size_t kLargestParent = 120;    // Any large program draws some rare answer.
constexpr std::size_t kPruneChance = 40;
constexpr Between kPadding = {16, 140};  // Operators, to pass the window that a pass looks through.

/// A change to conditionals and loops has many side conditions, and a rule of algebra has few.
constexpr std::uint64_t commonness(std::uint64_t sightings, bool changes_control) {
  return (sightings + 1) * (changes_control ? 1 : 6);
}

/// The next child goes to the kept case for which this is least. A small one is cheaper to try all
/// hazards on, and what it showed is likelier to come from one transformation.
constexpr std::uint64_t price_of_a_child(std::uint64_t commonness, std::size_t nodes,
                                         std::size_t children) {
  return commonness * (nodes + 20) * (children + 2);
}

// Inputs.
constexpr std::size_t kStraddlingRangesChance = 30;
constexpr std::size_t kOtherStores = 7;

/// No variable, one, some or all. A wrong rewrite shows only in what is live.
inline constexpr std::array kLiveSets = {8, 50, 32, 10};
inline constexpr std::array kOptimisersLiveSets = {2, 14, 24, 60};

}  // namespace policy
}  // namespace imp
