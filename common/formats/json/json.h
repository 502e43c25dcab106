// The proto3 JSON mapping, with the protos' own names and with zeros shown.
#ifndef COMMON_FORMATS_JSON_JSON_H_
#define COMMON_FORMATS_JSON_JSON_H_

#include <google/protobuf/message.h>

#include <string>

#include "absl/status/statusor.h"

namespace saddle::formats {

// An unknown field is an error.
absl::Status FromJson(const std::string& text,
                      google::protobuf::Message& message);
// An error names the line.
absl::Status CheckJsonSyntax(const std::string& text);
// On one line.
std::string ToJson(const google::protobuf::Message& message);

// A file's bytes. "-" is standard input.
absl::StatusOr<std::string> ReadFile(const std::string& path);
// Errors start with the path.
absl::Status ReadJsonFile(const std::string& path,
                          google::protobuf::Message& message);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_JSON_JSON_H_
