#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/check/case_source.hpp"
#include "properties/saved_case.hpp"

namespace imp {

/// `fields` are those after the model, with `// ` before each but the first.
inline std::string saved_text(const std::string& fields, const std::string& program) {
  return "// impcheck case, format 1\n// property: compiler.terminating\n"
         "// model: --ints checked32 --unset zero --division trunc\n// " +
         fields + "\n" + program + "\n// end of case\n";
}

inline Case saved(const std::string& fields, const std::string& program) {
  return read_saved_case({"case.imp", saved_text(fields, program)}).c;
}

/// As a production compiler is given them.
inline std::vector<Case> compiler_cases(Model model, std::uint64_t count) {
  Constraints constraints;
  constraints.fix(model);
  constraints.allowed =
      constraints.allowed - Constructs{Construct::assert_, Construct::unfit, Construct::groups};
  const CaseGenerator generator(
      constraints, {.outcome = ExpectedOutcome::terminates, .idioms = true, .forms = true});
  std::vector<Case> cases;
  cases.reserve(count);
  for (std::uint64_t i = 0; i < count; ++i)
    cases.push_back(case_of(generator, *find_property("compiler.terminating"), 1, i));
  return cases;
}

}  // namespace imp
