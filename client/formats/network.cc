#include "client/formats/network.h"

#include <utility>

#include "absl/strings/match.h"

namespace saddle::formats {

const std::string* Find(const Attributes& attributes, absl::string_view name) {
  const std::string* found = nullptr;
  for (const auto& [key, value] : attributes) {
    if (key == name) return &value;
    if (found == nullptr && absl::EqualsIgnoreCase(key, name)) found = &value;
  }
  return found;
}

int Network::Intern(const std::string& id) {
  const auto [at, added] = numbers.emplace(id, vertices.size());
  if (added) vertices.push_back({id});
  return at->second;
}

absl::Status Network::Declare(const std::string& id, Attributes attributes,
                              int line) {
  if (id.empty()) return AtLine(line, "a node has no id. Give it one.");
  if (numbers.contains(id))
    return AtLine(line, "a second node has the id ", Quoted(id),
                  ". Give each its own.");
  vertices[Intern(id)].attributes = std::move(attributes);
  return absl::OkStatus();
}

absl::Status Network::Connect(const std::string& tail, const std::string& head,
                              Attributes attributes, int line) {
  for (const std::string* end : {&tail, &head}) {
    if (!numbers.contains(*end))
      return AtLine(line, "an edge ends at ", Quoted(*end),
                    ", which is no node's id. Correct it, or add the node.");
  }
  edges.push_back({numbers[tail], numbers[head], line, std::move(attributes)});
  return absl::OkStatus();
}

}  // namespace saddle::formats
