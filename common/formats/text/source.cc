#include "common/formats/text/source.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "common/formats/text/utf8.h"

namespace saddle::formats {
namespace {

using std::string_view_literals::operator""sv;

absl::StatusOr<std::string> Convert(std::string& bytes,
                                    const std::string& from) {
  iconv_t converter = iconv_open("UTF-8", from.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return Invalid("the encoding ", Quote(from), " is not known. Give ",
                   Flag("encoding"), " a name such as windows-1250.");
  }
  std::string text;
  std::array<char, 1 << 14> buffer{};
  char* in = bytes.data();
  size_t left = bytes.size();
  for (bool going = true; going && left > 0;) {
    char* out = buffer.data();
    size_t room = buffer.size();
    going =
        iconv(converter, &in, &left, &out, &room) != static_cast<size_t>(-1) ||
        errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  if (left == 0) return text;
  return AtLine(1 + static_cast<int>(std::ranges::count(text, '\n')),
                "this is not ", from, " text. Name the file's encoding with ",
                Flag("encoding"), ", or save it as UTF-8.");
}

std::string MarkedEncoding(std::string_view bytes) {
  for (const auto& [mark, name] : {std::pair{"\xef\xbb\xbf"sv, "UTF-8"},
                                   {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                   {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                   {"\xff\xfe"sv, "UTF-16LE"},
                                   {"\xfe\xff"sv, "UTF-16BE"}}) {
    if (bytes.starts_with(mark)) return name;
  }
  return "";
}

// Returns the encoding that zero bytes or an XML declaration reveal, or an
// empty text.
std::string EvidentEncoding(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 400);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < start.size(); ++i)
    zeros[i % 2] += start[i] == 0 ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) >
      start.size() / 8 + 4 * std::min(zeros[0], zeros[1]))
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
  const size_t key = start.find("encoding");
  if (!start.starts_with("<?xml") || key > start.find('>')) return "";
  const size_t open = start.find_first_of("\"'", key);
  if (open == std::string_view::npos) return "";
  const std::string name(
      start.substr(open + 1, start.find(start[open], open + 1) - open - 1));
  // An editor that saves the file again leaves the declaration as it was.
  return absl::StartsWithIgnoreCase(name, "utf") ? "" : name;
}

}  // namespace

std::string Quoted(absl::string_view text) { return Quote(text).Text(); }

std::string Normalized(const std::string& text, bool loosely) {
  if (std::ranges::all_of(text, absl::ascii_isascii))
    return loosely ? absl::AsciiStrToLower(text) : text;
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.c_str());
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> normal(
      loosely ? utf8proc_NFKC_Casefold(bytes) : utf8proc_NFC(bytes), std::free);
  return normal ? reinterpret_cast<const char*>(normal.get()) : text;
}

absl::StatusOr<std::string> Decode(std::string bytes, std::string encoding,
                                   const Notes& note, std::string* used) {
  if (std::string marked = MarkedEncoding(bytes); !marked.empty())
    encoding = std::move(marked);
  if (encoding.empty()) encoding = EvidentEncoding(bytes);
  if (encoding.empty() && !IsUtf8(bytes)) {
    encoding = "windows-1252";
    note(
        "the file is not UTF-8, so it is read as windows-1252. If names look "
        "wrong, give ",
        Flag("encoding"), ".");
  }
  if (!encoding.empty()) {
    if (used != nullptr) *used = encoding;
    ASSIGN_OR_RETURN(bytes, Convert(bytes, encoding));
    if (!IsUtf8(bytes))
      return Invalid("this is not Unicode text. Save it as UTF-8.");
  }
  if (absl::StrContains(bytes, '\r') || absl::StrContains(bytes, '\xef'))
    absl::StrReplaceAll(
        {{"\xef\xbb\xbf", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}},
        &bytes);
  // Old tools pad a file, or end it with Ctrl-Z.
  bytes.erase(bytes.find_last_not_of("\0\x1a"sv) + 1);
  if (const size_t zero = bytes.find('\0'); zero != std::string::npos) {
    return AtLine(1 + static_cast<int>(
                          std::count(bytes.data(), bytes.data() + zero, '\n')),
                  "this is not text. Name the file's encoding with ",
                  Flag("encoding"), ", or save it as UTF-8.");
  }
  return bytes;
}

}  // namespace saddle::formats
