// The proto3 JSON mapping, with the protos' own names and with zeros shown.
#ifndef COMMON_FORMATS_JSON_JSON_H_
#define COMMON_FORMATS_JSON_JSON_H_

#include <google/protobuf/message.h>

#include <string>

#include "absl/status/statusor.h"

namespace saddle::formats {

// Parses `text` into `message`. An unknown field is an error.
absl::Status FromJson(const std::string& text,
                      google::protobuf::Message& message);
// Refuses text that is not JSON, and names the line at fault.
absl::Status CheckJsonSyntax(const std::string& text);
// Returns `message` as JSON on one line.
std::string ToJson(const google::protobuf::Message& message);

// Returns a file's bytes. "-" is standard input.
absl::StatusOr<std::string> ReadFile(const std::string& path);
// Parses a JSON file into `message`. Errors start with the path.
absl::Status ReadJsonFile(const std::string& path,
                          google::protobuf::Message& message);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_JSON_JSON_H_
