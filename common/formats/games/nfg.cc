// Gambit's strategic form, with a body of payoffs or of outcomes. In both, the
// first player's strategy changes fastest.
#include <array>
#include <cmath>

#include "common/formats/games/gambit.h"
#include "common/formats/games/readers.h"
#include "common/formats/games/sets.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {
namespace {

class Nfg {
 public:
  explicit Nfg(const Source& source) : source_(source), in_(source.text) {}

  absl::StatusOr<v1::Game> Read() {
    ASSIGN_OR_RETURN(const GambitHeader header, in_.Header("NFG"));
    RETURN_IF_ERROR(ReadStrategies());
    RETURN_IF_ERROR(in_.OptionalString().status());  // The comment.
    ASSIGN_OR_RETURN(const std::vector<double> entries, ReadBody());
    if (in_.token().kind != Token::kEnd)
      return in_.Unexpected("the end of the file");
    v1::Game game =
        MatrixGame(names_[0], names_[1], entries, !source_.options.loss);
    if (header.title.size() <= 1000) game.set_title(header.title);
    return game;
  }

 private:
  absl::Status ReadStrategies() {
    RETURN_IF_ERROR(in_.Pass("{"));
    for (std::vector<std::string>& names : names_) {
      if (in_.token().Is('{')) {
        ASSIGN_OR_RETURN(names, in_.Names());
      } else if (const size_t count = WholeNumber(in_.token().text).value_or(0);
                 count <= source_.text.size()) {
        names.resize(count);
        RETURN_IF_ERROR(in_.Advance());
      }
      if (names.empty() ||
          names_[0].size() * names_[1].size() > source_.text.size())
        return AtLine(in_.line(),
                      "a player has no strategies, or more than the file has "
                      "payoffs for. Correct the sizes.");
    }
    return in_.Pass("}");
  }

  // Returns the outcomes, or none if the file lists payoffs instead. Outcome 0
  // pays nothing.
  absl::StatusOr<std::vector<Payoffs>> ReadOutcomes() {
    std::vector<Payoffs> outcomes;
    if (!in_.token().Is('{')) return outcomes;
    outcomes.emplace_back();
    RETURN_IF_ERROR(in_.Advance());
    while (!in_.token().Is('}')) {
      RETURN_IF_ERROR(in_.Pass("{"));
      RETURN_IF_ERROR(in_.Take(Token::kString, "an outcome's name").status());
      ASSIGN_OR_RETURN(outcomes.emplace_back(), in_.ReadPayoffs());
      RETURN_IF_ERROR(in_.Pass("}"));
    }
    RETURN_IF_ERROR(in_.Advance());
    return outcomes;
  }

  absl::StatusOr<Payoffs> ReadCell(const std::vector<Payoffs>& outcomes) {
    if (outcomes.empty()) return in_.ReadPayoffs(/*commas=*/false);
    const size_t number = WholeNumber(in_.token().text).value_or(INT32_MAX);
    if (number >= outcomes.size())
      return in_.Unexpected("the number of an outcome");
    RETURN_IF_ERROR(in_.Advance());
    return outcomes[number];
  }

  absl::StatusOr<std::vector<double>> ReadBody() {
    ASSIGN_OR_RETURN(const std::vector<Payoffs> outcomes, ReadOutcomes());
    const int64_t m = std::ssize(names_[0]);
    const int64_t n = std::ssize(names_[1]);
    const auto name = [&](int64_t cell) {
      return absl::StrCat("row ", cell % m + 1, ", column ", cell / m + 1);
    };
    std::vector<double> entries(m * n);
    ConstantSum constant;
    for (int64_t cell = 0; cell < m * n; ++cell) {
      const int line = in_.line();
      ASSIGN_OR_RETURN(const Payoffs here, ReadCell(outcomes));
      if (const auto other =
              constant.Add(here, std::abs(here[0]) + std::abs(here[1]), cell)) {
        return AtLine(line, "the players' payoffs sum to ",
                      static_cast<double>(here[0] + here[1]), " at ",
                      name(cell), ", but to ", other->sum, " at ",
                      name(other->place), ", a difference of ",
                      static_cast<double>(here[0] + here[1] - other->sum),
                      ". This is a general-sum game, and Saddle solves only "
                      "zero-sum and constant-sum ones.");
      }
      entries[cell % m * n + cell / m] = static_cast<double>(here[0]);
    }
    constant.NoteRounding(source_.note);
    return entries;
  }

  const Source& source_;
  GambitReader in_;
  std::array<std::vector<std::string>, 2> names_;
};

}  // namespace

absl::StatusOr<v1::Game> ReadNfg(const Source& source) {
  return Nfg(source).Read();
}

}  // namespace saddle::formats
