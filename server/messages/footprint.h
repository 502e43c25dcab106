// The memory that a request will take, found before any of it is allocated.
#ifndef SERVER_MESSAGES_FOOTPRINT_H_
#define SERVER_MESSAGES_FOOTPRINT_H_

#include <google/protobuf/message.h>

#include <string_view>

#include "absl/status/statusor.h"

namespace saddle::server {

// Scans a serialised request without building it, and returns about the memory
// that parsing will take, which can be fifty times its size. Refuses fields
// that the schema does not have, so that a newer client's option is never
// ignored.
absl::StatusOr<double> BytesToParse(const google::protobuf::Descriptor& type,
                                    std::string_view bytes);

// Estimates the memory that validating `message` takes, before any of it is
// allocated. Sizes past core's limits count as nothing: core refuses them.
double BytesToValidate(const google::protobuf::Message& message);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_FOOTPRINT_H_
