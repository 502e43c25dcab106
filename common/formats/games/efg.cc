// Gambit's extensive form, read straight into the sequence form. Nodes come in
// preorder, so a stack of the moves above the current node is all that is kept
// of the tree, whatever its depth.
#include <array>
#include <cmath>
#include <limits>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "common/formats/games/gambit.h"
#include "common/formats/games/readers.h"
#include "common/formats/games/sets.h"
#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "saddle/game.h"

namespace saddle::formats {
namespace {

// Some programs print a third as 0.333333. Chances that add up to within this
// of 1 are rescaled, and a note says so unless they are off by rounding alone.
constexpr double kChanceTolerance = 1e-5;
constexpr double kChanceRounding = 1e-12;
constexpr size_t kLongestTitle = 1000;
constexpr int kChance = 2;  // The index of chance, after the two players.

// What the moves from the root to a node add up to.
struct Path {
  std::array<int, 2> sequences{};  // Each player's last action.
  long double chance = 1;
  Payoffs paid{};
  long double paid_size = 0;  // The sum of the magnitudes of all the payoffs.
};

// An information set. Its actions are numbered from `first` among its player's.
struct Move {
  int first = 0;
  int count = 0;
  int parent = 0;  // The sequence that its player must have played.
  int line = 0;
};

// A move above the current node that still has subtrees to be read.
struct Open {
  Path path;
  int player;
  Move move;
  int taken = 0;  // How many of its subtrees have been started.
};

struct Outcome {
  Payoffs payoffs;
  int line;
};

// The information sets and actions of a player, or of chance, that have been
// read.
struct Mover {
  absl::flat_hash_map<int64_t, Move> moves;  // By the file's numbers.
  std::vector<std::string> set_names;
  std::vector<std::string> actions{""};  // By sequence.
  v1::SequenceForm form;
};

class Efg {
 public:
  explicit Efg(const Source& source) : source_(source), in_(source.text) {}

  absl::StatusOr<v1::Game> Read() {
    ASSIGN_OR_RETURN(const GambitHeader header, in_.Header("EFG"));
    RETURN_IF_ERROR(in_.OptionalString().status());  // The comment.
    names_ = header.players;
    MakeDistinct(names_, "Player ");
    RETURN_IF_ERROR(ReadTree());
    if (in_.token().kind != Token::kEnd)
      return AtLine(in_.line(), Quote(in_.token().text),
                    " follows the end of the tree. Check that each move lists "
                    "as many actions as it has subtrees.");
    if (header.title.size() <= kLongestTitle) game_.set_title(header.title);
    return Finish();
  }

 private:
  absl::Status ReadTree() {
    WorkMeter meter;
    RETURN_IF_ERROR(ReadNode({}));
    while (!open_.empty()) {
      Open& top = open_.back();
      Path path = top.path;
      const int action = top.move.first + top.taken++;
      if (top.player == kChance) {
        path.chance *= chances_[action];
      } else {
        path.sequences[top.player] = action;
      }
      if (top.taken == top.move.count) open_.pop_back();
      RETURN_IF_ERROR(ReadNode(path));
      meter.Add(300);
    }
    return absl::OkStatus();
  }

  absl::Status ReadNode(Path path) {
    line_ = in_.line();
    const Token& token = in_.token();
    const char kind = token.kind == Token::kWord && token.text.size() == 1
                          ? token.text[0]
                          : ' ';
    if (kind != 't' && kind != 'p' && kind != 'c')
      return in_.Unexpected("a node: c, p or t");
    RETURN_IF_ERROR(in_.Advance());
    RETURN_IF_ERROR(in_.OptionalString().status());
    if (kind == 't') {
      RETURN_IF_ERROR(AddOutcome(path));
      return AddLeaf(path);
    }
    int player = kChance;
    if (kind == 'p') {
      ASSIGN_OR_RETURN(const int64_t number,
                       in_.Count("the number of a player"));
      if (number != 1 && number != 2)
        return AtLine(line_, "player ", number,
                      " moves here, but the game has only players 1 and 2. "
                      "Correct the number.");
      player = static_cast<int>(number) - 1;
    }
    ASSIGN_OR_RETURN(const Move move, ReadMove(player, path));
    RETURN_IF_ERROR(AddOutcome(path));
    open_.push_back({path, player, move});
    return absl::OkStatus();
  }

  Message NameOf(int player, int64_t number, const std::string& name) const {
    return Message(
        "information set ", number,
        name.empty() ? "" : Message(" (", Quote(name), ")"), " of ",
        player == kChance ? "chance" : absl::StrCat("player ", player + 1));
  }

  // Reads an information set. If it has occurred before, the file may leave out
  // its name and its actions.
  absl::StatusOr<Move> ReadMove(int player, const Path& path) {
    ASSIGN_OR_RETURN(const int64_t number,
                     in_.Count("the number of an information set"));
    ASSIGN_OR_RETURN(std::string name, in_.OptionalString());
    const bool listed = in_.token().Is('{');
    if (listed) RETURN_IF_ERROR(ReadActions(player));
    const auto what = [&] { return NameOf(player, number, name); };
    if (listed && actions_.empty())
      return AtLine(line_, what(), " has no actions. Give it one or more.");
    if (listed && player == kChance && !RescaleChances())
      return AtLine(line_, what(),
                    " has chances that are negative or do not add up to 1. "
                    "Correct them.");
    const int parent = player == kChance ? 0 : path.sequences[player];
    const auto known = movers_[player].moves.find(number);
    if (known == movers_[player].moves.end()) {
      if (!listed)
        return AtLine(line_, what(),
                      " is used before its actions are given. List them here.");
      return Define(player, number, std::move(name), parent);
    }
    const Move& move = known->second;
    if (listed && !Repeats(player, move))
      return AtLine(line_, what(), " has other actions",
                    player == kChance ? " or chances" : "", " than on ",
                    LineNumber(move.line),
                    ". Make the two agree, or give one a number of its own.");
    if (move.parent != parent)
      return AtLine(line_, what(), " is reached here and on ",
                    LineNumber(move.line),
                    " after different choices of that player, who must "
                    "therefore have forgotten one. "
                    "This is imperfect recall, and Saddle solves only games "
                    "with perfect recall. Split the set.");
    return move;
  }

  absl::Status ReadActions(int player) {
    actions_.clear();
    listed_chances_.clear();
    RETURN_IF_ERROR(in_.Pass("{"));
    while (!in_.token().Is('}')) {
      ASSIGN_OR_RETURN(actions_.emplace_back(),
                       in_.Take(Token::kString, "an action's name in quotes"));
      if (player == kChance) {
        ASSIGN_OR_RETURN(listed_chances_.emplace_back(),
                         in_.Number("a chance"));
      }
      RETURN_IF_ERROR(in_.SkipComma());
    }
    return in_.Advance();
  }

  bool RescaleChances() {
    long double total = 0;
    for (const long double chance : listed_chances_) {
      if (chance < 0) return false;
      total += chance;
    }
    if (std::abs(total - 1) > kChanceTolerance) return false;
    if (std::abs(total - 1) > kChanceRounding &&
        !std::exchange(rescaled_, true))
      source_.note(LineNumber(line_), ": the chances miss 1 by ",
                   static_cast<double>(std::abs(total - 1)),
                   ". They are rescaled, as are any others that are so near.");
    for (long double& chance : listed_chances_) chance /= total;
    return true;
  }

  absl::StatusOr<Move> Define(int player, int64_t number, std::string name,
                              int parent) {
    Mover& mover = movers_[player];
    if (std::ssize(mover.actions) + std::ssize(actions_) >
        (player == kChance ? kMaxMatrixEntries : kMaxElements))
      return AtLine(line_,
                    "the tree passes the limit of 10 million actions for each "
                    "player. Use a smaller one.");
    const Move move{Size(mover.actions), Size(actions_), parent, line_};
    mover.moves.emplace(number, move);
    std::ranges::move(actions_, std::back_inserter(mover.actions));
    chances_.insert(chances_.end(), listed_chances_.begin(),
                    listed_chances_.end());
    if (player == kChance) return move;
    mover.set_names.push_back(name.empty() ? absl::StrCat(number)
                                           : std::move(name));
    mover.form.add_parents(parent);
    mover.form.add_sizes(move.count);
    return move;
  }

  // Returns whether the actions that were just read are the move's.
  bool Repeats(int player, const Move& move) const {
    if (Size(actions_) != move.count) return false;
    for (int a = 0; a < move.count; ++a) {
      if (actions_[a] != movers_[player].actions[move.first + a]) return false;
      if (player == kChance &&
          std::abs(listed_chances_[a] - chances_[move.first + a]) >
              kChanceRounding)
        return false;
    }
    return true;
  }

  // Any node may have an outcome, which is paid on every play through it.
  absl::Status AddOutcome(Path& path) {
    ASSIGN_OR_RETURN(const int64_t number,
                     in_.Count("the number of an outcome"));
    RETURN_IF_ERROR(in_.OptionalString().status());
    auto known = outcomes_.find(number);
    if (in_.token().Is('{')) {
      RETURN_IF_ERROR(in_.Advance());
      ASSIGN_OR_RETURN(const Payoffs payoffs, in_.ReadPayoffs());
      if (!in_.token().Is('}'))
        return in_.Unexpected("} after the two players' payoffs");
      RETURN_IF_ERROR(in_.Advance());
      known = outcomes_.try_emplace(number, Outcome{payoffs, line_}).first;
      if (known->second.payoffs != payoffs)
        return AtLine(line_, "outcome ", number,
                      number == 0
                          ? " stands for no outcome, and cannot have payoffs"
                          : Message(" has other payoffs than on ",
                                    LineNumber(known->second.line)),
                      ". Correct them, or give this one a number of its own.");
    } else if (known == outcomes_.end()) {
      return AtLine(line_, "outcome ", number,
                    " is used before its payoffs are given. List them here.");
    }
    for (const int p : {0, 1}) {
      path.paid[p] += known->second.payoffs[p];
      path.paid_size += std::abs(known->second.payoffs[p]);
    }
    return absl::OkStatus();
  }

  absl::Status AddLeaf(const Path& path) {
    if (const auto conflict = constant_.Add(path.paid, path.paid_size, line_))
      return AtLine(
          line_, "the players' payoffs add up to ",
          static_cast<double>(path.paid[0] + path.paid[1]),
          " at this leaf, but to ", conflict->sum, " at the one on ",
          LineNumber(conflict->place), ", a difference of ",
          static_cast<double>(path.paid[0] + path.paid[1] - conflict->sum),
          ". This is a general-sum game, and Saddle solves only "
          "zero-sum and constant-sum ones.");
    const auto value = static_cast<double>(path.chance * path.paid[0]);
    // A payoff of 0 is listed too, so that the loss shows where play can end.
    if (path.chance == 0) return absl::OkStatus();
    if (!(std::abs(value) <= kMaxMagnitude))
      return AtLine(
          line_, "the payoff is past the limit of 1e250. Use a larger unit.");
    v1::SparseMatrix& loss = *game_.mutable_loss()->mutable_sparse();
    loss.add_row_indices(path.sequences[0]);
    loss.add_col_indices(path.sequences[1]);
    loss.add_values(value);
    return absl::OkStatus();
  }

  v1::Game Finish() {
    v1::SparseMatrix& loss = *game_.mutable_loss()->mutable_sparse();
    loss.set_rows(Size(movers_[0].actions));
    loss.set_cols(Size(movers_[1].actions));
    *game_.mutable_row()->mutable_sequence_form() = FormOf(0);
    *game_.mutable_column()->mutable_sequence_form() = FormOf(1);
    game_.set_row_maximizes(true);
    constant_.NoteRounding(source_.note);
    if (const double sum = constant_.value(); sum != 0)
      source_.note("the payoffs always add up to ", sum, ", so ",
                   Quote(names_[1]), " gets that less the value.");
    return std::move(game_);
  }

  v1::SequenceForm FormOf(int p) {
    Mover mover = std::move(movers_[p]);
    v1::SequenceForm& form = mover.form;
    form.set_player_name(names_[p]);
    MakeDistinct(mover.set_names);
    for (std::string& name : mover.set_names)
      form.add_set_names(std::move(name));
    auto next = std::make_move_iterator(mover.actions.begin() + 1);
    WorkMeter meter;
    for (const int count : form.sizes()) {
      actions_.assign(next, next + count);
      next += count;
      MakeDistinct(actions_);
      for (std::string& action : actions_)
        form.add_action_names(std::move(action));
      meter.Add(size_t{100} * count);
    }
    return std::move(form);
  }

  const Source& source_;
  GambitReader in_;
  int line_ = 0;  // Where the current node starts.
  std::vector<std::string> names_;
  std::vector<Open> open_;
  std::array<Mover, 3> movers_;
  std::vector<long double> chances_{1};  // One for each action of chance.
  absl::flat_hash_map<int64_t, Outcome> outcomes_{{0, {}}};
  // The list of actions that was read last.
  std::vector<std::string> actions_;
  std::vector<long double> listed_chances_;
  ConstantSum constant_;
  bool rescaled_ = false;
  v1::Game game_;
};

}  // namespace

absl::StatusOr<v1::Game> ReadEfg(const Source& source) {
  return Efg(source).Read();
}

}  // namespace saddle::formats
