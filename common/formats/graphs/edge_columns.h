// Which row of an edge list is its header, and which columns are the ends.
#ifndef COMMON_FORMATS_GRAPHS_EDGE_COLUMNS_H_
#define COMMON_FORMATS_GRAPHS_EDGE_COLUMNS_H_

#include <array>
#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

using Ends = std::array<size_t, 2>;

struct EdgeColumns {
  bool header;
  Ends ends;
};

// Removes the rows above the edges and their header, such as a title or a line
// of counts.
absl::StatusOr<EdgeColumns> FindEdgeColumns(Table& table, const Source& source);

// The pairs of columns that the row names as ends, the most usual names first.
std::vector<Ends> NamedEnds(const Table::Row& row);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_EDGE_COLUMNS_H_
