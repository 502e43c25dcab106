// Who may use a way or pass a barrier, by OpenStreetMap's tags. The rules are
// those of its wiki's pages Key:access, Key:barrier and Key:oneway.
#ifndef COMMON_FORMATS_MAPS_ACCESS_H_
#define COMMON_FORMATS_MAPS_ACCESS_H_

#include <string_view>

#include "absl/functional/function_ref.h"
#include "common/formats/text/source.h"

namespace saddle::formats {

// Returns the value of a feature's tag, or an empty text if it has none.
using TagLookup = absl::FunctionRef<std::string_view(const char* key)>;

// The verdict on a way or a node.
struct Access {
  // Why it is left out, in words for the account. It is null if it is open.
  const char* why_not = nullptr;
  // If it is left out of the roads for driving, though a smuggler might use it,
  // this says what it is, such as "a track". Otherwise it is null.
  const char* side_way = nullptr;
};

// Returns whether `highway` is one of that tag's common values.
bool IsHighwayKind(std::string_view highway);

Access AccessToWay(TagLookup tag, const ReadOptions& options);
Access AccessPastNode(TagLookup tag, const ReadOptions& options);

// Returns the `oneway` that holds for the traveller. That is "yes", "no" or
// "-1", or else the tag's own text if it is no usual value.
std::string_view OneWayOf(TagLookup tag, const ReadOptions& options);

// Returns the word for the kind of travel, as in "ways for walking".
const char* TravelName(const ReadOptions& options);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_MAPS_ACCESS_H_
