// Compiled once for each target, which IMPCHECK_FUZZ_TARGET names.

#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "fuzz/targets/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const imp::Oracle oracle = imp::find_oracle(IMPCHECK_FUZZ_TARGET);
  if (size > imp::kMaxFuzzBytes) return -1;
  const imp::FuzzFinding finding =
      oracle(imp::fuzzed_toolchain(), {std::bit_cast<const char*>(data), size});
  if (!finding) return 0;
  std::fprintf(stderr, "finding: %s\n", finding->c_str());
  std::abort();
}
