#include "common/formats/graphs/road_locator.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle::formats {
namespace {

constexpr size_t kRoadsPerLeaf = 8;

}  // namespace

Coordinates CoordinatesOf(const Network& network) {
  const bool has_attributes =
      std::ranges::any_of(network.vertices, [](const Network::Vertex& vertex) {
        return vertex.attributes.count > 0;
      });
  if (!has_attributes && network.points.empty()) return {{}, network.crs};
  std::vector<std::optional<Point>> places(network.vertices.size());
  const auto most_have = [&] {
    return 2 * std::count(places.begin(), places.end(), std::nullopt) <
           std::ssize(places);
  };
  // A projected graph may keep its old longitudes, but its courses are in x and
  // y.
  const size_t first = network.crs.empty() ? 0 : kNamesInDegrees;
  for (size_t k = 0; k < kCoordinateNames.size() && has_attributes; ++k) {
    const size_t kind = (first + k) % kCoordinateNames.size();
    for (size_t v = 0; v < places.size(); ++v)
      places[v] = PlaceOf(network.AttributesOf(network.vertices[v]),
                          kCoordinateNames[kind]);
    if (most_have())
      return {std::move(places),
              kind < kNamesInDegrees ? kDegrees : network.crs};
  }
  std::ranges::fill(places, std::nullopt);
  for (const Network::Edge& edge : network.edges) {
    if (edge.course.count == 0 ||
        places[edge.tail].has_value() + places[edge.head].has_value() == 2)
      continue;
    std::pair ends{network.points[edge.course.first],
                   network.points[edge.course.first + edge.course.count - 1]};
    if (places[edge.tail] == ends.second || places[edge.head] == ends.first)
      std::swap(ends.first, ends.second);
    places[edge.tail] = places[edge.tail].value_or(ends.first);
    places[edge.head] = places[edge.head].value_or(ends.second);
  }
  if (!most_have()) places.clear();
  return {std::move(places), network.crs};
}

// The search for one point's road. It measures in a plane that has the point at
// its origin, and in which a unit east is as long as a unit north.
struct RoadLocator::Search {
  Point Offset(Point other) const {
    return {(other.first - point.first) * east_scale,
            other.second - point.second};
  }

  double DistanceTo(const Box& box) const {
    const Point low = Offset(box.low);
    const Point high = Offset(box.high);
    return std::hypot(std::max({low.first, -high.first, 0.0}),
                      std::max({low.second, -high.second, 0.0}));
  }

  // Returns the distance to `line`, and then the distance along it to its
  // nearer end. `at_head` is set to whether that end is the last point.
  std::pair<double, double> DistancesTo(const std::vector<Point>& line,
                                        bool& at_head) const {
    double least = INFINITY;
    double from_tail = 0;
    double length = 0;
    for (size_t k = 1; k < line.size(); ++k) {
      const auto [x, y] = Offset(line[k - 1]);
      const Point next = Offset(line[k]);
      const double dx = next.first - x;
      const double dy = next.second - y;
      const double square = dx * dx + dy * dy;
      const double share =
          square > 0 ? std::clamp(-(x * dx + y * dy) / square, 0.0, 1.0) : 0;
      const double away = std::hypot(x + share * dx, y + share * dy);
      if (away < least) {
        least = away;
        from_tail = length + share * std::sqrt(square);
      }
      length += std::sqrt(square);
    }
    at_head = length - from_tail < from_tail;
    return {least, std::min(from_tail, length - from_tail)};
  }

  Point point;
  double east_scale;
  // The result of DistancesTo() for the best connected road so far.
  std::pair<double, double> best{INFINITY, INFINITY};
  int vertex = -1;
  double to_unconnected = INFINITY;
};

void RoadLocator::Box::Add(Point point) {
  low = {std::min(low.first, point.first), std::min(low.second, point.second)};
  high = {std::max(high.first, point.first),
          std::max(high.second, point.second)};
}

RoadLocator::RoadLocator(const Network& network)
    : network_(network), coordinates_(CoordinatesOf(network)) {
  for (const std::optional<Point>& point : coordinates_.points) {
    if (point) bounds_.Add(*point);
  }
}

std::string RoadLocator::DistanceText(double distance) const {
  if (IsMeasuredInMetres(coordinates_.crs))
    return absl::StrFormat("%.0f m", distance);
  return absl::StrFormat("%.4g", distance);
}

bool RoadLocator::IsFarOutside(Point point) const {
  if (!has_coordinates()) return true;
  const auto [low, high] = bounds_;
  return std::hypot(
             point.first - std::clamp(point.first, low.first, high.first),
             point.second - std::clamp(point.second, low.second, high.second)) >
         std::max(high.first - low.first, high.second - low.second);
}

bool RoadLocator::IsLatitudeFirst(Point point) const {
  return std::abs(point.first) <= 90 && std::abs(point.second) <= 180 &&
         IsFarOutside(point) && !IsFarOutside({point.second, point.first});
}

const std::vector<Point>& RoadLocator::LineOf(int edge) {
  const Network::Edge& road = network_.edges[edge];
  const Point tail = coordinates_.points[road.tail].value_or(Point());
  const Point head = coordinates_.points[road.head].value_or(Point());
  const auto course =
      std::span(network_.points).subspan(road.course.first, road.course.count);
  meter_.Add(50 + 20 * course.size());
  line_.assign(1, tail);
  if (course.size() > 2) {
    line_.insert(line_.end(), course.begin() + 1, course.end() - 1);
    if (Distance(course.back(), tail) < Distance(course.front(), tail))
      std::reverse(line_.begin() + 1, line_.end());
  }
  line_.push_back(head);
  return line_;
}

void RoadLocator::ListRoads() {
  DisjointSets pieces;
  pieces.Reset(static_cast<int>(network_.vertices.size()));
  for (const Network::Edge& edge : network_.edges)
    pieces.Join(edge.tail, edge.head);
  // The two arcs of a two-way street count as one road.
  std::vector<int> sizes(network_.vertices.size());
  for (int e = 0; e < std::ssize(network_.edges); ++e) {
    if (network_.edges[e].twin < e)
      ++sizes[pieces.Find(network_.edges[e].tail)];
  }
  const int largest = std::ranges::max(sizes);
  for (int e = 0; e < std::ssize(network_.edges); ++e) {
    const Network::Edge& edge = network_.edges[e];
    if (edge.twin > e || !coordinates_.points[edge.tail] ||
        !coordinates_.points[edge.head])
      continue;
    Box box;
    for (const Point& point : LineOf(e)) box.Add(point);
    roads_.push_back({box, e, sizes[pieces.Find(edge.tail)] > largest / 2});
  }
}

void RoadLocator::Build(size_t node, std::span<Road> roads) {
  meter_.Add(20 * roads.size());
  Box box;
  for (const Road& road : roads) {
    box.Add(road.box.low);
    box.Add(road.box.high);
  }
  if (node >= tree_.size()) tree_.resize(node + 1);
  tree_[node] = box;
  if (roads.size() <= kRoadsPerLeaf) return;
  const bool wide =
      box.high.first - box.low.first > box.high.second - box.low.second;
  const auto second = roads.subspan(roads.size() / 2);
  std::ranges::nth_element(roads, second.begin(), {}, [&](const Road& road) {
    return wide ? road.box.low.first + road.box.high.first
                : road.box.low.second + road.box.high.second;
  });
  Build(2 * node, roads.first(roads.size() / 2));
  Build(2 * node + 1, second);
}

void RoadLocator::Visit(size_t node, std::span<const Road> roads,
                        Search& search) {
  if (search.DistanceTo(tree_[node]) > search.best.first) return;
  if (roads.size() > kRoadsPerLeaf) {
    std::pair nearer{2 * node, roads.first(roads.size() / 2)};
    std::pair farther{2 * node + 1, roads.subspan(roads.size() / 2)};
    if (search.DistanceTo(tree_[farther.first]) <
        search.DistanceTo(tree_[nearer.first]))
      std::swap(nearer, farther);
    Visit(nearer.first, nearer.second, search);
    Visit(farther.first, farther.second, search);
    return;
  }
  for (const Road& road : roads) {
    bool at_head = false;
    const auto distances = search.DistancesTo(LineOf(road.edge), at_head);
    if (!road.connected) {
      search.to_unconnected = std::min(search.to_unconnected, distances.first);
    } else if (distances < search.best) {
      const Network::Edge& edge = network_.edges[road.edge];
      search.best = distances;
      search.vertex = at_head ? edge.head : edge.tail;
    }
  }
}

std::optional<RoadLocator::Location> RoadLocator::Locate(Point point) {
  if (IsFarOutside(point)) return std::nullopt;
  if (tree_.empty()) {
    ListRoads();
    Build(1, roads_);
  }
  // This is short in degrees, and not lost to rounding in metres.
  constexpr double kShortStep = 0.01;
  const double east = Distance(point, {point.first + kShortStep, point.second});
  const double north =
      Distance(point, {point.first, point.second + kShortStep});
  Search search{point, east > 0 && north > 0 ? east / north : 1};
  Visit(1, roads_, search);
  if (search.vertex < 0) return std::nullopt;
  return Location{
      search.vertex,
      Distance(point, coordinates_.points[search.vertex].value_or(point)),
      search.to_unconnected < search.best.first};
}

}  // namespace saddle::formats
