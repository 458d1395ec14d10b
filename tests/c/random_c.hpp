#pragma once

// Random C with every form that the reader accepts. It is only text: a compiler says what it means.

#include <cstdint>
#include <string>

namespace imp {

/// A file whose last function is `int PREFIXf(int a, int b, char **unused)`. Every name at its top
/// level begins with the prefix. It ends, and with -fwrapv its only undefined behaviour is a
/// variable that two operands change or use in no fixed order.
std::string random_c(std::uint64_t seed, const std::string& prefix);

}  // namespace imp
