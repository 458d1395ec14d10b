#pragma once

#include <iosfwd>

#include <rapidcheck/Gen.h>

#include "generators/generate.hpp"

namespace imp {

/// The cases of `generator` as a RapidCheck generator, which shrinks by the steps of `Shrinks`.
rc::Gen<Case> arbitrary_case(CaseGenerator generator);

/// How RapidCheck prints a case.
void showValue(const Case& c, std::ostream& out);  // NOLINT(readability-identifier-naming)

}  // namespace imp
