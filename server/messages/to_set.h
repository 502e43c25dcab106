// Strategy sets and matrices, from messages to core types.
#ifndef SERVER_MESSAGES_TO_SET_H_
#define SERVER_MESSAGES_TO_SET_H_

#include <string>

#include "saddle/game.h"
#include "saddle/v1/game.pb.h"

namespace saddle::server {

// Validates a set and builds it. Errors start with `field`, which is where the
// caller put the set.
absl::StatusOr<Set> ToSet(const char* field, const v1::StrategySet& set,
                          const BestResponse& oracle = nullptr);
Matrix ToMatrix(const v1::Matrix& matrix);

// Returns the name of the set's field in StrategySet, or "" if none is set.
std::string FamilyOf(const v1::StrategySet& set);
// Says whether two sets are the same but for the labels of their elements.
bool SameSet(const v1::StrategySet& a, const v1::StrategySet& b);

// Checks the layout of a game whose players have `rows` and `columns` elements.
absl::Status CheckLayout(const v1::Layout& layout, int rows, int columns);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_TO_SET_H_
