#pragma once

// Between the installed headers' plain data, which never changes, and the flat trees behind them.

#include <impcheck/check.hpp>

#include "generators/case.hpp"
#include "harness/report/report.hpp"
#include "src/syntax/json.hpp"

namespace imp {

impcheck::Integer to_public(const Int& n);
impcheck::Term to_public(Term t, const Names& names);
impcheck::Store to_public(const Store& store, const Names& names);
impcheck::Variables to_public(const VarSet& variables, const Names& names);
impcheck::Ranges to_public(const Ranges& ranges, const Names& names);
impcheck::Case to_public(const Case& c);

impcheck::Outcome to_public(Outcome outcome);
impcheck::Status to_public(Status status);

Stop from_public(impcheck::Outcome outcome);
Int from_public(const impcheck::Integer& n);
Model from_public(impcheck::Model model);
/// As JSON, whose readers then check that it is well formed.
Json from_public(const impcheck::Term& term);
// Both ignore variables that are not in `names`.
Store from_public(const impcheck::Store& store, const Names& names, Unset unset);
Ranges from_public(const impcheck::Ranges& ranges, const Names& names);

}  // namespace imp
