// A graph as its file has it, and the readers of graph files.
#ifndef COMMON_FORMATS_NETWORK_H_
#define COMMON_FORMATS_NETWORK_H_

#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "common/formats/numbers.h"
#include "common/formats/text_store.h"
#include "core/base/abort.h"

namespace saddle::formats {

// Names and values, as a reader collects them.
using Attributes = std::vector<std::pair<std::string, std::string>>;

// The value of the attribute with this name in any letter case, or null.
template <class List>
auto Find(const List& attributes, absl::string_view name) {
  decltype(&attributes.begin()->second) found = nullptr;
  for (const auto& [key, value] : attributes) {
    if (key == name) return &value;
    if (found == nullptr && absl::EqualsIgnoreCase(key, name)) found = &value;
  }
  return found;
}

// It may view the text that it was read from.
struct Network {
  using Attribute = std::pair<absl::string_view, absl::string_view>;
  // A run of `attributes`.
  struct Run {
    int first = 0;
    int count = 0;
  };
  struct Vertex {
    absl::string_view id;
    Run attributes;
    int line = 0;       // Of its declaration, if it has one.
    bool zone = false;  // A route may start or end here, but not pass through.
  };
  struct Edge {
    int tail;
    int head;
    int line;
    Run attributes;
    int twin = -1;  // Its reverse, if the two are one street.
  };

  template <class Item>
  std::span<const Attribute> AttributesOf(const Item& item) const {
    return std::span(attributes)
        .subspan(item.attributes.first, item.attributes.count);
  }

  // The vertex with this id, which is added if it is new. `id` must live.
  int Intern(absl::string_view id);
  // -1 if there is none.
  int NumberOf(absl::string_view id) const;
  void AddEdge(int tail, int head, int line);
  // Adds to the last edge. Both texts must live.
  void AddAttribute(absl::string_view name, absl::string_view value);

  void RemoveEdges(const std::vector<bool>& removed);

  // These keep their own copies of the texts.
  absl::Status Declare(const std::string& id, Attributes given, int line);
  // Between vertices that have been declared.
  absl::Status Connect(const std::string& tail, const std::string& head,
                       Attributes given, int line);

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::vector<Attribute> attributes;
  TextStore store;
  bool directed = false;
  // For a file with no format of its own: where the edges were found.
  std::string origin;
  Convention convention = Convention::kPointOnly;

 private:
  // Where the number of the vertex with this id goes. It is -1 for a new id.
  int& Slot(absl::string_view id);

  // Large files name their vertices by numbers, which need no hashing.
  std::vector<int> by_number_;
  absl::flat_hash_map<absl::string_view, int> by_name_;
  WorkMeter meter_;
};

// Whether two edges join the same vertices. If `ordered`, that is with the same
// tail; if not, either way round.
bool HasParallelEdges(const Network& network, bool ordered);

// Gives the vertices the attributes in a table whose first column is their ids.
absl::Status AddNodeTable(const Source& source, Network& network);

absl::StatusOr<Network> ReadAdjacency(const Source& source);
absl::StatusOr<Network> ReadNetworkx(const Source& source);
absl::StatusOr<Network> ReadNodeLink(const Source& source);
absl::StatusOr<Network> ReadGeoJson(const Source& source);
absl::StatusOr<Network> ReadTntp(const Source& source);
absl::StatusOr<Network> ReadGml(const Source& source);
absl::StatusOr<Network> ReadGraphMl(const Source& source);
absl::StatusOr<Network> ReadEdgeList(const Source& source);
absl::StatusOr<Network> ReadMatrixMarket(const Source& source);
absl::StatusOr<Network> ReadDimacs(const Source& source);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_NETWORK_H_
