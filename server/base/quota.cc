#include "server/base/quota.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/api/reasons.h"

namespace saddle::server {

absl::Status Limit::Check(const char* what, const char* flag, int64_t wanted,
                          int64_t used, int64_t used_by_caller) const {
  if (used + wanted <= total && used_by_caller + wanted <= per_caller)
    return absl::OkStatus();
  const bool hopeless = wanted > std::min(total, per_caller);
  const bool over_total = (hopeless ? 0 : used) + wanted > total;
  const int64_t limit = over_total ? total : per_caller;
  return WithReason(
      hopeless ? reason::kTooLarge : reason::kBusy,
      absl::ResourceExhaustedError(absl::StrCat(
          what, ": this needs ", wanted, ", with ",
          over_total ? used : used_by_caller, " in use and a limit of ", limit,
          over_total ? " in all. " : " for each caller. ",
          hopeless ? "Ask for less" : "Try again later",
          ", or have the operator raise ", flag,
          over_total ? "." : "-per-caller.")));
}

absl::StatusOr<Quota::Share> Quota::Take(const std::string& caller,
                                         int64_t amount) {
  const std::lock_guard lock(mutex_);
  const auto held = by_caller_.find(caller);
  absl::Status status = limit_.Check(
      what_, flag_, amount, used_, held == by_caller_.end() ? 0 : held->second);
  if (!status.ok()) return status;
  return Grant(caller, amount);
}

Quota::Share Quota::Force(const std::string& caller, int64_t amount) {
  const std::lock_guard lock(mutex_);
  return Grant(caller, amount);
}

Quota::Share Quota::Grant(const std::string& caller, int64_t amount) {
  used_ += amount;
  by_caller_[caller] += amount;
  return {new int64_t(amount), [this, caller](const int64_t* held) {
            const std::unique_ptr<const int64_t> owned(held);
            const std::lock_guard lock(mutex_);
            used_ -= *held;
            by_caller_[caller] -= *held;
            if (by_caller_[caller] == 0) by_caller_.erase(caller);
          }};
}

int64_t Quota::used() const {
  const std::lock_guard lock(mutex_);
  return used_;
}

}  // namespace saddle::server
