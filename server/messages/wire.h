#ifndef SERVER_MESSAGES_WIRE_H_
#define SERVER_MESSAGES_WIRE_H_

#include <google/protobuf/descriptor.h>

#include <string_view>

#include "absl/status/statusor.h"

namespace saddle::server {

// Scans a serialised request without building it, and returns about the memory
// that parsing will take, which can be fifty times its size. Refuses fields
// that the schema does not have, so that a newer client's option is never
// ignored.
absl::StatusOr<double> BytesToParse(const google::protobuf::Descriptor& type,
                                    std::string_view bytes);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_WIRE_H_
