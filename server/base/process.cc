#include "server/base/process.h"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <system_error>

#include "common/api/protobuf_versions.h"
#include "core/linear/blas.h"

namespace saddle::server {
namespace {

// As it loads, OpenBLAS starts a thread with a buffer of 128 MB for each core
// that it sees. Saddle never uses them, they slow its start, and under `ulimit
// -v` they do not fit. So the process is kept to one core while libraries load.
cpu_set_t allowed_cores;

void NarrowToOneCore() {
  if (sched_getaffinity(0, sizeof(allowed_cores), &allowed_cores) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(std::max(sched_getcpu(), 0), &one);
  sched_setaffinity(0, sizeof(one), &one);
}
[[gnu::section(".preinit_array"),
  gnu::used]] void (*before_libraries)() = NarrowToOneCore;

[[gnu::constructor(101)]] void AfterLibraries() {
  if (CPU_COUNT(&allowed_cores) > 0)
    sched_setaffinity(0, sizeof(allowed_cores), &allowed_cores);
}

const char* program_name = "";
std::terminate_handler usual_ending = nullptr;

[[noreturn]] void EndForLackOf(const char* what) {
  std::fprintf(stderr,
               "%s: out of %s. Raise this process's limits (see ulimit -a), or "
               "use a smaller game.\n",
               program_name, what);
  std::_Exit(1);
}

void OnUncaughtException() {
  try {
    if (const auto error = std::current_exception())
      std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    EndForLackOf("memory");
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::resource_unavailable_try_again)
      EndForLackOf("memory or threads");
    usual_ending();
  } catch (...) {
    usual_ending();
  }
  std::abort();
}

}  // namespace

void PrepareProcess(const char* name) {
  program_name = name;
  usual_ending = std::set_terminate(OnUncaughtException);
  setenv("GRPC_VERBOSITY", "NONE", 0);
  SilenceProtobufLog();
  SetUpBlas();
#ifdef __GLIBC__
  // Each further arena would take 64 MB of the address space.
  if (AddressSpaceLimit()) mallopt(M_ARENA_MAX, 1);
#endif
}

std::optional<int64_t> AddressSpaceLimit() {
  rlim_t least = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      least = std::min(least, limit.rlim_cur);
  }
  if (least > INT64_MAX) return std::nullopt;
  return least;
}

bool HasRoomForThreads() {
  // About sixteen threads start at once, each with the usual stack of 8 MB.
  constexpr size_t kStackBytes = size_t{128} << 20;
  if (!AddressSpaceLimit()) return true;
  void* room = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return room != MAP_FAILED && munmap(room, kStackBytes) == 0;
}

void KeepSomeFreedMemory() {
#ifdef __GLIBC__
  constexpr int kKeptBytes = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, kKeptBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kKeptBytes);
#endif
}

void KeepOneHeap() {
#ifdef __GLIBC__
  // Only the pages that are used take any memory, but all count against a limit
  // on the address space.
  if (AddressSpaceLimit()) return;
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

ThreadName::ThreadName(const std::string& name) {
  prctl(PR_GET_NAME, earlier_.data());
  prctl(PR_SET_NAME, name.c_str());
}

ThreadName::~ThreadName() { prctl(PR_SET_NAME, earlier_.data()); }

}  // namespace saddle::server
