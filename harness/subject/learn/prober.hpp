#pragma once

#include <cstdint>

#include "harness/subject/learn/example.hpp"
#include "harness/subject/learn/trials.hpp"
#include "harness/subject/outside.hpp"

namespace imp {

/// Whether the user has named the syntax, or each construct's spelling is to be found.
enum class Spellings : std::uint8_t { given, sought };

/// Tries each construct, and gives those that the interpreter lacks. `findings` learns of those,
/// and of each probe that failed: a construct that is accepted and got wrong is a fault.
Constructs probe_constructs(Trials& trials, const Examples& examples, Spellings spellings,
                            Notation& notation, Probes& findings);

}  // namespace imp
