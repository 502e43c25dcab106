#include "common/api/message.h"

#include <algorithm>
#include <sstream>

#include "absl/strings/cord.h"

namespace saddle {
namespace {

using Kind = Message::Kind;
using Part = Message::Part;

// The key of the parts among an absl::Status's payloads. They never leave the
// process in this form.
constexpr const char* kPartsKey = "saddle-message";
// A quotation is cut to this many bytes, which is enough to recognise it.
constexpr size_t kLongestQuote = 60;

std::string TextOf(const Part& part, const FlagSpelling& spelling) {
  switch (part.kind) {
    case Kind::kQuote:
      return absl::StrCat("\"", part.text, "\"");
    case Kind::kSecondFile:
      return Quote(part.text).Text();
    case Kind::kFlag:
      return spelling ? spelling(part.text) : "--" + part.text;
    case Kind::kLine:
      return absl::StrCat(
          "line ", part.line,
          part.column > 0 ? absl::StrCat(", column ", part.column) : "");
    case Kind::kCell:
      return absl::StrCat(part.column > 0 ? "cell " : "row ",
                          ColumnLetters(part.column), part.line);
    default:
      return part.text;
  }
}

}  // namespace

void Message::Add(const Message& other) {
  for (const Part& part : other.parts_) Add(part);
}

void Message::Add(const Part& part) {
  if (part.kind != Kind::kWords || !part.text.empty()) parts_.push_back(part);
}

std::string Message::Text(const FlagSpelling& spelling) const {
  std::string text;
  for (const Part& part : parts_) text += TextOf(part, spelling);
  return text;
}

absl::Status Message::Error(const FlagSpelling& spelling) const {
  std::string payload;
  for (const Part& part : parts_)
    absl::StrAppend(&payload, static_cast<int>(part.kind), " ", part.line, " ",
                    part.column, " ", part.text.size(), " ", part.text);
  absl::Status status = absl::InvalidArgumentError(Text(spelling));
  status.SetPayload(kPartsKey, absl::Cord(payload));
  return status;
}

Message MessageOf(const absl::Status& status) {
  const auto payload = status.GetPayload(kPartsKey);
  if (!payload) return status.message();
  Message message;
  std::istringstream in{std::string(*payload)};
  int kind = 0;
  size_t size = 0;
  for (Part part; in >> kind >> part.line >> part.column >> size;) {
    part.kind = static_cast<Kind>(kind);
    part.text.resize(size);
    in.ignore().read(part.text.data(), static_cast<std::streamsize>(size));
    message.Append(part);
  }
  return message;
}

absl::string_view Utf8Prefix(absl::string_view text, size_t most_bytes) {
  size_t length = std::min(text.size(), most_bytes);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80)
    --length;
  return text.substr(0, length);
}

Message Quote(absl::string_view text) {
  const absl::string_view start = Utf8Prefix(text, kLongestQuote);
  return Part{Kind::kQuote,
              absl::StrCat(start, start.size() < text.size() ? "..." : "")};
}

Message Flag(absl::string_view name) {
  return Part{Kind::kFlag, std::string(name)};
}

Message Field(absl::string_view path) {
  return Part{Kind::kField, std::string(path)};
}

Message FileName(absl::string_view name) {
  return Part{Kind::kFile, std::string(name)};
}

Message SecondFileName(absl::string_view name) {
  return Part{Kind::kSecondFile, std::string(name)};
}

Message LineNumber(int64_t line, int64_t column) {
  return Part{.kind = Kind::kLine, .line = line, .column = column};
}

Message SheetCell(int64_t row, int64_t column) {
  return Part{.kind = Kind::kCell, .line = row, .column = column};
}

std::string ColumnLetters(int64_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return letters;
}

}  // namespace saddle
