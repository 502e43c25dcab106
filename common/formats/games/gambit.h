// What Gambit's two formats have in common.
#ifndef COMMON_FORMATS_GAMES_GAMBIT_H_
#define COMMON_FORMATS_GAMES_GAMBIT_H_

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/text/scanner.h"

namespace saddle::formats {

using Payoffs = std::array<long double, 2>;

struct GambitHeader {
  std::string title;
  std::vector<std::string> players;  // Two.
};

// Reads the parts of a file, with one token of look-ahead. In an error,
// `wanted` says what should have been there.
class GambitReader {
 public:
  explicit GambitReader(absl::string_view text)
      : scanner_(text, "{},", Scanner::kBackslashEscapes) {}

  // Call this first. `tag` is NFG or EFG.
  absl::StatusOr<GambitHeader> Header(const char* tag);

  // These return the next token and its line, without consuming it.
  const Token& token() const { return token_; }
  int line() const { return scanner_.line(); }
  absl::Status Unexpected(const char* wanted) const {
    return scanner_.Unexpected(token_, wanted);
  }

  absl::Status Advance() { return scanner_.Next(token_); }
  absl::Status SkipComma() {
    return token_.Is(',') ? Advance() : absl::OkStatus();
  }
  // Each of the following consumes what it names, and fails on anything else.
  absl::Status Pass(const char* mark);
  absl::StatusOr<std::string> Take(Token::Kind kind, const char* wanted);
  // Returns an empty string, and consumes nothing, if no string is next.
  absl::StatusOr<std::string> OptionalString();
  // Reads strings in braces.
  absl::StatusOr<std::vector<std::string>> Names();
  absl::StatusOr<int64_t> Count(const char* wanted);
  absl::StatusOr<long double> Number(const char* wanted);
  // Reads two numbers. With `commas`, each may have one after it.
  absl::StatusOr<Payoffs> ReadPayoffs(bool commas = true);

 private:
  Scanner scanner_;
  Token token_;
};

// Checks that the two players' payoffs always have the same sum. It allows for
// payoffs that were computed in doubles, as 1 - 0.8 is.
class ConstantSum {
 public:
  struct Sample {
    double sum = 0;
    int64_t place = 0;  // The caller's line or cell, for its error.
  };

  // `size` is the sum of the magnitudes of all that went into `payoffs`.
  // Returns an earlier sample that this one contradicts, if there is one.
  std::optional<Sample> Add(const Payoffs& payoffs, long double size,
                            int64_t place);
  // Notes it if the sums agree only as far as the file's digits go.
  void NoteRounding(const Notes& note) const;
  // Returns the constant sum, or 0 if rounding could explain the difference.
  double value() const { return low_ <= 0 && 0 <= high_ ? 0 : sets_low_.sum; }

 private:
  // The constant lies between these bounds, which the two samples set.
  long double low_ = -std::numeric_limits<long double>::infinity();
  long double high_ = std::numeric_limits<long double>::infinity();
  Sample sets_low_;
  Sample sets_high_;
  std::optional<long double> first_;
  // The most by which a sum has differed from the first, not counting errors of
  // floating-point arithmetic.
  long double spread_ = 0;
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_GAMBIT_H_
