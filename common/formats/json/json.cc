#include "common/formats/json/json.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <set>

#include "absl/strings/str_split.h"
#include "common/api/protobuf_versions.h"
#include "common/formats/tables/names.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {
namespace {

// Protobuf's parser would pass over a null in a list, flatten a list of lists,
// and merge a field that is given twice.
absl::Status CheckStructure(absl::string_view text) {
  struct Level {
    bool list;
    std::set<std::string> keys;
  };
  std::vector<Level> levels;
  absl::string_view string;
  int line = 1;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool in_list = !levels.empty() && levels.back().list;
    if (c == '\n') ++line;
    if (c == '"' || c == '\'') {
      const size_t start = ++i;
      while (i < text.size() && text[i] != c) i += text[i] == '\\' ? 2 : 1;
      string = text.substr(start, i - start);
    } else if (in_list &&
               (c == '[' || (c == 'n' && text.substr(i, 4) == "null"))) {
      return AtLine(
          line, c == '['
                    ? "a list holds a list. Write its numbers as one flat list."
                    : "a list holds null. Fill it in.");
    } else if (c == '[' || c == '{') {
      if (levels.size() > 100)
        return AtLine(line,
                      "this is nested over 100 deep. Check the brackets.");
      levels.push_back({c == '['});
    } else if ((c == ']' || c == '}') && !levels.empty()) {
      levels.pop_back();
    } else if (c == ':' && !levels.empty() && !string.empty() &&
               !levels.back().keys.insert(Simplified(string)).second) {
      return AtLine(line, Quote(string), " is given twice. Keep one.");
    }
    if (c == ',' || c == ':') string = {};
  }
  return absl::OkStatus();
}

// Protobuf starts its message with a path such as "(row.k_set) size:". This
// follows the path's keys through the text, and returns the line that they lead
// to as the start of a message, or nothing.
Message LineOfField(absl::string_view text, absl::string_view cause) {
  size_t at = 0;
  for (const absl::string_view key :
       absl::StrSplit(cause.substr(0, cause.find(':')),
                      absl::ByAnyChar("(). []"), absl::SkipEmpty())) {
    if (!WholeNumber(key)) at = text.find(absl::StrCat("\"", key, "\""), at);
  }
  if (at == 0 || at == absl::string_view::npos) return "";
  return {LineNumber(1 + std::ranges::count(text.substr(0, at), '\n')), ": "};
}

}  // namespace

absl::Status FromJson(const std::string& text,
                      google::protobuf::Message& message) {
  RETURN_IF_ERROR(CheckStructure(text));
  const std::optional<std::string> fault = ParseJsonMessage(text, message);
  if (!fault) return absl::OkStatus();
  RETURN_IF_ERROR(CheckJsonSyntax(text));
  const std::string cause = fault->substr(0, 500);
  return Invalid(LineOfField(text, cause), "not a valid ",
                 message.GetDescriptor()->name(), ": ", cause);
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
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  const auto text =
      Decode(std::move(bytes), "", [&](const saddle::Message& note) {
        std::fprintf(stderr, "saddle: %s\n", note.Text().c_str());
      });
  const absl::Status status =
      text.ok() ? FromJson(*text, message) : text.status();
  return status.ok() ? status : Invalid(path, ": ", MessageOf(status));
}

}  // namespace saddle::formats
