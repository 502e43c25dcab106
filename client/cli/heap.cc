#include "client/cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

namespace saddle::cli {

void KeepOneHeap() {
#ifdef __GLIBC__
  // Only the pages that are used take any memory.
  constexpr size_t kBytes = size_t{2} << 30;
  constexpr uintptr_t kHugePage = 2 << 20;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  char* block = static_cast<char*>(std::malloc(kBytes));
  if (block == nullptr) return;
  const size_t skipped =
      kHugePage - reinterpret_cast<uintptr_t>(block) % kHugePage;
  madvise(block + skipped, kBytes - kHugePage, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace saddle::cli
