#pragma once

// What the properties of `equiv` share: two programs, and their plain runs.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "properties/verdict.hpp"
#include "verifier/equiv.hpp"
#include "verifier/program_pair.hpp"

namespace imp {

/// The texts of two programs.
using Twins = std::array<std::string_view, 2>;

/// Whether two runs can be told apart, if they were followed far enough to say.
std::optional<bool> can_be_told_apart(const plain::Trace& a, const plain::Trace& b,
                                      const VarSet& observed);

/// Whether a result claims that these two runs agree.
bool covers(const Equivalence& result, const plain::Trace& a, const plain::Trace& b);
/// Whether a pass without a proof counts its runs and its turns as they were.
bool says_what_it_rests_on(const Equivalence& result);

/// Two programs as the oracle reads them: over the pair's variables, but from their own trees.
class PlainPair {
 public:
  PlainPair(Model model, const std::array<Program, 2>& sources, const Names& names);

  [[nodiscard]] bool admits(const plain::Values& start) const;
  [[nodiscard]] plain::Trace run(std::size_t side, plain::Values start,
                                 std::uint64_t max_steps = 1000) const;
  [[nodiscard]] Verdict fails(std::string_view how, const plain::Values& start) const;
  /// That the example of a difference is one.
  [[nodiscard]] Verdict really_differ(const Equivalence& result, const VarSet& observed) const;

 private:
  Model model_;
  std::array<Program, 2> programs_;
};

/// The case's program and a near miss of it, or two programs of short loops.
std::array<Program, 2> draw_pair(Rng& rng, const Case& c);

/// Such a pair, and a store for both.
struct DrawnPair {
  DrawnPair(Rng& rng, const Case& c);

  std::array<Program, 2> sources;
  ProgramPair pair;
  PlainPair oracle;
  plain::Values start;
};

/// All but one or none of these variables.
VarSet most_of(Rng& rng, Variables variables);

}  // namespace imp
