// The readers of graph files, which formats.cc lists.
#ifndef COMMON_FORMATS_GRAPHS_READERS_H_
#define COMMON_FORMATS_GRAPHS_READERS_H_

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {

absl::StatusOr<Network> ReadAdjacency(const Source& source);
absl::StatusOr<Network> ReadNetworkx(const Source& source);
absl::StatusOr<Network> ReadNodeLink(const Source& source);
absl::StatusOr<Network> ReadTntp(const Source& source);
absl::StatusOr<Network> ReadGml(const Source& source);
absl::StatusOr<Network> ReadGraphMl(const Source& source);
absl::StatusOr<Network> ReadEdgeList(const Source& source);
absl::StatusOr<Network> ReadMatrixMarket(const Source& source);
absl::StatusOr<Network> ReadDimacs(const Source& source);
absl::StatusOr<Table> ReadTntpNodes(const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_READERS_H_
