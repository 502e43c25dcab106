// A road map's places are labelled by their streets. They also have labels made
// of the map's ids, as in "Mill Lane (12 -> 34)", which the files and commands
// of release 1.2 use. Those are kept among the properties of the edges.
#ifndef COMMON_MODELS_ID_LABELS_H_
#define COMMON_MODELS_ID_LABELS_H_

#include <optional>

#include "saddle/v1/game.pb.h"

namespace saddle::models {

inline constexpr const char* kRoadIdsKey = "label_by_ids";
inline constexpr const char* kTailIdKey = "tail_id";
inline constexpr const char* kHeadIdKey = "head_id";

// Removes the properties of the edges, except for those three.
void KeepOnlyIds(v1::Graph& graph);

// These return a copy that is labelled by ids, or nothing if the network keeps
// no such labels.
std::optional<v1::Graph> LabelledByIds(const v1::Graph& graph);
std::optional<v1::Game> LabelledByIds(const v1::Game& game);

}  // namespace saddle::models

#endif  // COMMON_MODELS_ID_LABELS_H_
