#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "generators/constructs.hpp"
#include "generators/rng.hpp"

namespace imp {

/// How a case's run should end.
enum class ExpectedOutcome : std::uint8_t {
  terminates,
  diverges,
  goes_wrong,
  does_not_go_wrong,
  mostly_terminates,  // A few go wrong. Each of those needs a process of its own.
  any,
};

enum class Scale : std::uint8_t {
  tiny,    // A few statements and turns, for properties that build formulas.
  medium,  // For those that keep every state.
  full,    // A long tail of sizes and turns.
};

enum class Shape : std::uint8_t { any, has_loop, loop_free };

enum class Annotations : std::uint8_t {
  none,
  arbitrary,  // Any well-formed ones, for the syntax.
  valid,      // The conditions are valid, and the store satisfies the precondition.
  total,      // Likewise, with variants.
  broken,     // The run from the store breaks the triple, though few conditions are invalid.
  mixed,      // Valid or broken.
};

enum class TextKind : std::uint8_t { program, near_miss, anything };

constexpr std::string_view name(TextKind kind) {
  switch (kind) {
    case TextKind::program: return "a program";
    case TextKind::near_miss: return "a near miss";
    case TextKind::anything: return "anything";
  }
  return {};
}

struct Dialect;

/// The cases that a property needs. Generators aim at these; the property checks its own premises.
struct GeneratorParameters {
  ExpectedOutcome outcome = ExpectedOutcome::any;
  Scale scale = Scale::full;
  Shape shape = Shape::any;
  Annotations annotations = Annotations::none;
  bool other = false;
  bool live = false;
  bool ranges = false;
  bool context = false;
  bool choice = false;
  bool idioms = false;  // Most programs are made of what an optimiser or an analyser looks for.
  bool forms =
      false;  // For a production compiler: with forms, and many loops that have closed ones.
  std::uint64_t turns = 0;  // If set, a few programs are one loop of up to so many turns.
  std::size_t limit =
      0;  // If set, a few have more than 256 of something, and fewer still more than this.
  /// The property makes up its own program, and the case only seeds that.
  bool is_seed_only = false;
  Constructs without = {};
  std::size_t size = 0;               // The number of nodes to aim at, in the place of the scale's.
  bool (*holds_in)(Model) = nullptr;  // Null for every model.
  /// The theorem is about this one program, so only stores are generated.
  const Program& (*program)() = nullptr;
  std::optional<TextKind> text = {};  // For a parser.
  const Dialect* dialect = nullptr;   // Of that text. Null for that of our own reader.
};

enum class Generation : std::uint8_t { guided, uniform };
constexpr std::string_view name(Generation generation) {
  switch (generation) {
    case Generation::guided: return "guided";
    case Generation::uniform: return "uniform";
  }
  return {};
}

/// The cases that the user allows. A part of the model that is not fixed varies from case to case.
struct Constraints {
  std::optional<Ints> ints = {};
  std::optional<Unset> unset = {};
  std::optional<Division> division = {};
  Constructs allowed = Constructs::all();
  Generation generation = Generation::guided;
  std::optional<std::size_t> exhaustive_size = {};  // Every program up to this size, in its place.
  std::span<const Program> given = {};  // If any, only stores and other inputs are generated.
  std::size_t size = 0;  // If set, the most nodes. A program then has over half as many.

  static constexpr std::size_t kMaxSize = 100'000;

  void fix(Model model) {
    ints = model.ints;
    unset = model.unset;
    division = model.division;
  }
  /// With the default for each part that is not fixed.
  [[nodiscard]] Model model() const {
    return {ints.value_or(Ints::z), unset.value_or(Unset::zero),
            division.value_or(Division::floor)};
  }
};

}  // namespace imp
