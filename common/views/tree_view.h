#ifndef COMMON_VIEWS_TREE_VIEW_H_
#define COMMON_VIEWS_TREE_VIEW_H_

#include <span>
#include <string>
#include <vector>

#include "saddle/v1/session.pb.h"

namespace saddle {

// A player's part of a game tree, in that player's words: information sets,
// actions and chances. It takes any message, and sees only as many sets as are
// well formed.
class TreeView {
 public:
  // The name of the empty sequence.
  static constexpr const char* kStartName = "(start)";

  // `form` must outlive it.
  explicit TreeView(const v1::SequenceForm& form);

  int num_sets() const { return static_cast<int>(starts_.size()) - 1; }
  int num_sequences() const { return starts_.back(); }
  int parent(int set) const { return form_.parents(set); }
  // These return the sequence of the set's first action, and its number of
  // actions.
  int first(int set) const { return starts_[set]; }
  int size(int set) const { return form_.sizes(set); }
  // Returns the set's locked chances, or none if it is not locked.
  std::span<const double> Lock(int set) const;

  // A set or an action with no name is called by its number, counting from 1.
  std::string SetName(int set) const;
  std::string ActionName(int set, int action) const;
  // Returns the name of a sequence's last set and action, as in "King: call".
  std::string SequenceName(int sequence) const;

  // A realisation plan. The calls below need one that Fits().
  using Plan = google::protobuf::RepeatedField<double>;
  bool Fits(const Plan& plan) const { return plan.size() == num_sequences(); }
  v1::Choice ChoiceAt(int set, const v1::Strategy& strategy) const;
  // Returns the `count` sets that the plan is likeliest to lead to, in their
  // own order.
  std::vector<int> MostReached(const Plan& plan, int count) const;

 private:
  const v1::SequenceForm& form_;
  std::vector<int> starts_{1};
  // For each set, where its chances begin in locked_chances, or -1. It is empty
  // if no set is locked.
  std::vector<int> locks_;
};

inline bool IsGameTree(const v1::Game& game) {
  return game.row().has_sequence_form() && game.column().has_sequence_form();
}

// Returns the players' names and what the value means, if the game is a tree
// whose players have names. Otherwise the report is empty.
v1::Report TreeReport(const v1::Game& game);

// Returns what a reader must know about a set's chances, which may be nothing.
inline const char* Remark(const v1::Choice& choice) {
  if (choice.unreached()) return "never reached";
  if (choice.locked()) return "locked";
  return choice.avoided() ? "the opponent never leads here" : "";
}

}  // namespace saddle

#endif  // COMMON_VIEWS_TREE_VIEW_H_
