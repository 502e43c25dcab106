#include "common/formats/text/scanner.h"

#include <algorithm>

namespace saddle::formats {

std::vector<absl::string_view> SplitWords(absl::string_view line) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  std::vector<absl::string_view> words;
  words.reserve(6);  // Enough for a line of most formats.
  for (const char* end = line.begin(); end != line.end();) {
    const char* start = std::find_if_not(end, line.end(), is_blank);
    end = std::find_if(start, line.end(), is_blank);
    if (end != start) words.emplace_back(start, end - start);
  }
  return words;
}

Scanner::Scanner(absl::string_view text, absl::string_view marks,
                 Dialect dialect)
    : text_(text), dialect_(dialect) {
  for (const char c : absl::string_view(" \t\n\v\f\r")) classes_[c] = kSpace;
  for (const char c : marks) classes_[c] = kPunctuation;
  classes_['"'] = kQuote;
}

void Scanner::SkipSpace() {
  for (; at_ < text_.size(); ++at_) {
    if (dialect_ == kHashComments && text_[at_] == '#')
      at_ = std::min(text_.find('\n', at_), text_.size());
    if (at_ == text_.size() || ClassAt(at_) != kSpace) return;
    if (text_[at_] == '\n') ++line_;
  }
}

absl::Status Scanner::ReadString(std::string& text) {
  const int opened = line_;
  for (++at_; at_ < text_.size();) {
    const char c = text_[at_++];
    if (c == '"') return absl::OkStatus();
    if (c == '\n') ++line_;
    const bool escape = dialect_ == kBackslashEscapes && c == '\\' &&
                        at_ < text_.size() &&
                        (text_[at_] == '"' || text_[at_] == '\\');
    text += escape ? text_[at_++] : c;
  }
  return AtLine(opened, "a quote is never closed. Close it.");
}

absl::Status Scanner::Next(Token& token) {
  SkipSpace();
  token.text.clear();
  if (at_ == text_.size()) {
    token.kind = Token::kEnd;
  } else if (ClassAt(at_) == kQuote) {
    token.kind = Token::kString;
    return ReadString(token.text);
  } else if (ClassAt(at_) == kPunctuation) {
    token.kind = Token::kMark;
    token.text += text_[at_++];
  } else {
    token.kind = Token::kWord;
    while (at_ < text_.size() && ClassAt(at_) == kLetter)
      token.text += text_[at_++];
  }
  return absl::OkStatus();
}

absl::StatusOr<Token> Scanner::Next() {
  Token token;
  RETURN_IF_ERROR(Next(token));
  return token;
}

absl::Status Scanner::Unexpected(const Token& token, const char* wanted) const {
  return AtLine(line_, "expected ", wanted, ", but found ",
                token.kind == Token::kEnd
                    ? "the end of the file. It may be cut short."
                    : Message(Quote(token.text), ". Correct it."));
}

}  // namespace saddle::formats
