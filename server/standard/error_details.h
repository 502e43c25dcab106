// An error's fields as gRPC's standard error details. docs/api.md lists them.
#ifndef SERVER_STANDARD_ERROR_DETAILS_H_
#define SERVER_STANDARD_ERROR_DETAILS_H_

#include <string>

#include "absl/status/status.h"

namespace saddle::server {

// Returns the error's text, cut short enough to travel in trailers.
std::string ShortText(const absl::Status& error);

// Returns a serialised google.rpc.Status, of under 2,200 bytes.
std::string ErrorDetails(const absl::Status& error);

}  // namespace saddle::server

#endif  // SERVER_STANDARD_ERROR_DETAILS_H_
