// What saddle and saddled both ask of the operating system and the C library.
#ifndef SERVER_BASE_PROCESS_H_
#define SERVER_BASE_PROCESS_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace saddle::server {

// The first call of main(). It quiets the libraries' logs, and has the program
// end with a message and the status 1 if it runs out of memory or threads in a
// place that cannot report it. `name` must be static.
void PrepareProcess(const char* name);

// Returns the smaller of `ulimit -v` and `ulimit -d`, in bytes, or nothing if
// neither is set.
std::optional<int64_t> AddressSpaceLimit();

// Returns whether AddressSpaceLimit() leaves room for the stacks of a server's
// first threads. gRPC says nothing if it cannot start one of its own, and its
// calls then never end.
bool HasRoomForThreads();

// Makes malloc keep some freed memory, which suits a server. By default the C
// library gives a small solve's memory back to the system, and takes it again
// for the next. That costs more than the solve.
void KeepSomeFreedMemory();

// Makes all threads share one heap of huge pages that never shrinks, which
// suits a short-lived program. It saves most of the page faults of a large
// solve.
void KeepOneHeap();

// While this lives, `top -H` and debuggers show the thread under the first 15
// characters of `name`.
class ThreadName {
 public:
  explicit ThreadName(const std::string& name);
  ThreadName(const ThreadName&) = delete;
  ThreadName& operator=(const ThreadName&) = delete;
  ~ThreadName();

 private:
  std::array<char, 16> earlier_{};
};

}  // namespace saddle::server

#endif  // SERVER_BASE_PROCESS_H_
