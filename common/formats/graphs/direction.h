// Which way a network's roads go.
#ifndef COMMON_FORMATS_GRAPHS_DIRECTION_H_
#define COMMON_FORMATS_GRAPHS_DIRECTION_H_

#include "common/formats/graphs/network.h"

namespace saddle::formats {

// Guesses whether a list of edges is directed, from the file's comments or else
// from whether some edge is listed both ways. Returns false if edges state
// their own directions, which SettleDirections() then follows.
bool IsDirected(const Network& network, absl::string_view comments,
                const Source& source);

// Follows what each edge says of itself, by an attribute such as `oneway` or
// `directed`. If some roads are one-way, or are listed once in each direction,
// the network becomes directed, and each two-way road is two arcs that are
// twins.
absl::Status SettleDirections(Network& network, const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_DIRECTION_H_
