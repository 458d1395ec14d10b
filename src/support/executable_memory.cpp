#include "src/support/executable_memory.hpp"

#include <algorithm>

#include <sys/mman.h>

namespace imp {

std::optional<ExecutableMemory> ExecutableMemory::holding(std::span<const std::uint8_t> code) {
  void* const pages =
      mmap(nullptr, code.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) return std::nullopt;
  ExecutableMemory memory(static_cast<std::uint8_t*>(pages), code.size());
  std::ranges::copy(code, memory.pages_.get());
  if (mprotect(pages, code.size(), PROT_READ | PROT_EXEC) != 0) return std::nullopt;
  return memory;
}

void ExecutableMemory::Unmap::operator()(std::uint8_t* pages) const { munmap(pages, size); }

}  // namespace imp
