#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "generators/generate.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {

/// Each kind of integer with each division.
inline std::vector<Model> arithmetic_models() {
  std::vector<Model> models;
  for (std::size_t ints = 0; ints < kEvery<Ints>.size(); ++ints) {
    for (const Division division : {Division::floor, Division::trunc, Division::euclid})
      models.push_back({.ints = Ints(ints), .division = division});
  }
  return models;
}

/// Seeded cases, spread over all models.
inline std::vector<Case> generated_cases(const GeneratorParameters& parameters,
                                         std::uint64_t count) {
  const CaseGenerator generator(Constraints(), parameters);
  std::vector<Case> cases;
  for (std::uint64_t i = 0; i < count; ++i) {
    Rng rng = Rng::for_case(1, "logic", i);
    cases.push_back(generator.generate(rng, i));
  }
  return cases;
}

inline std::string case_text(const Case& c) {
  return to_flags(c.model) + "\n" + to_line(c.program) + "\nfrom " + show(c.store, c.names());
}

}  // namespace imp
