// Gambit's strategic form, with a body of payoffs or of outcomes. In both, the
// first player's strategy changes fastest.
#include <array>
#include <cmath>
#include <limits>

#include "absl/strings/match.h"
#include "server/formats/formats.h"
#include "server/formats/scanner.h"
#include "server/formats/sets.h"

namespace saddle::formats {
namespace {

using Payoffs = std::array<long double, 2>;

class Nfg {
 public:
  explicit Nfg(const Source& source)
      : source_(source),
        scanner_(source.text, "{},", Scanner::kBackslashEscapes) {}

  absl::StatusOr<v1::Game> Read() {
    RETURN_IF_ERROR(Advance());
    if (!absl::EqualsIgnoreCase(token_.text, "NFG"))
      return AtLine(
          scanner_.line(),
          "the file does not start with NFG. Save the game in strategic form.");
    for (int i = 0; i < 3; ++i)
      RETURN_IF_ERROR(Take(Token::kWord, "NFG 1 R").status());
    ASSIGN_OR_RETURN(const std::string title,
                     Take(Token::kString, "the title"));
    ASSIGN_OR_RETURN(const auto players, Names());
    if (players.size() != 2)
      return Invalid("the game has ", players.size(),
                     " players. Saddle solves only two-player zero-sum games.");
    RETURN_IF_ERROR(ReadStrategies());
    if (token_.kind == Token::kString) RETURN_IF_ERROR(Advance());
    ASSIGN_OR_RETURN(const std::vector<double> entries, ReadBody());
    if (token_.kind != Token::kEnd)
      return scanner_.Unexpected(token_, "the end of the file");
    v1::Game game =
        MatrixGame(names_[0], names_[1], entries, !source_.options.loss);
    if (title.size() <= 1000) game.set_title(title);
    return game;
  }

 private:
  absl::Status Advance() {
    ASSIGN_OR_RETURN(token_, scanner_.Next());
    return absl::OkStatus();
  }

  absl::StatusOr<std::string> Take(Token::Kind kind, const char* wanted) {
    if (token_.kind != kind || (kind == Token::kMark && token_.text != wanted))
      return scanner_.Unexpected(token_, wanted);
    std::string text = token_.text;
    RETURN_IF_ERROR(Advance());
    return text;
  }
  absl::Status Pass(const char* mark) {
    return Take(Token::kMark, mark).status();
  }

  absl::StatusOr<std::vector<std::string>> Names() {
    RETURN_IF_ERROR(Pass("{"));
    std::vector<std::string> names;
    while (!token_.Is('}')) {
      ASSIGN_OR_RETURN(names.emplace_back(),
                       Take(Token::kString, "a name in quotes"));
    }
    RETURN_IF_ERROR(Advance());
    return names;
  }

  absl::Status ReadStrategies() {
    RETURN_IF_ERROR(Pass("{"));
    for (std::vector<std::string>& names : names_) {
      if (token_.Is('{')) {
        ASSIGN_OR_RETURN(names, Names());
      } else if (const size_t count = WholeNumber(token_.text).value_or(0);
                 count <= source_.text.size()) {
        names.resize(count);
        RETURN_IF_ERROR(Advance());
      }
      if (names.empty() ||
          names_[0].size() * names_[1].size() > source_.text.size())
        return AtLine(scanner_.line(),
                      "a player has no strategies, or more than the file has "
                      "payoffs for. Correct the sizes.");
    }
    return Pass("}");
  }

  absl::StatusOr<Payoffs> ReadPayoffs(bool commas) {
    Payoffs payoffs{};
    for (long double& payoff : payoffs) {
      const auto number =
          token_.kind == Token::kWord ? PlainNumber(token_.text) : std::nullopt;
      if (!number) return scanner_.Unexpected(token_, "a payoff");
      payoff = *number;
      RETURN_IF_ERROR(Advance());
      if (commas && token_.Is(',')) RETURN_IF_ERROR(Advance());
    }
    return payoffs;
  }

  // Empty for a body of payoffs. Outcome 0 pays nothing.
  absl::StatusOr<std::vector<Payoffs>> ReadOutcomes() {
    std::vector<Payoffs> outcomes;
    if (!token_.Is('{')) return outcomes;
    outcomes.emplace_back();
    RETURN_IF_ERROR(Advance());
    while (!token_.Is('}')) {
      RETURN_IF_ERROR(Pass("{"));
      RETURN_IF_ERROR(Take(Token::kString, "an outcome's name").status());
      ASSIGN_OR_RETURN(outcomes.emplace_back(), ReadPayoffs(true));
      RETURN_IF_ERROR(Pass("}"));
    }
    RETURN_IF_ERROR(Advance());
    return outcomes;
  }

  absl::StatusOr<std::vector<double>> ReadBody() {
    ASSIGN_OR_RETURN(const std::vector<Payoffs> outcomes, ReadOutcomes());
    const size_t m = names_[0].size();
    const size_t n = names_[1].size();
    std::vector<double> entries(m * n);
    Payoffs first{};
    for (size_t cell = 0; cell < m * n; ++cell) {
      const int line = scanner_.line();
      Payoffs here{};
      if (outcomes.empty()) {
        ASSIGN_OR_RETURN(here, ReadPayoffs(false));
      } else {
        const size_t number = WholeNumber(token_.text).value_or(INT32_MAX);
        if (number >= outcomes.size())
          return scanner_.Unexpected(token_, "the number of an outcome");
        here = outcomes[number];
        RETURN_IF_ERROR(Advance());
      }
      if (cell == 0) first = here;
      // This allows for payoffs that were computed in doubles, as 1 - 0.8 is.
      const long double rounding = 2 * std::numeric_limits<double>::epsilon() *
                                   (std::abs(here[0]) + std::abs(here[1]) +
                                    std::abs(first[0]) + std::abs(first[1]));
      if (std::abs(here[0] + here[1] - first[0] - first[1]) > rounding) {
        return AtLine(
            line, "the players' payoffs sum to ",
            static_cast<double>(here[0] + here[1]), " at row ", cell % m + 1,
            ", column ", cell / m + 1, ", but to ",
            static_cast<double>(first[0] + first[1]),
            " in the first cell, a difference of ",
            static_cast<double>(here[0] + here[1] - first[0] - first[1]),
            ". This is a general-sum game, and "
            "Saddle solves only zero-sum and constant-sum ones.");
      }
      entries[cell % m * n + cell / m] = static_cast<double>(here[0]);
    }
    return entries;
  }

  const Source& source_;
  Scanner scanner_;
  Token token_;
  std::array<std::vector<std::string>, 2> names_;
};

}  // namespace

absl::StatusOr<v1::Game> ReadNfg(const Source& source) {
  return Nfg(source).Read();
}

}  // namespace saddle::formats
