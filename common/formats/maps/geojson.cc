// GeoJSON: its lines as roads, or its points as a table.
#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>
#include <utility>

#include "common/formats/graphs/json_tree.h"
#include "common/formats/maps/access.h"
#include "common/formats/maps/readers.h"
#include "common/formats/maps/road_lines.h"
#include "common/formats/tables/table.h"

namespace saddle::formats {
namespace {

// Points this far apart in height, in metres, are on different roads. A bridge
// clears a road by more, and surveys of one road differ by less.
constexpr double kClearance = 2;
// No interchange has more roads above one point.
constexpr size_t kMostLevels = 16;

// A point of a line, with what tells it from another road's at the same place.
struct Spot {
  Point place;
  double height;  // NaN if it is not given.
};

absl::StatusOr<Spot> SpotOf(const Json& point) {
  if (!point.is_array() || point.size() < 2 || !point[0].is_number() ||
      !point[1].is_number() ||
      !(std::abs(point[0].get<double>()) + std::abs(point[1].get<double>()) <
        1e15))
    return Invalid(
        "a feature has a point that is not two numbers. Correct its "
        "coordinates.");
  return Spot{
      {point[0].get<double>() + 0.0, point[1].get<double>() + 0.0},
      point.size() > 2 && point[2].is_number() ? point[2].get<double>() : NAN};
}

// Returns a line's layer as OpenStreetMap counts it: 0 on the ground, and by
// default 1 for a bridge and -1 for a tunnel.
int LayerOf(const Attributes& properties) {
  if (const std::string* layer = Find(properties, "layer")) {
    if (const auto number = PlainNumber(*layer);
        number && *number != 0 && std::abs(*number) < 100)
      return static_cast<int>(*number);
  }
  const auto is = [&](const char* name) {
    const std::string* value = Find(properties, name);
    return value != nullptr &&
           std::ranges::count(
               std::array{"no", "false", "f", "0", "n", "nan", "none"},
               Simplified(*value)) == 0;
  };
  return is("bridge") ? 1 : is("tunnel") ? -1 : 0;
}

// Returns the ids of a line's two ends, or empty texts if it has none.
std::array<std::string, 2> EndIdsOf(const Attributes& properties) {
  for (const auto& [tail, head] : {std::pair{"u", "v"},
                                   {"from_node_id", "to_node_id"},
                                   {"source", "target"},
                                   {"from_node", "to_node"},
                                   {"from", "to"}}) {
    const std::string* first = Find(properties, tail);
    const std::string* second = Find(properties, head);
    if (first != nullptr && second != nullptr) return {*first, *second};
  }
  return {};
}

// Gives the lines' points their numbers. One place has several, if roads pass
// it at different heights.
class MapBuilder {
 public:
  absl::Status Add(const Json& coordinates, const Attributes& properties,
                   bool is_whole) {
    std::vector<Spot> spots;
    for (const Json& point : coordinates) {
      ASSIGN_OR_RETURN(const Spot spot, SpotOf(point));
      if (spots.empty() || spots.back().place != spot.place)
        spots.push_back(spot);
    }
    if (spots.size() < 2) return absl::OkStatus();
    RoadLine& line = map.lines.emplace_back(RoadLine{{}, properties});
    const int layer = LayerOf(properties);
    for (size_t i = 0; i < spots.size(); ++i) {
      meter_.Add(200);
      line.points.push_back(NumberOf(spots[i], layer));
      Level& level = levels_[line.points.back()];
      level.passed = level.passed || (i > 0 && i + 1 < spots.size());
      ++level.lines;
    }
    const std::array<std::string, 2> ids = EndIdsOf(properties);
    if (is_whole && !ids[0].empty())
      end_ids_.emplace_back(map.lines.size() - 1, ids);
    return absl::OkStatus();
  }

  // Joins the levels that are one junction after all, and returns how many
  // places keep several.
  int Settle() {
    std::vector<int> joined(levels_.size());
    int crossings = 0;
    for (const auto& [place, numbers] : at_) {
      // A line that only ends here is a ramp, and joins whatever it reaches.
      const auto goes_on = [&](int number) {
        return levels_[number].passed || levels_[number].lines > 1;
      };
      const auto found = std::ranges::find_if(numbers, goes_on);
      const int main = found == numbers.end() ? numbers[0] : *found;
      for (const int number : numbers) {
        const Level& level = levels_[number];
        const bool apart =
            goes_on(number) &&
            (level.passed || levels_[main].passed ||
             std::abs(level.height - levels_[main].height) > kClearance);
        joined[number] = apart ? number : main;
        crossings += joined[number] != main ? 1 : 0;
        levels_[number].is_above = joined[number] != main;
      }
    }
    for (RoadLine& line : map.lines) {
      for (int& point : line.points) point = joined[point];
    }
    NameEnds();
    map.describe = [this](int point) { return Describe(point); };
    return crossings;
  }

  RoadMap map;

 private:
  struct Level {
    double height;
    int layer;
    int lines = 0;
    bool passed = false;  // Some line goes through, and does not end here.
    // This level is apart from the main one at its place, so its id gets a
    // suffix.
    bool is_above = false;
  };

  int NumberOf(const Spot& spot, int layer) {
    std::vector<int>& numbers = at_[spot.place];
    for (const int number : numbers) {
      if (numbers.size() == kMostLevels ||
          (levels_[number].layer == layer &&
           !(std::abs(levels_[number].height - spot.height) > kClearance)))
        return number;
    }
    levels_.push_back({spot.height, layer});
    map.points.push_back(spot.place);
    return numbers.emplace_back(static_cast<int>(levels_.size()) - 1);
  }

  // A two-way street may be drawn against the order of its ids. So a junction
  // takes the id that most of its lines have, and a dead end the one left over.
  void NameEnds() {
    absl::flat_hash_map<std::pair<int, absl::string_view>, double> votes;
    absl::flat_hash_map<int, double> most;
    const auto vote = [&](int point, const std::string& id, double weight) {
      const double count = votes[{point, id}] += weight;
      if (count > most[point]) names_[point] = id;
      most[point] = std::max(most[point], count);
    };
    for (const auto& [line, ids] : end_ids_) {
      const std::array ends{map.lines[line].points[0],
                            map.lines[line].points.back()};
      for (const int side : {0, 1}) {
        vote(ends[side], ids[side], 1.001);
        vote(ends[side], ids[1 - side], 1);
      }
    }
    for (const auto& [line, ids] : end_ids_) {
      const std::array ends{map.lines[line].points[0],
                            map.lines[line].points.back()};
      if (names_[ends[0]] != names_[ends[1]] || ends[0] == ends[1]) continue;
      const int weaker = most[ends[0]] < most[ends[1]] ? ends[0] : ends[1];
      names_[weaker] = names_[weaker] == ids[0] ? ids[1] : ids[0];
    }
  }

  std::pair<std::string, Attributes> Describe(int point) const {
    const std::string x = Json(map.points[point].first).dump();
    const std::string y = Json(map.points[point].second).dump();
    Attributes attributes{{"x", x}, {"y", y}};
    if (const auto name = names_.find(point); name != names_.end())
      attributes.emplace_back("name", name->second);
    return {absl::StrCat(
                x, ",", y,
                levels_[point].is_above ? absl::StrCat(" level ", point) : ""),
            attributes};
  }

  absl::flat_hash_map<Point, std::vector<int>> at_;
  std::vector<Level> levels_;  // For each of the map's points.
  std::vector<std::pair<size_t, std::array<std::string, 2>>>
      // The lines that have ids for their ends, with those ids.
      end_ids_;
  absl::flat_hash_map<int, std::string> names_;
  WorkMeter meter_;
};

// Returns the coordinate system that the file declares. Without one, it is
// degrees if the coordinates are in their range, and otherwise empty.
std::string SystemOf(const Json& document, const RoadMap& map,
                     const Notes& note) {
  const Json& declared = Member(Member(document, "crs"), "properties");
  std::string crs =
      CrsOf(declared.contains("code") ? "EPSG:" + TextOf(declared["code"])
                                      : TextOf(Member(declared, "name")));
  const bool in_range = std::ranges::all_of(map.points, [](Point point) {
    return std::abs(point.first) <= 180 && std::abs(point.second) <= 90;
  });
  if (crs.empty() && in_range) return kDegrees;
  if (crs == kDegrees && !in_range) crs.clear();
  const bool measured =
      std::ranges::any_of(map.lines, [](const RoadLine& line) {
        return Find(line.attributes, "length") == nullptr;
      });
  if (measured && crs == kWebMercator)
    note(
        "Web Mercator stretches distances away from the equator, so `length` "
        "is measured in metres on the ground.");
  if (measured && crs.empty())
    note(
        "the coordinates are not degrees, and no crs names their system. So "
        "`length` is in the map's own units, "
        "which overstates it if the map is in Web Mercator.");
  return crs;
}

std::string KindOf(const Json& feature) {
  const std::string type = TextOf(Member(Member(feature, "geometry"), "type"));
  return type.empty() ? "no geometry" : type;
}

// Returns the features of a collection, or the document if it is one feature.
std::span<const Json> FeaturesOf(const Json& document) {
  const Json& features = Member(document, "features");
  if (features.is_array()) return features.get_ref<const Json::array_t&>();
  return {&document, document.contains("geometry") ? size_t{1} : size_t{0}};
}

// Returns the lists of points of a feature's lines.
std::span<const Json> LinesOf(const Json& feature) {
  const Json& coordinates = Member(Member(feature, "geometry"), "coordinates");
  const std::string kind = KindOf(feature);
  if (kind == "LineString") return {&coordinates, 1};
  if (kind != "MultiLineString" || !coordinates.is_array()) return {};
  return coordinates.get_ref<const Json::array_t&>();
}

bool HasHighwayTag(const Json& feature) {
  return !LinesOf(feature).empty() &&
         IsHighwayKind(
             TextOf(Member(Member(feature, "properties"), "highway")));
}

// Applies OpenStreetMap's rules to a feature, and returns whether it may be a
// road. Barriers and side ways are entered in `map`, and a road's `properties`
// get the direction that holds for the traveller.
absl::StatusOr<bool> FollowTags(const Json& feature, const Source& source,
                                Attributes& properties, RoadMap& map) {
  const auto tag = [&](const char* key) {
    const std::string* value = Find(properties, key);
    return value == nullptr ? std::string_view() : std::string_view(*value);
  };
  if (KindOf(feature) == "Point") {
    const Access access = AccessPastNode(tag, source.options);
    if (access.why_not == nullptr) return true;
    ASSIGN_OR_RETURN(const Spot spot, SpotOf(Member(Member(feature, "geometry"),
                                                    "coordinates")));
    map.barriers[spot.place] = access;
    return false;
  }
  if (LinesOf(feature).empty()) return true;
  const Access access = AccessToWay(tag, source.options);
  if (access.why_not == nullptr) {
    std::string oneway(OneWayOf(tag, source.options));
    if (oneway.empty()) return true;
    std::erase_if(properties, [](const auto& property) {
      return absl::EqualsIgnoreCase(property.first, "oneway");
    });
    properties.emplace_back("oneway", std::move(oneway));
    return true;
  }
  source.account.Skip(
      access.why_not, 0,
      tag("name").empty() ? KindOf(feature) : std::string(tag("name")));
  if (access.side_way == nullptr) return false;
  for (const Json& line : LinesOf(feature)) {
    for (size_t i = 1; line.is_array() && i < line.size(); ++i) {
      ASSIGN_OR_RETURN(const Spot from, SpotOf(line[i - 1]));
      ASSIGN_OR_RETURN(const Spot to, SpotOf(line[i]));
      map.side_links.push_back({from.place, to.place, access.side_way});
    }
  }
  return false;
}

}  // namespace

absl::StatusOr<Network> ReadGeoJson(const Source& source) {
  ASSIGN_OR_RETURN(const Json document, ParseJson(source.text));
  MapBuilder builder;
  const ReadOptions& options = source.options;
  const bool has_tags =
      std::ranges::any_of(FeaturesOf(document), HasHighwayTag);
  if (!has_tags && options.ignores_signs)
    return Invalid(Flag("travel"),
                   " any needs lines with OpenStreetMap's tag `highway`. Give ",
                   Flag("undirected"), " to ignore one-way signs.");
  builder.map.obeys_signs =
      has_tags && !options.walking && !options.ignores_signs;
  int others = 0;
  int closed = 0;
  for (const Json& feature : FeaturesOf(document)) {
    Attributes properties = AttributesOf(Member(feature, "properties"));
    const std::span<const Json> parts = LinesOf(feature);
    if (has_tags) {
      ASSIGN_OR_RETURN(const bool is_open,
                       FollowTags(feature, source, properties, builder.map));
      closed += is_open || parts.empty() ? 0 : 1;
      if (!is_open) continue;
    }
    const size_t before = builder.map.lines.size();
    for (size_t k = 0; k < parts.size(); ++k) {
      // Each part gets a copy of the properties.
      if (k > 0) RETURN_IF_ERROR(source.reserve(BytesOf(properties)));
      RETURN_IF_ERROR(builder.Add(parts[k], properties, parts.size() == 1));
      if (builder.map.lines.size() > before + 1)
        builder.map.lines.back().continues = true;
    }
    if (builder.map.lines.size() > before) continue;
    ++others;
    source.account.Skip("a feature that is no line", 0, KindOf(feature));
  }
  if (closed > 0 && builder.map.lines.empty())
    return Invalid("by its tag `highway`, no line is open for ",
                   TravelName(options), ". Give another ", Flag("travel"), ".");
  if (closed > 0)
    source.note(
        closed,
        " lines are left out, since by their tags they are no roads for ",
        TravelName(options), ".");
  if (builder.map.lines.empty())
    return Invalid(
        "there are no lines. Export the roads as a FeatureCollection of "
        "LineStrings. Points can be the targets of ",
        Flag("as"), " patrol, or be given with ", Flag("nodes"), ".");
  if (others > 0)
    source.note(others, " features are not lines, and are left out.");
  if (const int crossings = builder.Settle(); crossings > 0)
    source.note(
        "at ", crossings,
        " shared points the roads differ in height, by a third coordinate, "
        "`bridge`, `tunnel` or `layer`. They do not meet there.");
  builder.map.crs = SystemOf(document, builder.map, source.note);
  const size_t lines = builder.map.lines.size();
  ASSIGN_OR_RETURN(Network network, ToNetwork(builder.map, source));
  network.origin = absl::StrCat(lines, " lines");
  return network;
}

absl::StatusOr<Table> ReadGeoJsonPoints(const Source& source) {
  ASSIGN_OR_RETURN(const Json document, ParseJson(source.text));
  std::vector<Attributes> records;
  std::vector<std::string> names;
  absl::flat_hash_map<std::string, size_t> columns;
  for (const Json& feature : FeaturesOf(document)) {
    if (KindOf(feature) != "Point") {
      source.account.SkipAndWarn("a feature that is no point", 0,
                                 KindOf(feature));
      continue;
    }
    ASSIGN_OR_RETURN(const Spot spot, SpotOf(Member(Member(feature, "geometry"),
                                                    "coordinates")));
    Attributes& record =
        records.emplace_back(AttributesOf(Member(feature, "properties")));
    std::erase_if(
        record, [](const auto& pair) { return IsCoordinateName(pair.first); });
    // JSON has no order, and a table's names are looked for in its first
    // columns.
    std::ranges::stable_partition(record, [](const auto& pair) {
      return absl::EqualsIgnoreCase(pair.first, "name");
    });
    record.insert(record.end(), {{"x", Json(spot.place.first).dump()},
                                 {"y", Json(spot.place.second).dump()}});
    for (const auto& [name, value] : record) {
      if (columns.try_emplace(name, names.size()).second) names.push_back(name);
    }
  }
  if (records.empty())
    return Invalid(
        "there are no points, so this is no table of places. For roads, give ",
        Flag("as"), " interdiction or ", Flag("as"), " walking-patrol.");
  const size_t width = names.size();
  RETURN_IF_ERROR(
      source.reserve(30.0 * static_cast<double>(width * records.size())));
  Table table{.convention = Convention::kPointOnly, .has_header = true};
  table.cells.resize(width * (records.size() + 1));
  for (size_t j = 0; j < width; ++j)
    table.cells[j] = table.store.Keep(names[j]);
  for (size_t i = 0; i <= records.size(); ++i) {
    table.rows.push_back({std::span(table.cells).subspan(i * width, width)});
    for (size_t k = 0; i > 0 && k < records[i - 1].size(); ++k)
      table.rows[i].cells[columns[records[i - 1][k].first]] =
          table.store.Keep(std::move(records[i - 1][k].second));
  }
  return table;
}

}  // namespace saddle::formats
