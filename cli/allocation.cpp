// Linking mimalloc replaces the allocator. Its `new` aborts where memory runs out, and ours throws,
// so that a command can still say so and void its old reports.
#ifdef IMPCHECK_MIMALLOC

#include <cstddef>
#include <new>

#include <mimalloc.h>

// NOLINTBEGIN(misc-new-delete-overloads,cert-dcl54-cpp): mimalloc's `delete` matches these
void* operator new(std::size_t bytes) {
  if (void* const block = mi_malloc(bytes)) return block;
  throw std::bad_alloc();
}

void* operator new[](std::size_t bytes) { return operator new(bytes); }
// NOLINTEND(misc-new-delete-overloads,cert-dcl54-cpp)

#endif
