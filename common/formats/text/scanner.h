#ifndef COMMON_FORMATS_TEXT_SCANNER_H_
#define COMMON_FORMATS_TEXT_SCANNER_H_

#include <array>
#include <string>
#include <vector>

#include "common/formats/text/source.h"

namespace saddle::formats {

// Returns the parts of `line` between its spaces and tabs.
std::vector<absl::string_view> SplitWords(absl::string_view line);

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

  Scanner(absl::string_view text, absl::string_view marks, Dialect dialect);

  absl::StatusOr<Token> Next();
  // Reads the next token into `token`, whose memory is reused.
  absl::Status Next(Token& token);
  int line() const { return line_; }
  // Returns the error that `wanted` should have stood where `token` does.
  absl::Status Unexpected(const Token& token, const char* wanted) const;

 private:
  // What each byte is outside a string.
  enum Class : char { kLetter, kSpace, kQuote, kPunctuation };

  Class ClassAt(size_t i) const {
    return classes_[static_cast<unsigned char>(text_[i])];
  }
  void SkipSpace();
  absl::Status ReadString(std::string& text);

  absl::string_view text_;
  size_t at_ = 0;
  std::array<Class, 256> classes_{};
  Dialect dialect_;
  int line_ = 1;
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TEXT_SCANNER_H_
