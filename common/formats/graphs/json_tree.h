// JSON of any shape, for the formats that are not our own.
#ifndef COMMON_FORMATS_GRAPHS_JSON_TREE_H_
#define COMMON_FORMATS_GRAPHS_JSON_TREE_H_

#include <nlohmann/json.hpp>

#include <string>

#include "common/formats/graphs/network.h"

namespace saddle::formats {

using Json = nlohmann::json;

// An error names the line.
absl::StatusOr<Json> ParseJson(const std::string& text);
// Null if `object` is no object, or lacks the key.
const Json& Member(const Json& object, const char* key);
// A string as it is, and a number or a short list of such as JSON writes it.
// Empty for anything else.
std::string TextOf(const Json& value);
// The members that have a text.
Attributes AttributesOf(const Json& object);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_JSON_TREE_H_
