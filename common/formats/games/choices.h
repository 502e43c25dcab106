// A game tree's information sets and chances, as a user names and types them.
#ifndef COMMON_FORMATS_GAMES_CHOICES_H_
#define COMMON_FORMATS_GAMES_CHOICES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "common/api/message.h"
#include "common/views/tree_view.h"

namespace saddle::formats {

// Chances may miss a sum of 1 by this much. That allows for up to ten that were
// copied from a summary, which prints four decimals.
inline constexpr double kChanceTolerance = 5e-4;

// Returns the form in which names are compared: without spaces around it, and
// with its accents composed.
std::string NameKey(const std::string& name);

// Finds a tree's information sets by name.
class SetIndex {
 public:
  explicit SetIndex(const TreeView& tree);

  // Returns the set with this name, unless there is none or there are several.
  std::optional<int> Find(const std::string& name) const;
  // Returns the remedy for a name that Find() fails on, such as 'Did you mean
  // "King"?'.
  Message Suggestion(const std::string& name) const;

 private:
  static constexpr int kSeveral = -1;

  absl::flat_hash_map<std::string, int> sets_;
};

// Returns the first few of the set's actions, in quotes.
Message ActionList(const TreeView& tree, int set);

// Returns the chances of all the set's actions in order, rescaled to add up
// to 1. `choice` either names the actions that it gives chances for, or names
// none and gives all the chances in order.
absl::StatusOr<std::vector<double>> ChancesOf(const v1::Choice& choice,
                                              const TreeView& tree, int set);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_CHOICES_H_
