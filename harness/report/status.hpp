#pragma once

// What a pass means. docs/ci.md says the same in words.

#include "harness/report/report.hpp"

namespace imp {

/// Nothing passes without these, unless the user leaves them out.
constexpr Constructs kCoreConstructs = {Construct::add, Construct::sub, Construct::if_,
                                        Construct::while_};

/// The constructs whose cases were nearly all declined or over budget, in a number that is no
/// accident.
Constructs withheld_constructs(const Ledger& ledger);

/// Sets the status and the reason of `result`, from nothing but its other fields. No other code
/// gives a pass.
void judge(PropertyResult& result, Programs programs);

}  // namespace imp
