// A game tree's information sets and chances, as a user names and types them.
#ifndef COMMON_FORMATS_GAMES_CHOICES_H_
#define COMMON_FORMATS_GAMES_CHOICES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "common/views/tree_view.h"

namespace saddle::formats {

// Enough for up to ten chances that were copied from a summary, which prints
// four decimals.
inline constexpr double kChanceTolerance = 5e-4;

// Names match whatever spaces are around them, and however an accent is typed.
std::string NameKey(const std::string& name);

class SetIndex {
 public:
  explicit SetIndex(const TreeView& tree);

  // Absent unless exactly one set has the name.
  std::optional<int> Find(const std::string& name) const;
  // As in 'Did you mean "King"?'.
  std::string Suggestion(const std::string& name) const;

 private:
  static constexpr int kSeveral = -1;

  absl::flat_hash_map<std::string, int> sets_;
};

// The first few of the set's actions, in quotes.
std::string ActionList(const TreeView& tree, int set);

// The chances of all the set's actions, in order, and rescaled if they add up
// to nearly 1. `choice` names some of the actions, or none and has all in
// order.
absl::StatusOr<std::vector<double>> ChancesOf(const v1::Choice& choice,
                                              const TreeView& tree, int set);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_CHOICES_H_
