#include "server/sessions/work.h"

#include <utility>

#include "common/api/reasons.h"
#include "core/base/status.h"

namespace saddle::server {

Work::Work(Resources& resources, std::string caller,
           const std::atomic<bool>& cancelled, std::string address)
    : resources_(resources),
      origin_{std::move(caller), std::move(address)},
      cancelled_(cancelled),
      scope_([this] { return Poll(); }) {}

absl::Status Work::Reserve(double bytes) {
  // Small amounts are covered by the limit on calls.
  if (bytes < (128 << 10)) return absl::OkStatus();
  int64_t held = 0;
  for (const Quota::Share& share : memory_) held += *share;
  ASSIGN_OR_RETURN(auto share,
                   resources_.memory.Take(caller(), Megabytes(bytes), held));
  memory_.push_back(std::move(share));
  return absl::OkStatus();
}

void Work::Compute() {
  if (!turn_) turn_.emplace(resources_.cores);
}

void Work::Rest() { turn_.reset(); }

absl::Status Work::Poll() {
  if (cancelled_) return absl::CancelledError("the call was cancelled");
  if (!turn_) return absl::OkStatus();
  turn_->GiveWay();
  const double limit = resources_.limits.max_call_seconds;
  if (turn_->used() <= limit) return absl::OkStatus();
  return WithReason(reason::kTooLarge,
                    absl::ResourceExhaustedError(absl::StrCat(
                        "the call has computed for the limit of ", limit,
                        " seconds. Ask for less, or have the operator raise "
                        "--max-call-seconds.")));
}

}  // namespace saddle::server
