#ifndef CORE_ENGINES_TIMED_H_
#define CORE_ENGINES_TIMED_H_

#include <chrono>
#include <utility>

#include "saddle/interrupt.h"

namespace saddle {

// Adds the time that it lives to `elapsed`, less any pauses that the caller's
// InterruptScope makes, and interrupts the work at `limit`.
class Timed {
 public:
  using Clock = std::chrono::steady_clock;

  // `since` is when the last such work ended.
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
  // A longer break is taken for a wait, and not counted.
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
