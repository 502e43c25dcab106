// Whether a smuggler does better against a result's checkpoints by the ways
// that were left out of a map's roads.
#ifndef COMMON_MODELS_BYPASS_H_
#define COMMON_MODELS_BYPASS_H_

#include <string>
#include <vector>

#include "common/api/message.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Returns a sentence on the route with the fewest expected catches, if it needs
// a side way (see side_ways.h), and otherwise an empty text. `catches` has the
// expected catches, 0 or more, on each element of the smuggler's routes.
std::string BypassFinding(const v1::Game& game,
                          const std::vector<double>& catches);

// Returns a note for a game that is not solved yet, if side ways go round a cut
// with the fewest roads. Otherwise the message is empty.
Message BypassNote(const v1::Game& game);

}  // namespace saddle::models

#endif  // COMMON_MODELS_BYPASS_H_
