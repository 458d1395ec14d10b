#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "src/absint/analyser.hpp"
#include "src/core/program.hpp"

namespace imp {

enum class Annotation : std::uint8_t {
  /// Replaces the annotations: the start and end, each invariant, and an `assert` before each
  /// other statement, which in dead code is `assert false`. Where that would be too long (see
  /// `kMaxFacts`), only loops and dead code are annotated.
  every_point,
  /// Keeps the annotations, and adds to each what the analysis knows there.
  strengthen,
};

/// Points times variables, up to which an annotated program states everything everywhere.
constexpr std::size_t kMaxFacts = 200'000;

struct Analysis {
  std::optional<Ranges> end;  // Nothing where the end cannot be reached.
  Program annotated;
  std::vector<NodeId> dead;  // The first statement of each stretch of dead code in the source.
};

template <Domain D>
struct AnalyserFor {
  const Analyser<D>& analyser;
  const D& domain;
  Model model;
  Strategy strategy = Strategy::widen_narrow;

  [[nodiscard]] std::optional<Ranges> end_ranges(Com c, const Ranges& start) const;
  [[nodiscard]] Analysis annotate(const Program& program, const Ranges& start,
                                  Annotation annotation) const;
  /// Ranges for the stores that satisfy `p`.
  [[nodiscard]] Ranges ranges_of(Bexp p, std::size_t variables) const;
};

}  // namespace imp
