// The readers of maps, which formats.cc lists.
#ifndef COMMON_FORMATS_MAPS_READERS_H_
#define COMMON_FORMATS_MAPS_READERS_H_

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {

absl::StatusOr<Network> ReadGeoJson(const Source& source);
absl::StatusOr<Network> ReadOsm(const Source& source);
absl::StatusOr<Table> ReadGeoJsonPoints(const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_MAPS_READERS_H_
