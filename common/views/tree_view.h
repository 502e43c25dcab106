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
  static constexpr const char* kStartName = "(start)";  // The empty sequence's.

  // `form` must outlive it.
  explicit TreeView(const v1::SequenceForm& form);

  int num_sets() const { return static_cast<int>(starts_.size()) - 1; }
  int num_sequences() const { return starts_.back(); }
  int parent(int set) const { return form_.parents(set); }
  // The sequence of the set's first action, and how many it has.
  int first(int set) const { return starts_[set]; }
  int size(int set) const { return form_.sizes(set); }
  // Empty unless the set is locked.
  std::span<const double> Lock(int set) const;

  // These fall back on numbers from 1.
  std::string SetName(int set) const;
  std::string ActionName(int set, int action) const;
  // As in "King: call".
  std::string SequenceName(int sequence) const;

  // A realisation plan. The calls below need one that Fits().
  using Plan = google::protobuf::RepeatedField<double>;
  bool Fits(const Plan& plan) const { return plan.size() == num_sequences(); }
  v1::Choice ChoiceAt(int set, const v1::Strategy& strategy) const;
  // The `count` sets that the plan is likeliest to lead to, in their own order.
  std::vector<int> MostReached(const Plan& plan, int count) const;

 private:
  const v1::SequenceForm& form_;
  std::vector<int> starts_{1};
  std::vector<int>
      locks_;  // Empty, or each set's place in locked_chances, or -1.
};

inline bool IsGameTree(const v1::Game& game) {
  return game.row().has_sequence_form() && game.column().has_sequence_form();
}

// The players' names and what the value means, if the game is a tree whose
// players have names. Otherwise empty.
v1::Report TreeReport(const v1::Game& game);

// What a reader must know about a set's chances; empty if nothing.
inline const char* Remark(const v1::Choice& choice) {
  if (choice.unreached()) return "never reached";
  if (choice.locked()) return "locked";
  return choice.avoided() ? "the opponent never leads here" : "";
}

}  // namespace saddle

#endif  // COMMON_VIEWS_TREE_VIEW_H_
