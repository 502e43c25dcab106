// The template with no name, for a file that is a game already: a matrix, Game
// JSON or a game tree. In a tree, --lock fixes the play at an information set.
#include <array>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/formats/games/choices.h"
#include "common/models/templates.h"
#include "core/base/abort.h"

namespace saddle::models {
namespace {

struct Lock {
  int player;
  int set;
  std::string play;
};

// Splits `play` at its commas. In a list of ACTION:CHANCE a part ends only
// after its colon, so the name of an action may have commas.
std::vector<absl::string_view> WordsOf(absl::string_view play) {
  const bool named = absl::StrContains(play, ':');
  std::vector<absl::string_view> words;
  while (true) {
    const size_t comma = play.find(',', named ? play.find(':') : 0);
    words.push_back(play.substr(0, comma));
    if (comma == absl::string_view::npos) return words;
    play.remove_prefix(comma + 1);
  }
}

// Reads [row:|column:]SET=PLAY. Names may hold any character, so the text is
// cut wherever that leaves a set's name before the cut.
class LockReader {
 public:
  explicit LockReader(const v1::Game& game)
      : trees_{TreeView(game.row().sequence_form()),
               TreeView(game.column().sequence_form())},
        indexes_{formats::SetIndex(trees_[0]), formats::SetIndex(trees_[1])} {}

  absl::StatusOr<Lock> Find(const std::string& text) const {
    constexpr size_t kLongest = 10'000;
    if (text.size() > kLongest || !absl::StrContains(text, '='))
      return Invalid(
          "that is not SET=ACTION, nor SET=CHANCE,CHANCE,... Give one of "
          "those.");
    std::vector<Lock> found;
    for (size_t cut = text.find('='); cut != std::string::npos && found.empty();
         cut = text.find('=', cut + 1)) {
      for (const int p : {0, 1}) {
        if (const std::optional<int> set =
                indexes_[p].Find(NameFor(p, text.substr(0, cut))))
          found.push_back({p, *set, text.substr(cut + 1)});
      }
    }
    if (found.size() > 1)
      return Invalid(
          "both players have an information set of that name. Put row: or "
          "column: before it.");
    if (!found.empty()) return found[0];
    const std::string name = text.substr(0, text.rfind('='));
    return Invalid(
        "no information set has that name. For the row player: ",
        indexes_[0].Suggestion(NameFor(0, name)),
        " For the column player: ", indexes_[1].Suggestion(NameFor(1, name)));
  }

  absl::StatusOr<std::vector<double>> ChancesOf(const Lock& lock) const {
    const TreeView& tree = trees_[lock.player];
    v1::Choice choice;
    choice.set_name(tree.SetName(lock.set));
    for (int a = 0; a < tree.size(lock.set); ++a) {
      if (formats::NameKey(tree.ActionName(lock.set, a)) !=
          formats::NameKey(lock.play))
        continue;
      choice.add_actions(lock.play);
      choice.add_chances(1);
      return formats::ChancesOf(choice, tree, lock.set);
    }
    // Otherwise it is a list of CHANCE, or of ACTION:CHANCE.
    for (absl::string_view word : WordsOf(lock.play)) {
      if (const size_t colon = word.rfind(':');
          colon != absl::string_view::npos) {
        choice.add_actions(std::string(word.substr(0, colon)));
        word.remove_prefix(colon + 1);
      }
      const auto chance =
          formats::PlainNumber(absl::StripAsciiWhitespace(word));
      if (!chance)
        return Invalid(Quote(lock.play),
                       " is no action of that set. Give one of ",
                       formats::ActionList(tree, lock.set),
                       ", or their chances in that order.");
      choice.add_chances(static_cast<double>(*chance));
    }
    return formats::ChancesOf(choice, tree, lock.set);
  }

 private:
  static std::string NameFor(int p, absl::string_view name) {
    absl::ConsumePrefix(&name, p == 0 ? "row:" : "column:");
    return std::string(name);
  }

  std::array<TreeView, 2> trees_;
  std::array<formats::SetIndex, 2> indexes_;
};

absl::Status AddLocks(Question& question, v1::Game& game) {
  if (!game.row().has_sequence_form() && !game.column().has_sequence_form())
    return Invalid(Flag("lock"),
                   " does nothing, since this is no game tree. Leave it out.");
  const LockReader reader(game);
  std::set<std::pair<int, int>> locked;
  const auto add = [&](const std::string& text) -> absl::Status {
    ASSIGN_OR_RETURN(const Lock lock, reader.Find(text));
    if (!locked.emplace(lock.player, lock.set).second)
      return Invalid("that set is locked already. Keep one lock.");
    ASSIGN_OR_RETURN(const std::vector<double> chances, reader.ChancesOf(lock));
    v1::SequenceForm& form =
        *(lock.player == 0 ? game.mutable_row() : game.mutable_column())
             ->mutable_sequence_form();
    form.add_locked_sets(lock.set);
    form.mutable_locked_chances()->Add(chances.begin(), chances.end());
    return absl::OkStatus();
  };
  for (const std::string& text : question.options.Texts("lock")) {
    CheckInterrupt();
    if (const absl::Status status = add(text); !status.ok())
      return Invalid(Flag("lock"), " is ", Quote(text), ": ",
                     MessageOf(status));
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Game> PoseCompleteGame(Question& question) {
  ASSIGN_OR_RETURN(v1::Game game, question.ReadCompleteGame());
  if (question.options.Has("lock")) RETURN_IF_ERROR(AddLocks(question, game));
  question.report.MergeFrom(TreeReport(game));
  return game;
}

}  // namespace

Template CompleteGameTemplate() {
  return {
      .name = "",
      .help = "A game, a matrix or a game tree, as it is",
      .input = v1::INPUT_KIND_GAME,
      .options =
          {{"loss", v1::OPTION_KIND_SWITCH,
            "The matrix is what the row player pays, not gains"},
           {.name = "lock",
            .kind = v1::OPTION_KIND_TEXT,
            .help = "Fix the play at an information set of a game tree, as in "
                    "King=bet, King=1/3,2/3 or King=check:1/3,bet:2/3. If both "
                    "players have such a set, start with row: or column:",
            .repeats = true}},
      .pose = PoseCompleteGame,
      .example_options = {},
      .example_file = ",left,right\nup,1,0\ndown,0,3\n"};
}

}  // namespace saddle::models
