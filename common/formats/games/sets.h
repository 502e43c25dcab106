// Small parts of games, for readers and templates.
#ifndef COMMON_FORMATS_GAMES_SETS_H_
#define COMMON_FORMATS_GAMES_SETS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "saddle/v1/game.pb.h"

namespace saddle::formats {

// Adds " #2", " #3" and so on to the repeats of a name. An empty name becomes
// `stem` and its position from 1. Returns whether any name changed.
bool MakeDistinct(std::vector<std::string>& names, const char* stem = "");
// Returns the game of one of `rows` against one of `columns`. `entries` go row
// by row.
v1::Game MatrixGame(std::vector<std::string> rows,
                    std::vector<std::string> columns,
                    const std::vector<double>& entries, bool row_maximizes);
// Returns the set that picks `count` of n items. An error names `option`, the
// flag that gave the count, without its dashes.
absl::StatusOr<v1::StrategySet> Picks(const char* option, int count, int n);
// The same, of named items.
absl::StatusOr<v1::StrategySet> Picks(const char* option, int count,
                                      const std::vector<std::string>& names);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_SETS_H_
