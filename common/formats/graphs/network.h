// A graph as its file has it.
#ifndef COMMON_FORMATS_GRAPHS_NETWORK_H_
#define COMMON_FORMATS_GRAPHS_NETWORK_H_

#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/strings/match.h"
#include "common/formats/graphs/places.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/text_store.h"
#include "core/base/abort.h"

namespace saddle::formats {

// Names and values, as a reader collects them.
using Attributes = std::vector<std::pair<std::string, std::string>>;

// Returns roughly the memory that `attributes` take.
double BytesOf(const Attributes& attributes);

// Returns the value of the attribute with this name in any letter case, or
// null.
template <class List>
auto Find(const List& attributes, absl::string_view name) {
  decltype(&attributes.begin()->second) found = nullptr;
  for (const auto& [key, value] : attributes) {
    if (key == name) return &value;
    if (found == nullptr && absl::EqualsIgnoreCase(key, name)) found = &value;
  }
  return found;
}

// A network may view the text that it was read from, which must outlive it.
struct Network {
  using Attribute = std::pair<absl::string_view, absl::string_view>;
  // A run of `attributes`, or of `points`.
  struct Run {
    int first = 0;
    int count = 0;
  };
  struct Vertex {
    absl::string_view id;
    Run attributes;
    int line = 0;       // The line that declares it, or 0.
    bool zone = false;  // A route may start or end here, but not pass through.
    // What people call it on a road map, or an empty text.
    absl::string_view label = {};
  };
  struct Edge {
    int tail;
    int head;
    int line;
    Run attributes;
    int twin = -1;  // Its reverse, if the two are one street.
    // The points along the road, with both ends, if the file gives them. They
    // may run from the head to the tail.
    Run course = {};
    // Whether its ends were swapped, as it is one-way against its listed order.
    bool turned = false;
    // What people call it on a road map, or an empty text.
    absl::string_view label = {};
  };
  // A feature of a map that has one of ReadOptions::site_tags.
  struct Site {
    int tag;           // The index of that tag.
    std::string name;  // Its own name, or else one such as "bank (node 12)".
    Point point;
  };

  template <class Item>
  std::span<const Attribute> AttributesOf(const Item& item) const {
    return std::span(attributes)
        .subspan(item.attributes.first, item.attributes.count);
  }

  // Returns the vertex with this id, and adds it if it is new. The text of `id`
  // must outlive the network.
  int Intern(absl::string_view id);
  // Returns the vertex with this id, or -1.
  int NumberOf(absl::string_view id) const;
  void AddEdge(int tail, int head, int line);
  // Adds an attribute to the last edge. Both texts must outlive the network.
  void AddAttribute(absl::string_view name, absl::string_view value);

  // Puts attributes before those that vertex `v` has, so that they are found
  // first. Their texts must outlive the network.
  void PrependAttributes(int v, std::span<const Attribute> added);

  void RemoveEdges(const std::vector<bool>& removed);

  // Adds a vertex, and keeps its own copies of the texts.
  absl::Status Declare(const std::string& id, Attributes given, int line);
  // Does the same for an edge between vertices that have been declared.
  absl::Status Connect(const std::string& tail, const std::string& head,
                       Attributes given, int line);

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::vector<Attribute> attributes;
  std::vector<Point> points;
  std::vector<Site> sites;
  TextStore store;
  bool directed = false;
  // Whether the ids are only the vertices' positions in a list, which a user
  // may never have seen.
  bool has_numbered_ids = false;
  bool from_lines = false;  // Its edges are pieces of a map's lines.
  std::string crs;          // As in Graph of game.proto.
  // Where the edges were found, if the format's name does not say it all.
  std::string origin;
  Convention convention = Convention::kPointOnly;

 private:
  // Returns where the number of the vertex with this id is kept. That holds -1
  // for a new id.
  int& Slot(absl::string_view id);

  // Large files name their vertices by numbers, which need no hashing.
  std::vector<int> by_number_;
  absl::flat_hash_map<absl::string_view, int> by_name_;
  WorkMeter meter_;
};

// Returns whether two edges join the same vertices. If `ordered`, that is with
// the same tail; if not, either way round.
bool HasParallelEdges(const Network& network, bool ordered);

// Pairs each single arc with the earliest single reverse that has the same key.
// An arc is single while its entry in `partners` is -1.
void PairReverses(const Network& network, absl::FunctionRef<double(int)> key,
                  std::vector<int>& partners);

// Returns a vertex's label, its name or else its id.
absl::string_view NameOf(const Network& network, const Network::Vertex& vertex);
// Returns the point whose coordinates are the attributes called `names`, if
// both are there and are numbers.
std::optional<Point> PlaceOf(std::span<const Network::Attribute> attributes,
                             std::pair<const char*, const char*> names);

// Turns the edges' attributes in well-known text into their courses.
void ReadCourses(Network& network);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_NETWORK_H_
