// Names for the junctions and roads of a road map, in place of their ids.
#ifndef COMMON_MODELS_STREET_NAMES_H_
#define COMMON_MODELS_STREET_NAMES_H_

#include "common/formats/graphs/network.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

// Sets the `label` of each junction, as in "High Street & Mill Lane", and of
// each road, as in "Mill Lane between High Street and The Green". Labels that
// would be shared get a number. It does nothing unless the roads have
// OpenStreetMap's tag `highway` and some have names. Call it before any road is
// closed, so that a what-if uses the same labels.
void NameByStreets(formats::Network& network);

// Puts those labels in the network's graph, which must have edge properties.
// The labels that they replace go into the properties, for id_labels.h.
void UseStreetNames(const formats::Network& network, v1::Graph& graph);

}  // namespace saddle::models

#endif  // COMMON_MODELS_STREET_NAMES_H_
