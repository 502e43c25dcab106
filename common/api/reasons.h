// An error's reason: a stable word that programs can act on, where the text is
// for people. docs/api.md lists them.
#ifndef COMMON_API_REASONS_H_
#define COMMON_API_REASONS_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace saddle {

// The trailing metadata that carries it, and its key in an absl::Status.
inline constexpr const char* kReasonKey = "saddle-reason";

// Trailing metadata that repeats an error: its code's number, a space, and its
// text. A proxy may reset a call that was refused before its request had ended.
// gRPC then reports the reset as the status, but keeps the other trailers.
inline constexpr const char* kErrorKey = "saddle-error-bin";

namespace reason {
inline constexpr const char* kTooLarge = "TOO_LARGE";
inline constexpr const char* kBusy = "BUSY";
inline constexpr const char* kStoreFull = "STORE_FULL";
inline constexpr const char* kStoreAway = "STORE_AWAY";
inline constexpr const char* kStoreMisconfigured = "STORE_MISCONFIGURED";
inline constexpr const char* kStopping = "STOPPING";
}  // namespace reason

inline absl::Status WithReason(absl::string_view reason, absl::Status status) {
  status.SetPayload(kReasonKey, absl::Cord(reason));
  return status;
}

// An error that was given no reason has the name of its code.
inline std::string ReasonOf(const absl::Status& status) {
  const auto given = status.GetPayload(kReasonKey);
  return given ? std::string(*given) : absl::StatusCodeToString(status.code());
}

}  // namespace saddle

#endif  // COMMON_API_REASONS_H_
