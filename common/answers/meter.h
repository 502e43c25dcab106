#ifndef COMMON_ANSWERS_METER_H_
#define COMMON_ANSWERS_METER_H_

#include <functional>
#include <utility>

#include "absl/status/status.h"
#include "core/base/abort.h"

namespace saddle::answers {

// Counts the text that is made for a caller, which can be far longer than the
// game, since one name may be part of many labels. It reserves the memory for
// that text as it grows, and polls for interruption.
class Meter {
 public:
  // `reserve` is given each further number of bytes. Without it there is no
  // limit.
  explicit Meter(std::function<absl::Status(double bytes)> reserve = nullptr)
      : reserve_(std::move(reserve)) {}

  // Counts one more line with so many bytes of text. Throws Abort if the memory
  // is refused or the work is interrupted.
  void Add(size_t bytes) {
    unreserved_ += kCopies * static_cast<double>(bytes + kBytesPerLine);
    if (unreserved_ < kBytesPerPoll) return;
    CheckInterrupt();
    if (absl::Status status = Reserve(std::exchange(unreserved_, 0));
        !status.ok())
      throw Abort{std::move(status)};
  }
  absl::Status Reserve(double bytes) const {
    return reserve_ ? reserve_(bytes) : absl::OkStatus();
  }

 private:
  // A text is held in a buffer that doubles, and is then serialised.
  static constexpr double kCopies = 3;
  // This allows for a line's numbers and punctuation, or for its message.
  static constexpr size_t kBytesPerLine = 48;
  static constexpr double kBytesPerPoll = 1 << 20;

  std::function<absl::Status(double bytes)> reserve_;
  double unreserved_ = 0;
};

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_METER_H_
