// Asking someone else's compiler, optimiser or analyser is slow, and running its answer is not.
#pragma once

#include <optional>

#include "generators/case.hpp"
#include "generators/constructs.hpp"
#include "properties/property.hpp"

namespace imp {

/// What an outside implementation said of one case.
struct OutsideAnswer {
  std::optional<Code> code;
  Names code_names;
  std::optional<Program> optimised;
  bool is_analysed = false;
  std::optional<Ranges> ranges;  // Nothing if the end cannot be reached.
};

/// `check`, which asks the implementation once, and where the case's own store shows nothing tries
/// the same answer on others. They depend on the case alone, and keep to `allowed`. The verdict has
/// the store that fails, and the answer's features.
Verdict check_on_many_stores(const Check& check, const Toolchain& tools, const Case& c,
                             Constructs allowed);

}  // namespace imp
