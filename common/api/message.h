// An error or a note as a list of typed parts. Whoever finds the fault states
// the place, the user's text and the options as data. The sentence is made
// once, at the edge, which knows the kind of file and how the caller spells an
// option.
//
//   return AtLine(3, Quote(cell), " is no number. Give ", Flag("decimal"),
//   ".");
#ifndef COMMON_API_MESSAGE_H_
#define COMMON_API_MESSAGE_H_

#include <concepts>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "core/base/status.h"

namespace saddle {

// Returns what a caller writes for the command line's flag of this name.
using FlagSpelling = std::function<std::string(absl::string_view name)>;

class Message {
 public:
  // The functions below this class make a part of each kind, and explain it.
  enum class Kind : uint8_t {
    kWords,
    kQuote,
    kFlag,
    kField,
    kFile,
    kSecondFile,
    kLine,
    kCell
  };
  struct Part {
    Kind kind = Kind::kWords;
    std::string text = {};
    // These count from 1. Zero stands for one that is not known.
    int64_t line = 0;
    int64_t column = 0;
  };

  Message() = default;
  // Joins other messages and whatever absl::StrCat takes.
  template <class... Pieces>
  requires((std::same_as<Pieces, Message> || std::same_as<Pieces, Part> ||
            std::convertible_to<const Pieces&, absl::AlphaNum>)&&...)
      Message(const Pieces&... pieces) {  // NOLINT(google-explicit-constructor)
    Append(pieces...);
  }

  template <class... Pieces>
  void Append(const Pieces&... pieces) {
    (Add(pieces), ...);
  }

  bool empty() const { return parts_.empty(); }
  const std::vector<Part>& parts() const { return parts_; }

  // Returns the sentence. Without `spelling`, an option is written as its flag.
  std::string Text(const FlagSpelling& spelling = nullptr) const;
  // Returns an INVALID_ARGUMENT status with that sentence. The status carries
  // the parts too, and MessageOf() gives them back.
  absl::Status Error(const FlagSpelling& spelling = nullptr) const;

 private:
  void Add(const Message& other);
  void Add(const Part& part);
  template <class Words>
  void Add(const Words& words) {
    Add(Part{Kind::kWords, absl::StrCat(words)});
  }

  std::vector<Part> parts_;
};

// The user's own text. It is shown in quotes, and cut short if it is long.
Message Quote(absl::string_view text);
// An option, by its flag's name without the dashes, such as "no-header".
Message Flag(absl::string_view name);
// A field of the request, by its path within the model, such as "file.name".
Message Field(absl::string_view path);
// The file that the message is about.
Message FileName(absl::string_view name);
// A further file, such as a table of quotas, whose name is shown in quotes.
// The places that follow it are in that file.
Message SecondFileName(absl::string_view name);
// A place in a text: "line 3" or "line 3, column 5". If the text was made from
// a workbook, the edge turns it into a SheetCell(): that of the sentence's next
// Quote(), which is the cell's text or the name of its column.
Message LineNumber(int64_t line, int64_t column = 0);
// A place in a sheet: "cell B3", or "row 3" if the column is 0.
Message SheetCell(int64_t row, int64_t column);

// Returns the parts of an error, so that a longer message can include them. An
// error that was not made from a Message has only words.
Message MessageOf(const absl::Status& status);

// Extends Invalid() of core/base/status.h to pieces that are messages.
template <class... Parts>
requires(std::same_as<Parts, Message> || ...) absl::Status
    Invalid(const Parts&... parts) {
  return Message(parts...).Error();
}

// Returns at most `most_bytes` of `text`, without cutting a character in two.
absl::string_view Utf8Prefix(absl::string_view text, size_t most_bytes);

// Returns the letters of a sheet's column, such as "AB" for 28.
std::string ColumnLetters(int64_t column);

}  // namespace saddle

#endif  // COMMON_API_MESSAGE_H_
