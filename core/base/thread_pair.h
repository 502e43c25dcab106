#ifndef CORE_BASE_THREAD_PAIR_H_
#define CORE_BASE_THREAD_PAIR_H_

#include <atomic>
#include <cstdint>
#include <exception>
#include <thread>

#include "absl/functional/function_ref.h"

namespace saddle {

// Runs two tasks at once, on the calling thread and a helper. A hand-over takes
// well under a microsecond, since the helper spins briefly between tasks.
class ThreadPair {
 public:
  ThreadPair() = default;
  ThreadPair(const ThreadPair&) = delete;
  ThreadPair& operator=(const ThreadPair&) = delete;
  ~ThreadPair();

  void set_enabled(bool enabled) { enabled_ = enabled; }

  // Runs task(0) and task(1), which must not share what they write, and returns
  // when both have ended. An exception from either is thrown here. If the
  // helper has not started by the time task(0) ends, as on a busy machine, the
  // caller runs task(1) too.
  void Run(absl::FunctionRef<void(int)> task);

 private:
  enum State : int { kIdle, kOffered, kTaken, kQuit };

  // Returns whether there is a helper.
  bool StartHelper();
  void Serve();
  // Takes the task back, or waits for the helper to finish it.
  bool Reclaim(std::exception_ptr& error);

  bool enabled_ = true;
  bool tried_ = false;  // To start the helper.
  std::atomic<int> state_ = kIdle;
  std::atomic<bool> give_up_ = false;
  const absl::FunctionRef<void(int)>* task_ = nullptr;
  std::exception_ptr helper_error_;
  int64_t helper_work_ = 0;
  std::thread helper_;
};

}  // namespace saddle

#endif  // CORE_BASE_THREAD_PAIR_H_
