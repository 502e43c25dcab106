// A square table with a row and a column for each vertex. 0 or a blank is no
// edge.
#ifndef COMMON_FORMATS_GRAPHS_ADJACENCY_H_
#define COMMON_FORMATS_GRAPHS_ADJACENCY_H_

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {

// Whether the table is likelier that than a list of edges. A doubt is noted.
bool LooksLikeAdjacency(const Table& table, const Source& source);
absl::StatusOr<Network> AdjacencyNetwork(const Table& table,
                                         const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_ADJACENCY_H_
