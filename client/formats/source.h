// A user's file on its way to becoming a game.
#ifndef CLIENT_FORMATS_SOURCE_H_
#define CLIENT_FORMATS_SOURCE_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/status.h"

namespace saddle::formats {

// Each is an option of `saddle solve`; docs/files.md explains them.
struct ReadOptions {
  std::string as;
  std::string format;
  std::string encoding;
  std::string decimal;
  std::optional<bool> header;
  std::optional<bool> row_names;
  std::optional<bool> directed;
  bool loss = false;
  std::string weight;
  std::string merge;
  std::string from;
  std::string to;
  std::optional<int> attacks;
  std::optional<int> guards;
  std::vector<int> troops;
  std::optional<int> fields;
  std::optional<int> items;
  std::vector<double> values;
};

// Hears of each decision that the user might not expect.
using Notes = std::function<void(const std::string&)>;

struct Source {
  std::string text;  // UTF-8, with \n for every line end.
  const ReadOptions& options;
  const Notes& note;
};

template <class... Parts>
absl::Status AtLine(int line, const Parts&... parts) {
  return Invalid("line ", line, ": ", parts...);
}

// In quotes, and cut short if it is long.
std::string Quoted(absl::string_view text);

// In composed form, so that an accent is the same however it was typed. With
// `loosely`, also without differences of case or of width.
std::string Normalized(const std::string& text, bool loosely = false);

// Follows a byte-order mark, then `encoding`, then an XML declaration. What is
// then not UTF-8 or UTF-16 is read as Windows-1252, with a note.
absl::StatusOr<std::string> Decode(std::string bytes, std::string encoding,
                                   const Notes& note);

}  // namespace saddle::formats

#endif  // CLIENT_FORMATS_SOURCE_H_
