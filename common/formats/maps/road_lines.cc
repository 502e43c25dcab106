#include "common/formats/maps/road_lines.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {
namespace {

// A loose end this near another vertex, in metres or the map's own units, was
// probably meant to meet it.
constexpr double kNearMiss = 1;
// About what a piece takes without its attributes, from here to the stored
// game.
constexpr double kBytesPerPiece = 400;
// Each piece has a copy of its line's properties, so a small file can ask for
// much.
constexpr double kMostBytes = 8e9;

// Whether a property is so much for the whole line, as a time is, and not the
// same all along it, as a speed is.
bool AddsUp(absl::string_view property) {
  const std::string name = Simplified(property);
  const auto has = [&](const char* word) {
    return absl::StrContains(name, word);
  };
  return (std::ranges::any_of(
              std::array{"leng", "dist", "time", "duration", "minute", "second",
                         "hours", "cost", "miles", "meters", "metres"},
              has) ||
          std::ranges::count(
              std::array{"len", "km", "m", "min", "mins", "sec", "secs", "tt"},
              name) > 0) &&
         std::ranges::none_of(
             std::array{"speed", "per", "stamp", "district", "max", "open"},
             has);
}

// Returns the verdict on the barrier at either end of a straight piece, or null
// if there is none. Of two barriers, it is the one that is harder to pass.
const Access* BarrierOn(const RoadMap& map, Point from, Point to) {
  const Access* barrier = nullptr;
  for (const Point& end : {from, to}) {
    const auto found = map.barriers.find(end);
    if (found != map.barriers.end() &&
        (barrier == nullptr || found->second.side_way == nullptr ||
         found->second.side_way == kFixedBarrier))
      barrier = &found->second;
  }
  return barrier;
}

// Removes the straight pieces on each side of a barrier from the lines. Those
// that a smuggler might pass become side ways.
absl::Status CutAtBarriers(RoadMap& map, const Source& source) {
  if (map.barriers.empty()) return absl::OkStatus();
  std::erase_if(map.side_links, [&](const SideLink& link) {
    const Access* barrier = BarrierOn(map, link.from, link.to);
    return barrier != nullptr &&
           (barrier->side_way == nullptr || barrier->side_way == kFixedBarrier);
  });
  WorkMeter meter;
  bool continues = false;
  for (RoadLine& line : std::exchange(map.lines, {})) {
    meter.Add(50 * line.points.size());
    continues = continues && line.continues;
    size_t first = 0;
    for (size_t next = 1; next <= line.points.size(); ++next) {
      const bool is_last = next == line.points.size();
      if (!is_last) {
        const Point from = map.points[line.points[next - 1]];
        const Point to = map.points[line.points[next]];
        const Access* barrier = BarrierOn(map, from, to);
        if (barrier == nullptr) continue;
        const Point at = map.barriers.contains(to) ? to : from;
        source.account.Skip(barrier->why_not, 0,
                            absl::StrFormat("%.7f,%.7f", at.first, at.second));
        if (barrier->side_way != nullptr)
          map.side_links.push_back({from, to, barrier->side_way});
      }
      const auto part = std::span(line.points).subspan(first, next - first);
      first = next;
      if (part.size() < 2) continue;
      if (!is_last) RETURN_IF_ERROR(source.reserve(BytesOf(line.attributes)));
      map.lines.push_back({{part.begin(), part.end()},
                           line.attributes,
                           std::exchange(continues, true)});
    }
    line = {};
  }
  if (!map.lines.empty()) return absl::OkStatus();
  return Invalid("barriers close every road. Export a larger area.");
}

// Returns the entries of the property of side ways, by the point of a road.
absl::flat_hash_map<Point, std::string> SideWaysOf(const RoadMap& map) {
  if (map.side_links.empty()) return {};
  std::vector<Point> on_roads;
  for (const RoadLine& line : map.lines) {
    for (const int point : line.points) on_roads.push_back(map.points[point]);
  }
  return SideWayEntries(map.side_links, on_roads);
}

class Splitter {
 public:
  Splitter(RoadMap& map, const Source& source)
      : map_(map),
        source_(source),
        side_ways_(SideWaysOf(map)),
        uses_(map.points.size()),
        vertices_(map.points.size(), -1) {
    network_.crs = map.crs;
    network_.from_lines = true;
    for (const RoadLine& line : map.lines) {
      meter_.Add(20 * line.points.size());
      for (size_t i = 1; i < line.points.size(); ++i) {
        uses_[line.points[i]].Meet(line.points[i - 1]);
        uses_[line.points[i - 1]].Meet(line.points[i]);
      }
      uses_[line.points[0]].is_junction =
          uses_[line.points.back()].is_junction = true;
    }
  }

  absl::StatusOr<Network> Split() {
    for (auto rest = std::span(map_.lines); !rest.empty();) {
      const auto parts =
          rest.first(std::find_if_not(rest.begin() + 1, rest.end(),
                                      std::mem_fn(&RoadLine::continues)) -
                     rest.begin());
      double whole = 0;
      for (const RoadLine& part : parts)
        whole += Length(part, 0, part.points.size() - 1);
      for (RoadLine& part : parts)
        RETURN_IF_ERROR(Add(part, whole, parts.size() > 1));
      rest = rest.subspan(parts.size());
    }
    if (!shared_.empty())
      source_.note(split_,
                   " lines are split where others meet them. Each "
                   "piece gets its share of ",
                   absl::StrJoin(shared_, ", "),
                   ", and every other property as it is.");
    if (shared_.empty() && !unshared_.empty())
      source_.note(split_,
                   " lines are split where others meet them. Each "
                   "piece gets the whole of ",
                   absl::StrJoin(unshared_, ", "),
                   ". If one of those adds up along a road, put "
                   "\"time\" or \"cost\" in its name.");
    if (repeated_ > 0)
      source_.note(repeated_,
                   " pieces of road lie on an earlier one, in the same "
                   "direction. Each is kept as a parallel road. "
                   "If they are copies, remove them.");
    if (const int misses = CountNearMisses(); misses > 0)
      source_.note(
          misses,
          " loose ends are within a metre of another vertex, and do not meet "
          "it. "
          "If they should, snap the lines before you export them.");
    return std::move(network_);
  }

 private:
  // A point with two neighbours is a bend, however many lines follow it.
  struct Use {
    void Meet(int point) {
      if (neighbours[0] == point || neighbours[1] == point) return;
      if (neighbours[1] >= 0) is_junction = true;
      neighbours[neighbours[0] < 0 ? 0 : 1] = point;
    }

    std::array<int, 2> neighbours{-1, -1};
    bool is_junction = false;
  };

  double Length(const RoadLine& line, size_t first, size_t last) const {
    double length = 0;
    for (size_t i = first; i < last; ++i)
      length += DistanceBetween(map_.points[line.points[i]],
                                map_.points[line.points[i + 1]], map_.crs);
    return length;
  }

  absl::Status Add(RoadLine& line, double whole, bool is_part) {
    std::vector<size_t> cuts;
    for (size_t i = 0; i < line.points.size(); ++i) {
      if (uses_[line.points[i]].is_junction) cuts.push_back(i);
    }
    const bool split = is_part || cuts.size() > 2;
    split_ += split && !line.continues ? 1 : 0;
    bytes_ += (kBytesPerPiece + BytesOf(line.attributes)) *
              static_cast<double>(cuts.size() - 1);
    if (bytes_ > kMostBytes)
      return Invalid(
          "the roads and their properties would take over 8 GB. Export fewer.");
    if (bytes_ > reserved_ + 1e6)
      RETURN_IF_ERROR(
          source_.reserve(bytes_ - std::exchange(reserved_, bytes_)));
    // The attributes that the pieces get. One that is shared out by length has
    // its number too.
    std::vector<std::pair<Network::Attribute, std::optional<long double>>> kept;
    bool has_length = false;
    const std::string* oneway = Find(line.attributes, "oneway");
    const bool has_wrong_way = map_.obeys_signs && oneway != nullptr &&
                               (*oneway == "yes" || *oneway == "-1");
    for (auto& [name, value] : line.attributes) {
      // A map that Saddle wrote has the side ways of an earlier reading.
      if (name == kSideWaysProperty) continue;
      const auto number = PlainNumber(value);
      const bool is_length = absl::EqualsIgnoreCase(name, "length");
      if (is_length && !number) continue;
      has_length = has_length || is_length;
      const bool shared = split && number && whole > 0 && AddsUp(name);
      if (split && number && !IsIdName(name) && name != "osmid" &&
          name != "maxspeed" && shared_.size() + unshared_.size() < 12)
        (shared ? shared_ : unshared_).insert(Quoted(name));
      kept.push_back({{Name(name), network_.store.Keep(std::move(value))},
                      shared ? number : std::nullopt});
    }
    line.attributes = {};
    for (size_t k = 1; k < cuts.size(); ++k) {
      const auto points = std::span(line.points)
                              .subspan(cuts[k - 1], cuts[k] - cuts[k - 1] + 1);
      RETURN_IF_ERROR(AddPiece(points));
      const double length = Length(line, cuts[k - 1], cuts[k]);
      const auto digits = [&](long double number) {
        return network_.store.Keep(
            absl::StrFormat("%.9g", static_cast<double>(number)));
      };
      for (const auto& [attribute, number] : kept)
        network_.AddAttribute(
            attribute.first,
            number ? digits(*number * length / whole) : attribute.second);
      if (!has_length) network_.AddAttribute("length", digits(length));
      RETURN_IF_ERROR(AddSideWays(points, has_wrong_way));
    }
    return absl::OkStatus();
  }

  // Gives the last edge the property of the side ways that meet its `points`.
  absl::Status AddSideWays(std::span<const int> points, bool has_wrong_way) {
    std::string text = has_wrong_way ? kWrongWay : "";
    for (const int point : points) {
      const auto found = side_ways_.find(map_.points[point]);
      if (found != side_ways_.end())
        absl::StrAppend(&text, text.empty() ? "" : ";", found->second);
    }
    if (text.empty()) return absl::OkStatus();
    // The text is held here, in the game and in the stored game.
    RETURN_IF_ERROR(source_.reserve(3.0 * static_cast<double>(text.size())));
    network_.AddAttribute(kSideWaysProperty,
                          network_.store.Keep(std::move(text)));
    return absl::OkStatus();
  }

  // Adds the edge along `points`. A piece is identified by its first two
  // points, since it has no junction before its end.
  absl::Status AddPiece(std::span<const int> points) {
    ASSIGN_OR_RETURN(const int tail, VertexAt(points[0]));
    ASSIGN_OR_RETURN(const int head, VertexAt(points.back()));
    const int e = static_cast<int>(network_.edges.size());
    network_.AddEdge(tail, head, 0);
    network_.edges[e].course = {static_cast<int>(network_.points.size()),
                                static_cast<int>(points.size())};
    for (const int point : points)
      network_.points.push_back(map_.points[point]);
    const auto reverse =
        pieces_.find(std::pair{points.back(), points[points.size() - 2]});
    if (reverse != pieces_.end() && network_.edges[reverse->second].twin < 0) {
      network_.edges[e].twin = reverse->second;
      network_.edges[reverse->second].twin = e;
    }
    if (!pieces_.try_emplace({points[0], points[1]}, e).second) ++repeated_;
    return absl::OkStatus();
  }

  absl::string_view Name(const std::string& name) {
    const auto [entry, is_new] = names_.try_emplace(name);
    if (is_new) entry->second = network_.store.Keep(name);
    return entry->second;
  }

  absl::StatusOr<int> VertexAt(int point) {
    if (vertices_[point] >= 0) return vertices_[point];
    auto [id, attributes] = map_.describe(point);
    RETURN_IF_ERROR(network_.Declare(id, std::move(attributes), 0));
    junctions_.push_back(point);
    return vertices_[point] = static_cast<int>(network_.vertices.size()) - 1;
  }

  // Counts the dead ends that nearly touch another junction. Each junction is
  // compared with the next few from west to east.
  int CountNearMisses() {
    std::ranges::sort(junctions_, {},
                      [&](int point) { return map_.points[point]; });
    int count = 0;
    for (size_t i = 0; i < junctions_.size(); ++i) {
      meter_.Add(200);
      for (size_t k = i + 1; k < std::min(i + 20, junctions_.size()); ++k) {
        const Use& one = uses_[junctions_[i]];
        const Use& other = uses_[junctions_[k]];
        if (std::min(one.neighbours[1], other.neighbours[1]) < 0 &&
            one.neighbours[0] != junctions_[k] &&
            other.neighbours[0] != junctions_[i] &&
            DistanceBetween(map_.points[junctions_[i]],
                            map_.points[junctions_[k]], map_.crs) < kNearMiss)
          ++count;
      }
    }
    return count;
  }

  RoadMap& map_;
  const Source& source_;
  const absl::flat_hash_map<Point, std::string> side_ways_;
  std::vector<Use> uses_;
  // Each point's vertex, or -1 if it is no junction.
  std::vector<int> vertices_;
  std::vector<int> junctions_;  // The points that are vertices.
  absl::flat_hash_map<std::pair<int, int>, int> pieces_;
  absl::flat_hash_map<std::string, absl::string_view> names_;
  // The numeric properties of split lines.
  std::set<std::string> shared_;
  std::set<std::string> unshared_;
  int split_ = 0;
  int repeated_ = 0;
  double bytes_ = 0;
  double reserved_ = 0;
  Network network_;
  WorkMeter meter_;
};

}  // namespace

absl::StatusOr<Network> ToNetwork(RoadMap& map, const Source& source) {
  RETURN_IF_ERROR(CutAtBarriers(map, source));
  return Splitter(map, source).Split();
}

}  // namespace saddle::formats
