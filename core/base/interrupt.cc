#include "saddle/interrupt.h"

#include <string>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {
thread_local const InterruptScope* innermost = nullptr;
}  // namespace

InterruptScope::InterruptScope(std::function<absl::Status()> poll)
    : poll_(std::move(poll)), outer_(std::exchange(innermost, this)) {}

InterruptScope::~InterruptScope() { innermost = outer_; }

absl::Status InterruptScope::PollOuter() const {
  return outer_ == nullptr ? absl::OkStatus() : outer_->poll_();
}

absl::Status InterruptScope::Poll() {
  return innermost == nullptr ? absl::OkStatus() : innermost->poll_();
}

void CheckInterrupt() {
  if (absl::Status status = InterruptScope::Poll(); !status.ok()) {
    throw Abort{std::move(status), /*interruption=*/true};
  }
}

void FailAssertion(const char* condition) {
  throw Abort{absl::InternalError(
      std::string("Saddle has a fault: it expected that ") + condition +
      ". Try another engine, and report the game.")};
}

}  // namespace saddle
