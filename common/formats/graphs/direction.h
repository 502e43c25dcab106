// Which way a network's roads go.
#ifndef COMMON_FORMATS_GRAPHS_DIRECTION_H_
#define COMMON_FORMATS_GRAPHS_DIRECTION_H_

#include "common/formats/graphs/network.h"

namespace saddle::formats {

// For a list of edges, whose format does not say. It goes by the file's
// comments, or else by whether some edge is listed both ways. It leaves a list
// whose edges say for themselves to SettleDirections.
bool IsDirected(const Network& network, absl::string_view comments,
                const Source& source);

// Follows what each edge says of itself, by an attribute such as `oneway` or
// `directed`. If some roads are one-way, or are listed once in each direction,
// the network becomes directed, and each two-way road is two arcs that are
// twins.
absl::Status SettleDirections(Network& network, const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_DIRECTION_H_
