#ifndef SERVER_FORMATS_SCANNER_H_
#define SERVER_FORMATS_SCANNER_H_

#include <string>

#include "server/formats/source.h"

namespace saddle::formats {

struct Token {
  enum Kind { kEnd, kWord, kString, kMark };

  bool Is(char mark) const { return kind == kMark && text[0] == mark; }

  Kind kind = kEnd;
  std::string text;
};

// Cuts text into words, strings in double quotes, and punctuation marks.
class Scanner {
 public:
  enum Dialect { kHashComments, kBackslashEscapes };

  Scanner(absl::string_view text, absl::string_view marks, Dialect dialect)
      : text_(text), marks_(marks), dialect_(dialect) {}

  absl::StatusOr<Token> Next();
  int line() const { return line_; }
  absl::Status Unexpected(const Token& token, const char* wanted) const;

 private:
  char Take();

  absl::string_view text_;
  absl::string_view marks_;
  Dialect dialect_;
  int line_ = 1;
};

}  // namespace saddle::formats

#endif  // SERVER_FORMATS_SCANNER_H_
