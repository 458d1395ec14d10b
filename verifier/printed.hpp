// What `print` shows is part of what two programs are compared on.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "verifier/passes.hpp"

namespace imp {

/// The values in order. A `print` whose expression goes wrong shows none.
using Printed = std::vector<std::optional<Int>>;

/// What a run prints within the setting's budget.
Printed printed_by(const VerifierPasses& passes, const Setting& setting, Com c, Store store);

/// Whether two runs are known to print different things. One that has not stopped may print more.
bool print_differently(const Printed& a, bool a_has_stopped, const Printed& b, bool b_has_stopped);

/// `1, 2, 3`
std::string show(const Printed& printed);

}  // namespace imp
