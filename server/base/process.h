// What both programs ask of the operating system and the C library.
#ifndef SERVER_BASE_PROCESS_H_
#define SERVER_BASE_PROCESS_H_

#include <cstdint>
#include <optional>

namespace saddle::server {

// The first call of main(). It quiets the libraries' logs, and has the program
// end with a message and the status 1 if it runs out of memory or threads in a
// place that cannot report it. `name` must be static.
void PrepareProcess(const char* name);

// The smaller of `ulimit -v` and `ulimit -d`, in bytes, if either is set.
std::optional<int64_t> AddressSpaceLimit();

// For a server. By default the C library gives a small solve's memory back to
// the system, and takes it again for the next. That costs more than the solve.
void KeepSomeFreedMemory();

// For a short-lived program. All threads share one heap of huge pages that
// never shrinks, which saves most of the page faults of a large solve.
void KeepOneHeap();

}  // namespace saddle::server

#endif  // SERVER_BASE_PROCESS_H_
