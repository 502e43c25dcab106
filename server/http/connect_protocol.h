// Messages and errors as the Connect protocol writes them in HTTP bodies. Its
// specification is the "Connect Protocol Reference".
#ifndef SERVER_HTTP_CONNECT_PROTOCOL_H_
#define SERVER_HTTP_CONNECT_PROTOCOL_H_

#include <google/protobuf/descriptor.h>

#include <string>

#include "absl/status/statusor.h"

namespace saddle::server {

// Returns the method of SolverService at this path, such as
// "/saddle.v1.SolverService/GetSession", or null.
const google::protobuf::MethodDescriptor* MethodAt(const std::string& path);

// Returns an upper estimate of the memory that JsonToBytes() takes for `json`.
double BytesToConvert(const std::string& json);
// These convert a message of the given type between JSON and Protobuf's binary
// form. An empty text stands for a message with no fields.
absl::StatusOr<std::string> JsonToBytes(
    const google::protobuf::Descriptor& type, const std::string& json);
absl::StatusOr<std::string> BytesToJson(
    const google::protobuf::Descriptor& type, const std::string& bytes);

int HttpStatusOf(const absl::Status& error);
// Returns the error as {"code", "message", "reason"}.
std::string ErrorJson(const absl::Status& error);

}  // namespace saddle::server

#endif  // SERVER_HTTP_CONNECT_PROTOCOL_H_
