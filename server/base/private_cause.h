// The part of an error that is for the operator's log alone, such as the
// database's address. Callers get only an error's text and its reason.
#ifndef SERVER_BASE_PRIVATE_CAUSE_H_
#define SERVER_BASE_PRIVATE_CAUSE_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"

namespace saddle::server {

inline constexpr const char* kPrivateCauseKey = "saddle-private-cause";

inline absl::Status WithPrivateCause(absl::string_view cause,
                                     absl::Status status) {
  status.SetPayload(kPrivateCauseKey, absl::Cord(cause));
  return status;
}

inline std::string ForOperator(const absl::Status& status) {
  const auto cause = status.GetPayload(kPrivateCauseKey);
  return cause ? absl::StrCat(status.message(), " Cause: ", std::string(*cause))
               : std::string(status.message());
}

}  // namespace saddle::server

#endif  // SERVER_BASE_PRIVATE_CAUSE_H_
