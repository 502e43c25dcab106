#include "client/web/passthrough.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <array>
#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/formats/json/json.h"
#include "core/base/json_quote.h"
#include "core/base/status.h"

namespace saddle::web {
namespace {

using google::protobuf::Message;

// The Connect protocol's HTTP status for each gRPC code, by the code's number.
constexpr std::array kHttpStatuses{200, 499, 500, 400, 504, 404, 409, 403, 429,
                                   400, 409, 400, 501, 500, 503, 500, 401};

std::unique_ptr<Message> NewMessage(const google::protobuf::Descriptor* type) {
  return std::unique_ptr<Message>(
      google::protobuf::MessageFactory::generated_factory()
          ->GetPrototype(type)
          ->New());
}

absl::StatusOr<std::string> CallWithJson(const Client& client,
                                         const std::string& name,
                                         const std::string& json) {
  const auto* method = v1::SolveRequest::descriptor()
                           ->file()
                           ->FindServiceByName("SolverService")
                           ->FindMethodByName(name);
  if (method == nullptr || method->client_streaming() ||
      method->server_streaming())
    return absl::UnimplementedError(absl::StrCat(
        name, " is not a unary method. Call one that service.proto lists."));
  const std::unique_ptr<Message> request = NewMessage(method->input_type());
  const std::unique_ptr<Message> response = NewMessage(method->output_type());
  RETURN_IF_ERROR(formats::FromJson(json, *request));
  RETURN_IF_ERROR(client.Call(name, *request, *response));
  return formats::ToJson(*response);
}

}  // namespace

HttpReply PassThrough(const Client& client, const std::string& method,
                      const std::string& json) {
  absl::StatusOr<std::string> response = CallWithJson(client, method, json);
  if (response.ok()) return {.json = *std::move(response)};
  const absl::Status& error = response.status();
  // Connect spells this one code differently from gRPC.
  const std::string code =
      absl::IsCancelled(error)
          ? "canceled"
          : absl::AsciiStrToLower(absl::StatusCodeToString(error.code()));
  return {.status = kHttpStatuses.at(static_cast<size_t>(error.code())),
          .json = absl::StrCat(R"({"code":)", JsonQuote(code), R"(,"message":)",
                               JsonQuote(std::string(error.message())),
                               R"(,"reason":)", JsonQuote(ErrorReason(error)),
                               "}")};
}

}  // namespace saddle::web
