#include "server/http/connect_protocol.h"

#include <google/protobuf/message.h>

#include <algorithm>
#include <array>
#include <memory>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/api/reasons.h"
#include "common/formats/json/json.h"
#include "common/formats/text/utf8.h"
#include "core/base/status.h"
#include "saddle/v1/service.pb.h"

namespace saddle::server {
namespace {

// The protocol's HTTP status for each of gRPC's codes, by the code's number.
constexpr std::array kHttpStatuses{200, 499, 500, 400, 504, 404, 409, 403, 429,
                                   400, 409, 400, 501, 500, 503, 500, 401};

// Once it is parsed, an object takes up to the size of the API's largest
// message, and an item of a list up to that of a string with its pointer. The
// text itself is also held in binary form twice, and once more as parsed.
constexpr double kBytesPerObject = 512;
constexpr double kBytesPerItem = 64;
constexpr double kCopiesOfText = 3;

std::unique_ptr<google::protobuf::Message> NewMessage(
    const google::protobuf::Descriptor& type) {
  return std::unique_ptr<google::protobuf::Message>(
      google::protobuf::MessageFactory::generated_factory()
          ->GetPrototype(&type)
          ->New());
}

}  // namespace

const google::protobuf::MethodDescriptor* MethodAt(const std::string& path) {
  const auto* service = v1::SolveRequest::descriptor()->file()->service(0);
  const std::string prefix = absl::StrCat("/", service->full_name(), "/");
  return path.starts_with(prefix)
             ? service->FindMethodByName(path.substr(prefix.size()))
             : nullptr;
}

double BytesToConvert(const std::string& json) {
  const auto count = [&](char mark) {
    return static_cast<double>(std::ranges::count(json, mark));
  };
  return kCopiesOfText * static_cast<double>(json.size()) +
         kBytesPerObject * count('{') + kBytesPerItem * count(',');
}

absl::StatusOr<std::string> JsonToBytes(
    const google::protobuf::Descriptor& type, const std::string& json) {
  if (json.empty()) return "";
  if (!formats::IsUtf8(json))
    return Invalid("the request is not UTF-8. Send JSON in that encoding.");
  const auto message = NewMessage(type);
  RETURN_IF_ERROR(formats::FromJson(json, *message));
  return message->SerializeAsString();
}

absl::StatusOr<std::string> BytesToJson(
    const google::protobuf::Descriptor& type, const std::string& bytes) {
  const auto message = NewMessage(type);
  if (message->ParseFromString(bytes)) return formats::ToJson(*message);
  return absl::InternalError(absl::StrCat(
      "the server's response is not a valid ", type.name(), ". Report this."));
}

int HttpStatusOf(const absl::Status& error) {
  return kHttpStatuses.at(static_cast<size_t>(error.code()));
}

std::string ErrorJson(const absl::Status& error) {
  // Connect spells this one code differently from gRPC.
  const std::string code =
      absl::IsCancelled(error)
          ? "canceled"
          : absl::AsciiStrToLower(absl::StatusCodeToString(error.code()));
  const nlohmann::json body{{"code", code},
                            {"message", std::string(error.message())},
                            {"reason", ReasonOf(error)}};
  return body.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace saddle::server
