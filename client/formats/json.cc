#include "client/formats/json.h"

#include <google/protobuf/util/json_util.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "core/base/status.h"

namespace saddle::formats {

absl::Status FromJson(const std::string& text,
                      google::protobuf::Message& message) {
  const auto status =
      google::protobuf::util::JsonStringToMessage(text, &message);
  if (status.ok()) return absl::OkStatus();
  return Invalid("not a valid ", message.GetDescriptor()->name(), ": ",
                 status.message().ToString().substr(0, 500));
}

std::string ToJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  options.always_print_primitive_fields = true;
  std::string text;
  google::protobuf::util::MessageToJsonString(message, &text, options);
  return text;
}

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  constexpr size_t kMaxBytes = 2000 << 20;
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (file == nullptr) return Invalid(path, ": ", std::strerror(errno), ".");
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (bytes.size() <= kMaxBytes && std::feof(file) == 0 &&
         std::ferror(file) == 0) {
    bytes.append(buffer.data(),
                 std::fread(buffer.data(), 1, buffer.size(), file));
  }
  const int error = std::ferror(file) != 0 ? errno : 0;
  if (file != stdin) std::fclose(file);
  if (error != 0) return Invalid(path, ": ", std::strerror(error), ".");
  if (bytes.size() > kMaxBytes)
    return Invalid(
        path, " is past the limit of 2,000 MB for a file. Use a smaller game.");
  return bytes;
}

absl::Status ReadJsonFile(const std::string& path,
                          google::protobuf::Message& message) {
  ASSIGN_OR_RETURN(const std::string text, ReadFile(path));
  const absl::Status status = FromJson(text, message);
  return status.ok() ? status : Invalid(path, ": ", status.message());
}

}  // namespace saddle::formats
