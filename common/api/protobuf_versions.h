// The calls that differ between Protobuf 3.21 and Protobuf 22 or later.
#ifndef COMMON_API_PROTOBUF_VERSIONS_H_
#define COMMON_API_PROTOBUF_VERSIONS_H_

#include <google/protobuf/util/json_util.h>

#include <optional>
#include <string>

#if GOOGLE_PROTOBUF_VERSION >= 4022000
#include "absl/log/globals.h"
#endif

namespace saddle {

inline void SilenceProtobufLog() {
#if GOOGLE_PROTOBUF_VERSION >= 4022000
  absl::SetMinLogLevel(absl::LogSeverityAtLeast::kInfinity);
#else
  google::protobuf::SetLogHandler(nullptr);
#endif
}

// Returns Protobuf's account of the fault, if there is one.
inline std::optional<std::string> ParseJsonMessage(
    const std::string& text, google::protobuf::Message& message) {
  const auto status =
      google::protobuf::util::JsonStringToMessage(text, &message);
  if (status.ok()) return std::nullopt;
  return std::string(status.message().data(), status.message().size());
}

}  // namespace saddle

#endif  // COMMON_API_PROTOBUF_VERSIONS_H_
