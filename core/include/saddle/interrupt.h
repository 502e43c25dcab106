// Cancellation of long work.
#ifndef SADDLE_INTERRUPT_H_
#define SADDLE_INTERRUPT_H_

#include <functional>

#include "absl/status/status.h"

namespace saddle {

// While a scope lives, Saddle's functions on this thread call `poll` many times
// a second, and return its status as soon as that is not OK. `poll` must be
// cheap. It may block, to pause the work. The innermost scope is the one asked.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<absl::Status()> poll);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  // Calls the `poll` of the scope around this one and returns its status, or OK
  // if there is no such scope.
  absl::Status PollOuter() const;

  // Calls the `poll` of this thread's innermost scope and returns its status,
  // or OK if there is no scope.
  static absl::Status Poll();

 private:
  std::function<absl::Status()> poll_;
  const InterruptScope* outer_;
};

}  // namespace saddle

#endif  // SADDLE_INTERRUPT_H_
