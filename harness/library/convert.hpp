#pragma once

// Between the installed headers' plain data, which never changes, and the flat trees behind them.

#include <impcheck/check.hpp>

#include "generators/case.hpp"
#include "harness/library/terms.hpp"
#include "harness/report/report.hpp"

namespace imp {

impcheck::Store to_public(const Store& store, const Names& names);
impcheck::Variables to_public(const VarSet& variables, const Names& names);
impcheck::Ranges to_public(const Ranges& ranges, const Names& names);
impcheck::Case to_public(const Case& c);

impcheck::Outcome to_public(Outcome outcome);
impcheck::Status to_public(Status status);

Stop from_public(impcheck::Outcome outcome);
Model from_public(impcheck::Model model);
// These throw InputError for a malformed program.
Case from_public(impcheck::Model model, const impcheck::Term& program,
                 const impcheck::Store& store);
Case from_public(const impcheck::Case& c);
// Both ignore variables that are not in `names`.
Store from_public(const impcheck::Store& store, const Names& names, Unset unset);
Ranges from_public(const impcheck::Ranges& ranges, const Names& names);

/// `{x = 1, y = 2}`
std::string show(const impcheck::Store& store);

}  // namespace imp
