#include "common/formats/graphs/network.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace saddle::formats {

namespace {

// Returns `id` as a number if it has up to seven digits and no leading zero,
// and otherwise -1.
int AsSmallNumber(absl::string_view id) {
  if (id.empty() || id.size() > 7 || (id[0] == '0' && id.size() > 1)) return -1;
  int number = 0;
  for (const char c : id) {
    if (c < '0' || c > '9') return -1;
    number = 10 * number + (c - '0');
  }
  return number;
}

}  // namespace

int& Network::Slot(absl::string_view id) {
  const int number = AsSmallNumber(id);
  if (number < 0) return by_name_.try_emplace(id, -1).first->second;
  if (number >= std::ssize(by_number_)) by_number_.resize(number + 1, -1);
  return by_number_[number];
}

int Network::NumberOf(absl::string_view id) const {
  if (const int number = AsSmallNumber(id); number >= 0)
    return number < std::ssize(by_number_) ? by_number_[number] : -1;
  const auto found = by_name_.find(id);
  return found == by_name_.end() ? -1 : found->second;
}

int Network::Intern(absl::string_view id) {
  int& slot = Slot(id);
  if (slot >= 0) return slot;
  vertices.push_back({id});
  return slot = static_cast<int>(vertices.size()) - 1;
}

void Network::AddEdge(int tail, int head, int line) {
  meter_.Add(100);
  edges.push_back({tail, head, line, {static_cast<int>(attributes.size())}});
}

void Network::AddAttribute(absl::string_view name, absl::string_view value) {
  attributes.emplace_back(name, value);
  ++edges.back().attributes.count;
}

void Network::PrependAttributes(int v, std::span<const Attribute> added) {
  Run& run = vertices[v].attributes;
  const Run own = std::exchange(run, {static_cast<int>(attributes.size())});
  attributes.insert(attributes.end(), added.begin(), added.end());
  for (int k = 0; k < own.count; ++k)
    attributes.push_back(Attribute(attributes[own.first + k]));
  run.count = static_cast<int>(attributes.size()) - run.first;
}

void Network::RemoveEdges(const std::vector<bool>& removed) {
  std::vector<int> numbers(edges.size(), -1);
  int kept = 0;
  for (size_t e = 0; e < edges.size(); ++e) {
    if (!removed[e]) edges[numbers[e] = kept++] = edges[e];
  }
  edges.resize(kept);
  for (Edge& edge : edges) edge.twin = edge.twin < 0 ? -1 : numbers[edge.twin];
}

absl::Status Network::Declare(const std::string& id, Attributes given,
                              int line) {
  meter_.Add(300);
  if (id.empty()) return AtLine(line, "a node has no id. Give it one.");
  if (NumberOf(id) >= 0)
    return AtLine(line, "a second node has the id ", Quote(id),
                  ". Give each its own.");
  Vertex& vertex = vertices[Intern(store.Keep(id))];
  vertex.line = line;
  vertex.attributes = {static_cast<int>(attributes.size()),
                       static_cast<int>(given.size())};
  for (auto& [name, value] : given)
    attributes.emplace_back(store.Keep(std::move(name)),
                            store.Keep(std::move(value)));
  return absl::OkStatus();
}

absl::Status Network::Connect(const std::string& tail, const std::string& head,
                              Attributes given, int line) {
  for (const std::string* end : {&tail, &head}) {
    if (NumberOf(*end) < 0)
      return AtLine(line, "an edge ends at ", Quote(*end),
                    ", which is no node's id. Correct it, or add the node.");
  }
  AddEdge(NumberOf(tail), NumberOf(head), line);
  for (auto& [name, value] : given)
    AddAttribute(store.Keep(std::move(name)), store.Keep(std::move(value)));
  return absl::OkStatus();
}

void PairReverses(const Network& network, absl::FunctionRef<double(int)> key,
                  std::vector<int>& partners) {
  // Each combination of tail, head and key has a queue of its unpaired arcs.
  struct Queue {
    int first = -1;
    int last = -1;
  };
  absl::flat_hash_map<std::tuple<int, int, double>, Queue> single;
  std::vector<int> next(partners.size(), -1);
  WorkMeter meter;
  for (int e = 0; e < std::ssize(partners); ++e) {
    const int tail = network.edges[e].tail;
    const int head = network.edges[e].head;
    if (partners[e] >= 0 || tail == head) continue;
    meter.Add(100);
    const auto reverse = single.find(std::tuple{head, tail, key(e)});
    if (reverse == single.end()) {
      Queue& queue = single[{tail, head, key(e)}];
      (queue.first < 0 ? queue.first : next[queue.last]) = e;
      queue.last = e;
      continue;
    }
    int& first = reverse->second.first;
    partners[e] = std::exchange(first, next[first]);
    partners[partners[e]] = e;
    if (first < 0) single.erase(reverse);
  }
}

double BytesOf(const Attributes& attributes) {
  size_t bytes = 0;
  for (const auto& [name, value] : attributes)
    bytes += 64 + name.size() + value.size();
  return static_cast<double>(bytes);
}

absl::string_view NameOf(const Network& network,
                         const Network::Vertex& vertex) {
  for (const char* key : {"label", "name"}) {
    if (const auto* name = Find(network.AttributesOf(vertex), key);
        name != nullptr && !name->empty())
      return *name;
  }
  return vertex.id;
}

std::optional<Point> PlaceOf(std::span<const Network::Attribute> attributes,
                             std::pair<const char*, const char*> names) {
  const auto* east = Find(attributes, names.first);
  const auto* north =
      east == nullptr ? nullptr : Find(attributes, names.second);
  if (north == nullptr) return std::nullopt;
  const Point place{PlainNumber(*east).value_or(NAN),
                    PlainNumber(*north).value_or(NAN)};
  return std::abs(place.first) + std::abs(place.second) < 1e15
             ? std::optional(place)
             : std::nullopt;
}

void ReadCourses(Network& network) {
  for (Network::Edge& edge : network.edges) {
    for (const auto& [name, value] : network.AttributesOf(edge)) {
      if (edge.course.count > 0 || value.size() < 20 || value.back() != ')')
        continue;
      CheckInterrupt();
      const std::vector<Point> course = CourseOf(value);
      edge.course = {static_cast<int>(network.points.size()),
                     static_cast<int>(course.size())};
      network.points.insert(network.points.end(), course.begin(), course.end());
    }
  }
}

bool HasParallelEdges(const Network& network, bool ordered) {
  const auto ends = [&](const Network::Edge& edge) {
    return ordered || edge.tail < edge.head ? std::pair(edge.tail, edge.head)
                                            : std::pair(edge.head, edge.tail);
  };
  // Bucket the second ends by the first.
  std::vector<int> starts(network.vertices.size() + 1);
  for (const Network::Edge& edge : network.edges) ++starts[ends(edge).first];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> seconds(network.edges.size());
  for (const Network::Edge& edge : network.edges)
    seconds[--starts[ends(edge).first]] = ends(edge).second;
  for (size_t v = 0; v < network.vertices.size(); ++v) {
    const std::span<int> bucket(seconds.begin() + starts[v],
                                seconds.begin() + starts[v + 1]);
    std::ranges::sort(bucket);
    if (std::ranges::adjacent_find(bucket) != bucket.end()) return true;
  }
  return false;
}

}  // namespace saddle::formats
