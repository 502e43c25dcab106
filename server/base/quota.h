#ifndef SERVER_BASE_QUOTA_H_
#define SERVER_BASE_QUOTA_H_

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"

namespace saddle::server {

// A limit in total and for each caller.
struct Limit {
  // Returns RESOURCE_EXHAUSTED unless `wanted` more fits within both limits.
  // The message calls the resource `what`, and names `flag`, the option of
  // saddled that sets the total. The option for each caller is `flag` followed
  // by "-per-caller".
  absl::Status Check(const char* what, const char* flag, int64_t wanted,
                     int64_t used, int64_t used_by_caller) const;

  int64_t total;
  int64_t per_caller;
};

// Counts something that callers hold for a while. Thread-safe.
class Quota {
 public:
  // An amount that has been taken. It goes back to the quota when the last copy
  // of the pointer is destroyed.
  using Share = std::shared_ptr<const int64_t>;

  Quota(const char* what, const char* flag, Limit limit)
      : what_(what), flag_(flag), limit_(limit) {}

  // Answers at once, with RESOURCE_EXHAUSTED if the amount is not free.
  // `held` is what the same request has taken already. Waiting would not free
  // that, so it counts as needed, and not as in use.
  absl::StatusOr<Share> Take(const std::string& caller, int64_t amount = 1,
                             int64_t held = 0);
  // Takes one, but only while the caller has fewer than are free. One caller
  // thus gets at most half, the next half of the rest, and so on. The rule is
  // off if the limit lets one caller have everything.
  absl::StatusOr<Share> TakeFairly(const std::string& caller);
  // Takes the amount whether or not it is free.
  Share Force(const std::string& caller, int64_t amount);
  int64_t used() const;
  const Limit& limit() const { return limit_; }

 private:
  int64_t UsedBy(const std::string& caller) const;
  Share Grant(const std::string& caller, int64_t amount);

  const char* what_;
  const char* flag_;
  Limit limit_;
  mutable std::mutex mutex_;
  int64_t used_ = 0;
  std::map<std::string, int64_t> by_caller_;
};

}  // namespace saddle::server

#endif  // SERVER_BASE_QUOTA_H_
