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
                                         int64_t amount, int64_t held) {
  const std::lock_guard lock(mutex_);
  absl::Status status = limit_.Check(what_, flag_, held + amount, used_ - held,
                                     UsedBy(caller) - held);
  if (!status.ok()) return status;
  return Grant(caller, amount);
}

absl::StatusOr<Quota::Share> Quota::TakeFairly(const std::string& caller) {
  const std::lock_guard lock(mutex_);
  const int64_t own = UsedBy(caller);
  absl::Status status = limit_.Check(what_, flag_, 1, used_, own);
  if (!status.ok()) return status;
  const int64_t left = limit_.total - used_;
  if (own < left || limit_.per_caller >= limit_.total) return Grant(caller, 1);
  return WithReason(
      reason::kBusy,
      absl::ResourceExhaustedError(absl::StrCat(
          what_, ": you have ", own, ", and the ", left,
          " left are kept for other callers. Try again later, or have the "
          "operator raise ",
          flag_, ".")));
}

int64_t Quota::UsedBy(const std::string& caller) const {
  const auto found = by_caller_.find(caller);
  return found == by_caller_.end() ? 0 : found->second;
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
