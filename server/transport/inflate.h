// Compressed requests. gRPC would inflate one without any limit, so it is told
// to pass them on as they are.
#ifndef SERVER_TRANSPORT_INFLATE_H_
#define SERVER_TRANSPORT_INFLATE_H_

#include <cstdint>
#include <functional>
#include <string>

#include "absl/status/statusor.h"

namespace saddle::server {

// Returns the error for a request of over `most_bytes`.
absl::Status RequestTooLarge(int64_t most_bytes);

// Returns `bytes` inflated if they are gzip or zlib data, and otherwise
// unchanged. No valid request starts as such data does. `reserve` is first
// called with the inflated size, and may refuse it.
absl::StatusOr<std::string> Inflated(
    std::string bytes, int64_t most_bytes,
    const std::function<absl::Status(int64_t)>& reserve);

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_INFLATE_H_
