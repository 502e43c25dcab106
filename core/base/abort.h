// How deep loops give up. Inside core an interruption unwinds as an exception,
// so that kernels need no error plumbing. None crosses the public interface:
// each entry point runs under Guarded().
#ifndef CORE_BASE_ABORT_H_
#define CORE_BASE_ABORT_H_

#include <new>
#include <utility>

#include "absl/status/status.h"
#include "core/base/work.h"

namespace saddle {

struct Abort {
  absl::Status status;
  // Whether the caller asked to stop. If not, the work itself has failed.
  bool interruption = false;
};

// Throws Abort if the thread's InterruptScope says to stop.
void CheckInterrupt();

// Checks an invariant of our own code, and never a user's input. A broken
// invariant ends the call with INTERNAL, and not the process, which may be
// serving others.
#define SADDLE_ASSERT(condition) \
  ((condition) ? void() : ::saddle::FailAssertion(#condition))
[[noreturn]] void FailAssertion(const char* condition);

// Counts work, and calls CheckInterrupt() about once in every 100,000 units.
class WorkMeter {
 public:
  void Add(size_t work) {
    work_ += work;
    if (work_ < 100'000) return;
    CountWork(static_cast<double>(std::exchange(work_, 0)));
    CheckInterrupt();
  }

 private:
  size_t work_ = 0;
};

// Runs `body` and returns its result. If it throws Abort or runs out of memory,
// returns that as an error status instead.
template <class Body>
auto Guarded(Body&& body) -> decltype(body()) {
  try {
    return std::forward<Body>(body)();
  } catch (const Abort& abort) {
    return abort.status;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(
        "out of memory. Use a smaller game or a larger machine.");
  }
}

}  // namespace saddle

#endif  // CORE_BASE_ABORT_H_
