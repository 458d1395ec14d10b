#pragma once

// What the properties of `equiv` share: two programs, and their plain runs.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "properties/verdict.hpp"
#include "verifier/program_pair.hpp"

namespace imp {

/// Whether two runs can be told apart, if they were followed far enough to say.
std::optional<bool> can_be_told_apart(const plain::Trace& a, const plain::Trace& b,
                                      const VarSet& observed);

/// Two programs as the oracle reads them: over the pair's variables, but from their own trees.
class PlainPair {
 public:
  PlainPair(Model model, const std::array<Program, 2>& sources, const Names& names);

  [[nodiscard]] bool admits(const plain::Values& start) const;
  [[nodiscard]] plain::Trace run(std::size_t side, plain::Values start,
                                 std::uint64_t max_steps = 1000) const;
  [[nodiscard]] Verdict fails(std::string_view how, const plain::Values& start) const;

 private:
  Model model_;
  std::array<Program, 2> programs_;
};

/// The case's program and a near miss of it, or two programs of short loops; and a store for both.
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
