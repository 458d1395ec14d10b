// Linked into the theorems' target, so that the fuzzer changes trees and not bytes.

#include <algorithm>
#include <bit>
#include <cstdint>

#include "fuzz/targets/target.hpp"

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  char* const bytes = std::bit_cast<char*>(data);
  const std::string text =
      imp::mutate_theorem_case({bytes, size}, std::min(max_size, imp::kMaxFuzzBytes), seed);
  std::ranges::copy(text, bytes);
  return text.size();
}
