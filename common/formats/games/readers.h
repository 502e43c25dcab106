// The readers of files that hold a complete game, which formats.cc lists.
#ifndef COMMON_FORMATS_GAMES_READERS_H_
#define COMMON_FORMATS_GAMES_READERS_H_

#include "common/formats/text/source.h"
#include "saddle/v1/game.pb.h"

namespace saddle::formats {

absl::StatusOr<v1::Game> ReadDenseMarket(const Source& source);
absl::StatusOr<v1::Game> ReadEfg(const Source& source);
absl::StatusOr<v1::Game> ReadNfg(const Source& source);
absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GAMES_READERS_H_
