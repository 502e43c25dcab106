// A user's file on its way to becoming a game.
#ifndef COMMON_FORMATS_TEXT_SOURCE_H_
#define COMMON_FORMATS_TEXT_SOURCE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/api/message.h"
#include "common/formats/text/account.h"
#include "core/base/status.h"

namespace saddle::formats {

// What settles how a file is read. docs/files.md explains each.
struct ReadOptions {
  std::string encoding;
  std::string decimal;
  std::optional<char> delimiter;
  std::vector<std::string>
      ends;  // Empty, or the columns of an edge's two ends.
  std::optional<bool> header;
  std::optional<bool> row_names;
  std::optional<bool> directed;
  bool two_way = false;
  bool loss = false;
  bool walking = false;
  // Whether a map's roads are all that a vehicle can physically use.
  bool ignores_signs = false;
  // The keys and values of the OpenStreetMap features to list as sites.
  std::vector<std::pair<std::string, std::string>> site_tags;
  bool from_workbook = false;  // Then the user has seen no delimiters.
};

struct Source {
  // UTF-8, with \n for every line end. For a binary format, the bytes as they
  // are.
  std::string text;
  const ReadOptions& options;
  const Notes& note;
  // Receives one line on how a complete game was read.
  Notes understood = {};
  // Is told of memory that the file's size does not foretell, and may refuse
  // it.
  std::function<absl::Status(double bytes)> reserve = [](double) {
    return absl::OkStatus();
  };
  // What a format with compression of its own may unpack to.
  int64_t most_bytes = INT64_MAX;
  mutable Account account{note};
  // The encoding that `text` was decoded from.
  std::string encoding = "UTF-8";
};

// Returns an error at `line`, or one without a place if `line` is 0.
template <class... Parts>
absl::Status AtLine(int line, const Parts&... parts) {
  return line == 0 ? Invalid(parts...)
                   : Invalid(LineNumber(line), ": ", parts...);
}

// Returns the text of Quote(text), for a title or a label. A message takes
// Quote() itself.
std::string Quoted(absl::string_view text);

// Returns a question such as 'Did you mean "Mill" or "Hill"?', with the names
// that are spelt most like `wanted`.
std::string Nearest(absl::string_view wanted,
                    const std::vector<absl::string_view>& names);

// Returns `text` in Unicode's composed form, so that an accent is the same
// however it was typed. With `loosely`, it also removes differences of case and
// of width.
std::string Normalized(const std::string& text, bool loosely = false);

// Follows a byte-order mark, then `encoding`, then an XML declaration. What is
// then not UTF-8 or UTF-16 is read as Windows-1252, with a note.
// If `used` is not null, it gets the encoding's name.
absl::StatusOr<std::string> Decode(std::string bytes, std::string encoding,
                                   const Notes& note,
                                   std::string* used = nullptr);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_SOURCE_H_
