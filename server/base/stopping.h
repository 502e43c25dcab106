#ifndef SERVER_BASE_STOPPING_H_
#define SERVER_BASE_STOPPING_H_

#include "absl/status/status.h"
#include "common/api/reasons.h"

namespace saddle::server {

// Returns the status of a call that is cut short because the server is
// stopping.
inline absl::Status ServerIsStopping() {
  return WithReason(
      reason::kStopping,
      absl::UnavailableError("the server is stopping. Try again."));
}

}  // namespace saddle::server

#endif  // SERVER_BASE_STOPPING_H_
