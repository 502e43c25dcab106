#include "server/formats/scanner.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

namespace saddle::formats {

char Scanner::Take() {
  const char c = text_[0];
  text_.remove_prefix(1);
  if (c == '\n') ++line_;
  return c;
}

absl::StatusOr<Token> Scanner::Next() {
  for (bool comment = false; !text_.empty(); Take()) {
    comment = text_[0] != '\n' &&
              (comment || (dialect_ == kHashComments && text_[0] == '#'));
    if (!comment && !absl::ascii_isspace(text_[0])) break;
  }
  if (text_.empty()) return Token();
  if (absl::StrContains(marks_, text_[0])) return Token{Token::kMark, {Take()}};
  Token token{text_[0] == '"' ? Token::kString : Token::kWord};
  if (token.kind == Token::kWord) {
    while (!text_.empty() && !absl::ascii_isspace(text_[0]) &&
           text_[0] != '"' && !absl::StrContains(marks_, text_[0]))
      token.text += Take();
    return token;
  }
  const int opened = line_;
  for (Take(); !text_.empty();) {
    const char c = Take();
    if (c == '"') return token;
    const bool escape = dialect_ == kBackslashEscapes && c == '\\' &&
                        !text_.empty() && (text_[0] == '"' || text_[0] == '\\');
    token.text += escape ? Take() : c;
  }
  return AtLine(opened, "a quote is never closed. Close it.");
}

absl::Status Scanner::Unexpected(const Token& token, const char* wanted) const {
  return AtLine(line_, "expected ", wanted, ", but found ",
                token.kind == Token::kEnd
                    ? "the end of the file. It may be cut short."
                    : Quoted(token.text) + ". Correct it.");
}

}  // namespace saddle::formats
