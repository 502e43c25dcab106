#include "common/formats/games/gambit.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "absl/strings/match.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {

absl::StatusOr<GambitHeader> GambitReader::Header(const char* tag) {
  RETURN_IF_ERROR(Advance());
  if (!absl::EqualsIgnoreCase(token_.text, tag))
    return AtLine(line(), "the file does not start with ", tag,
                  ". Export it from Gambit in that format.");
  for (int i = 0; i < 3; ++i)
    RETURN_IF_ERROR(
        Take(Token::kWord, "the format's version, and R or D").status());
  GambitHeader header;
  ASSIGN_OR_RETURN(header.title, Take(Token::kString, "the title"));
  const int players_line = line();
  ASSIGN_OR_RETURN(header.players, Names());
  if (header.players.size() != 2)
    return AtLine(players_line, "the game has ", header.players.size(),
                  " players. Saddle solves only two-player zero-sum games.");
  return header;
}

absl::Status GambitReader::Pass(const char* mark) {
  return token_.Is(mark[0]) ? Advance() : Unexpected(mark);
}

absl::StatusOr<std::string> GambitReader::Take(Token::Kind kind,
                                               const char* wanted) {
  if (token_.kind != kind) return Unexpected(wanted);
  std::string text = token_.text;
  RETURN_IF_ERROR(Advance());
  return text;
}

absl::StatusOr<std::string> GambitReader::OptionalString() {
  if (token_.kind != Token::kString) return std::string();
  return Take(Token::kString, "");
}

absl::StatusOr<std::vector<std::string>> GambitReader::Names() {
  RETURN_IF_ERROR(Pass("{"));
  std::vector<std::string> names;
  while (!token_.Is('}')) {
    ASSIGN_OR_RETURN(names.emplace_back(),
                     Take(Token::kString, "a name in quotes"));
  }
  RETURN_IF_ERROR(Advance());
  return names;
}

absl::StatusOr<int64_t> GambitReader::Count(const char* wanted) {
  const char* end = token_.text.data() + token_.text.size();
  int64_t count = -1;
  if (token_.kind != Token::kWord ||
      std::from_chars(token_.text.data(), end, count).ptr != end || count < 0)
    return Unexpected(wanted);
  RETURN_IF_ERROR(Advance());
  return count;
}

absl::StatusOr<long double> GambitReader::Number(const char* wanted) {
  const auto number =
      token_.kind == Token::kWord ? PlainNumber(token_.text) : std::nullopt;
  if (!number) return Unexpected(wanted);
  RETURN_IF_ERROR(Advance());
  return *number;
}

absl::StatusOr<Payoffs> GambitReader::ReadPayoffs(bool commas) {
  Payoffs payoffs{};
  for (long double& payoff : payoffs) {
    ASSIGN_OR_RETURN(payoff, Number("a payoff"));
    if (commas) RETURN_IF_ERROR(SkipComma());
  }
  return payoffs;
}

void ConstantSum::NoteRounding(const Notes& note) const {
  if (spread_ > 0)
    note("the sums of the two players' payoffs differ by up to ",
         static_cast<double>(spread_),
         ", which is taken for rounding to six digits. The first "
         "player's payoffs are used.");
}

std::optional<ConstantSum::Sample> ConstantSum::Add(const Payoffs& payoffs,
                                                    long double size,
                                                    int64_t place) {
  const long double sum = payoffs[0] + payoffs[1];
  // Programs print six digits by default, which is off by up to this share.
  constexpr long double kSixDigits = 5e-6;
  const long double arithmetic =
      2 * std::numeric_limits<double>::epsilon() * size;
  const bool whole = payoffs[0] == std::floor(payoffs[0]) &&
                     payoffs[1] == std::floor(payoffs[1]);
  const long double rounding = whole ? arithmetic : kSixDigits * size;
  if (!first_) first_ = sum;
  if (std::abs(sum - *first_) > 1e-13 * (size + std::abs(*first_)))
    spread_ = std::max(spread_, std::abs(sum - *first_));
  if (sum + rounding < low_) return sets_low_;
  if (sum - rounding > high_) return sets_high_;
  const Sample sample{static_cast<double>(sum), place};
  if (sum - rounding > low_) {
    low_ = sum - rounding;
    sets_low_ = sample;
  }
  if (sum + rounding < high_) {
    high_ = sum + rounding;
    sets_high_ = sample;
  }
  return std::nullopt;
}

}  // namespace saddle::formats
