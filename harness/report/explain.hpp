#pragma once

// From a failing case to what the user is shown.

#include <vector>

#include "harness/report/report.hpp"
#include "properties/property.hpp"

namespace imp {

/// The case alone.
Counterexample describe(const Property& property, const Case& c);
/// What each side gave.
std::vector<Account> accounts_of(const Verdict& verdict);
/// The case, what each side gave, and the steps by which it did.
Counterexample explain(const Property& property, const Case& c, const Verdict& verdict);

}  // namespace imp
