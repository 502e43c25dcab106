#include "server/standard/error_details.h"

#include <algorithm>
#include <map>

#include "common/api/message.h"
#include "common/api/reasons.h"
#include "common/formats/text/utf8.h"
#include "google/rpc/error_details.pb.h"

namespace saddle::server {
namespace {

// gRPC's clients accept 8 KB of trailers. The text is sent three times: with
// percent escapes (up to 3,072 bytes), in base 64 as saddle-error-bin (1,400),
// and among the details, which in base 64 take up to 3,000 in all.
constexpr size_t kLongestErrorText = 1024;
constexpr size_t kLongestDetail = 256;

// Returns a field for a Protobuf string, which must be valid UTF-8.
std::string DetailText(absl::string_view text, size_t most = kLongestDetail) {
  const std::string start(Utf8Prefix(text, most));
  return formats::IsUtf8(start) ? start : "";
}

// Returns the first line, quotation and option that the message has, and the
// file that they are in.
std::map<std::string, std::string> MetadataOf(const Message& message) {
  std::map<std::string, std::string> metadata;
  for (const Message::Part& part : message.parts()) {
    switch (part.kind) {
      case Message::Kind::kFile:
      case Message::Kind::kSecondFile:
        metadata["file"] = part.text;
        break;
      case Message::Kind::kLine:
      case Message::Kind::kCell:
        if (metadata.emplace("line", absl::StrCat(part.line)).second &&
            part.column > 0)
          metadata["column"] = absl::StrCat(part.column);
        break;
      case Message::Kind::kQuote:
        metadata.emplace("quotation", part.text);
        break;
      case Message::Kind::kFlag:
        // That flag stands for the template, which is no option.
        if (part.text != "as") metadata.emplace("option", part.text);
        break;
      default:
        break;
    }
  }
  return metadata;
}

// Returns the path of the field or option that the message starts with, after
// its file and its place, or an empty text. An option that is named later is
// only part of the remedy.
std::string FieldAtFault(const Message& message, const std::string& option) {
  const auto subject =
      std::ranges::find_if(message.parts(), [](const Message::Part& part) {
        return part.kind == Message::Kind::kFlag ||
               part.kind == Message::Kind::kField ||
               (part.kind == Message::Kind::kWords && part.text != ": ");
      });
  if (subject == message.parts().end() ||
      subject->kind == Message::Kind::kWords)
    return "";
  if (subject->kind == Message::Kind::kField) return "model." + subject->text;
  if (option.empty()) return "model.template_name";
  return option == "nodes" ? "model.nodes" : "model.options[" + option + "]";
}

}  // namespace

std::string ShortText(const absl::Status& error) {
  return std::string(Utf8Prefix(error.message(), kLongestErrorText));
}

std::string ErrorDetails(const absl::Status& error) {
  const Message message = MessageOf(error);
  std::map<std::string, std::string> metadata = MetadataOf(message);
  google::rpc::Status status;
  status.set_code(error.raw_code());
  status.set_message(DetailText(error.message(), kLongestErrorText));
  google::rpc::ErrorInfo info;
  info.set_reason(ReasonOf(error));
  info.set_domain("saddle.v1");
  for (const auto& [key, value] : metadata)
    (*info.mutable_metadata())[key] = DetailText(value);
  status.add_details()->PackFrom(info);
  if (const std::string field = FieldAtFault(message, metadata["option"]);
      !field.empty()) {
    google::rpc::BadRequest request;
    auto& violation = *request.add_field_violations();
    violation.set_field(DetailText(field));
    violation.set_description(DetailText(error.message()));
    status.add_details()->PackFrom(request);
  }
  return status.SerializeAsString();
}

}  // namespace saddle::server
