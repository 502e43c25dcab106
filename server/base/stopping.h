#ifndef SERVER_BASE_STOPPING_H_
#define SERVER_BASE_STOPPING_H_

#include "absl/status/status.h"
#include "common/api/reasons.h"

namespace saddle::server {

// How a call ends when the server stops before it does.
inline absl::Status ServerIsStopping() {
  return WithReason(
      reason::kStopping,
      absl::UnavailableError("the server is stopping. Try again."));
}

}  // namespace saddle::server

#endif  // SERVER_BASE_STOPPING_H_
