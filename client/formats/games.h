// The ways from a file, or from options alone, to a game.
#ifndef CLIENT_FORMATS_GAMES_H_
#define CLIENT_FORMATS_GAMES_H_

#include <string>
#include <vector>

#include "client/formats/network.h"
#include "saddle/v1/game.pb.h"

namespace saddle::formats {

// Finds the file's format, reads it, and applies the template. `name` gives the
// title and a hint of the format, and starts every error and note. It is empty
// for a template that takes no file.
absl::StatusOr<v1::Game> ReadGame(const std::string& name, std::string bytes,
                                  const ReadOptions& options,
                                  const Notes& note);

// Its parts.
absl::StatusOr<v1::Game> ReadNfg(const Source& source);
absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source);
absl::StatusOr<v1::Game> ReadPatrol(const Source& source);
// tree-duel, broadcast or interdiction.
absl::StatusOr<v1::Game> NetworkGame(Network network, const Source& source);
absl::StatusOr<v1::Game> Blotto(const ReadOptions& options);
absl::StatusOr<v1::Game> RankingDuel(const ReadOptions& options);

// Numbers the repeats of a name, and names the nameless by their place from 1.
// Returns whether it changed any.
bool MakeDistinct(std::vector<std::string>& names);
// One of `rows` against one of `columns`. `entries` go row by row.
v1::Game MatrixGame(std::vector<std::string> rows,
                    std::vector<std::string> columns,
                    const std::vector<double>& entries, bool row_maximizes);
// `count` of n items. `option` is where the count came from.
absl::StatusOr<v1::StrategySet> Picks(const char* option, int count, int n);
// The same, of named items.
absl::StatusOr<v1::StrategySet> Picks(const char* option, int count,
                                      const std::vector<std::string>& names);

}  // namespace saddle::formats

#endif  // CLIENT_FORMATS_GAMES_H_
