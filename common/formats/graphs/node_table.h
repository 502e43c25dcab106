// A table of the vertices, such as a TNTP node file or a list of sites.
#ifndef COMMON_FORMATS_GRAPHS_NODE_TABLE_H_
#define COMMON_FORMATS_GRAPHS_NODE_TABLE_H_

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {

// Gives the vertices the attributes in their rows. A row names its vertex by
// id or by name. If none does, or if the ids only number sites that lie
// elsewhere, each goes by its coordinates to a junction of the nearest road.
absl::Status AddNodeTable(const Table& table, const Source& source,
                          Network& network);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_NODE_TABLE_H_
