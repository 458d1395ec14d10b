// The theorems' target is built as a user's is.

#include <impcheck/fuzz.hpp>

#include "fuzz/targets/target.hpp"

IMPCHECK_DETAIL_FUZZER(imp::theorem_fuzzer(imp::fuzzed_toolchain()));
