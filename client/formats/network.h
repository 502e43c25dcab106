// A graph as its file has it, and the readers of graph files.
#ifndef CLIENT_FORMATS_NETWORK_H_
#define CLIENT_FORMATS_NETWORK_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "client/formats/numbers.h"

namespace saddle::formats {

using Attributes = std::vector<std::pair<std::string, std::string>>;

// The value of the attribute with this name in any letter case, or null.
const std::string* Find(const Attributes& attributes, absl::string_view name);

struct Network {
  struct Vertex {
    std::string id;
    Attributes attributes;
  };
  struct Edge {
    int tail;
    int head;
    int line;
    Attributes attributes;
  };

  // The vertex with this id, which is added if it is new.
  int Intern(const std::string& id);
  absl::Status Declare(const std::string& id, Attributes attributes, int line);
  // Between vertices that have been declared.
  absl::Status Connect(const std::string& tail, const std::string& head,
                       Attributes attributes, int line);

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  bool directed = false;
  Convention convention = Convention::kPointOnly;
  absl::flat_hash_map<std::string, int> numbers;
};

absl::StatusOr<Network> ReadGml(const Source& source);
absl::StatusOr<Network> ReadGraphMl(const Source& source);
absl::StatusOr<Network> ReadEdgeList(const Source& source);
absl::StatusOr<Network> ReadMatrixMarket(const Source& source);
absl::StatusOr<Network> ReadDimacs(const Source& source);

}  // namespace saddle::formats

#endif  // CLIENT_FORMATS_NETWORK_H_
