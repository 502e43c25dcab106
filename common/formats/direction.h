// Whether a list of edges is directed, where its format does not say.
#ifndef COMMON_FORMATS_DIRECTION_H_
#define COMMON_FORMATS_DIRECTION_H_

#include "common/formats/network.h"

namespace saddle::formats {

// Goes by a column of the edges, or else by the file's comments, or else by
// whether some edge is listed both ways.
absl::StatusOr<bool> IsDirected(const Network& network,
                                absl::string_view comments,
                                const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_DIRECTION_H_
