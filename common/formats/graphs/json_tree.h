// JSON of any shape, for the formats that are not our own.
#ifndef COMMON_FORMATS_GRAPHS_JSON_TREE_H_
#define COMMON_FORMATS_GRAPHS_JSON_TREE_H_

#include <nlohmann/json.hpp>

#include <string>

#include "common/formats/graphs/network.h"

namespace saddle::formats {

using Json = nlohmann::json;

// Parses `text`, in which NaN stands for null. An error names the line.
absl::StatusOr<Json> ParseJson(const std::string& text);
// Returns the member `key`, or JSON's null if `object` has no such member.
const Json& Member(const Json& object, const char* key);
// Returns a string as it is. A number, a truth value or a short flat list is
// returned as JSON writes it, and anything else as an empty string.
std::string TextOf(const Json& value);
// Returns the members whose TextOf() is not empty.
Attributes AttributesOf(const Json& object);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_JSON_TREE_H_
