#ifndef CORE_ENGINES_TIMED_H_
#define CORE_ENGINES_TIMED_H_

#include <chrono>
#include <utility>

#include "saddle/interrupt.h"

namespace saddle {

// A stopwatch that adds its own lifetime, in seconds, to `elapsed`, and
// interrupts the work when that reaches `limit`. Time for which the caller's
// InterruptScope pauses the work is not counted.
class Timed {
 public:
  using Clock = std::chrono::steady_clock;

  // `since` holds the time at which the last timed work ended, and is kept up
  // to date.
  Timed(double& elapsed, double limit, Clock::time_point& since)
      : elapsed_(elapsed),
        limit_(limit),
        since_(since),
        scope_([this] { return Poll(); }) {
    if (const auto now = Clock::now(); now - since_ > kLongestBreak)
      since_ = now;
  }
  ~Timed() {
    const Clock::time_point now = Clock::now();
    elapsed_ += Seconds(now - std::exchange(since_, now));
  }

 private:
  // A break that is longer than this is assumed to be a wait, and is not
  // counted.
  static constexpr auto kLongestBreak = std::chrono::microseconds(200);

  static double Seconds(Clock::duration duration) {
    return std::chrono::duration<double>(duration).count();
  }

  absl::Status Poll() {
    const Clock::time_point before = Clock::now();
    absl::Status status = scope_.PollOuter();
    const Clock::time_point after = Clock::now();
    const bool paused = after - before > kLongestBreak;
    elapsed_ +=
        Seconds((paused ? before : after) - std::exchange(since_, after));
    return status.ok() && elapsed_ >= limit_
               ? absl::DeadlineExceededError("time limit")
               : status;
  }

  double& elapsed_;
  double limit_;
  Clock::time_point& since_;
  InterruptScope scope_;
};

}  // namespace saddle

#endif  // CORE_ENGINES_TIMED_H_
