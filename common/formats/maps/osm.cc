// OpenStreetMap's XML and PBF, read by libosmium. The roads are the ways with
// the tag highway that are open to cars, or to people on foot.
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>

#include <algorithm>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_format.h"
#include "common/formats/bytes/unpack.h"
#include "common/formats/maps/readers.h"
#include "common/formats/maps/road_lines.h"
#include "common/formats/text/utf8.h"

namespace saddle::formats {
namespace {

// These estimate the memory for each node that is kept, and for each node of a
// road.
constexpr double kBytesPerNode = 40;
constexpr double kBytesPerRoadNode = 150;

bool IsOneOf(std::string_view value,
             std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, value) > 0;
}

class OsmRoads {
 public:
  explicit OsmRoads(const Source& source) : source_(source) {}

  absl::Status Take(const osmium::memory::Buffer& buffer) {
    CheckInterrupt();
    const size_t before = nodes_.size();
    for (const osmium::Node& node : buffer.select<osmium::Node>()) {
      if (node.visible() && node.location().valid())
        nodes_.emplace_back(node.id(), node.location());
    }
    double road_bytes = 0;
    for (const osmium::Way& way : buffer.select<osmium::Way>()) {
      const char* why_not = WhyNot(way);
      if (why_not != nullptr) {
        source_.account.Skip(why_not, 0, absl::StrCat("way ", way.id()));
        continue;
      }
      Road& road = roads_.emplace_back(Road{{}, TagsOf(way)});
      for (const osmium::NodeRef& node : way.nodes()) {
        road.nodes.push_back(node.ref());
        if (node.location().valid())
          nodes_.emplace_back(node.ref(), node.location());
      }
      road_bytes += kBytesPerRoadNode * static_cast<double>(road.nodes.size()) +
                    BytesOf(road.tags);
    }
    return source_.reserve(kBytesPerNode *
                               static_cast<double>(nodes_.size() - before) +
                           road_bytes);
  }

  absl::StatusOr<Network> Finish() {
    if (!std::ranges::is_sorted(nodes_, {}, &Node::first))
      std::ranges::stable_sort(nodes_, {}, &Node::first);
    numbers_.assign(nodes_.size(), -1);
    int cut = 0;
    for (Road& road : roads_) {
      ASSIGN_OR_RETURN(const bool whole, AddLines(road));
      cut += whole ? 0 : 1;
    }
    if (map_.lines.empty())
      return Invalid(
          "no way with the tag highway is open for ",
          walking_ ? "walking" : "driving", " and has its nodes in the file. ",
          walking_ ? ""
                   : Message("Give ", Flag("travel"), " walking for paths. "),
          "Export the ways together with their nodes.");
    if (cut > 0)
      source_.note(cut,
                   " roads have nodes that the file lacks, as at the edge "
                   "of an extract. They are cut off there.");
    map_.crs = kDegrees;
    map_.describe = [this](int point) {
      return std::pair{
          absl::StrCat(ids_[point]),
          Attributes{
              {"x", absl::StrFormat("%.7f", map_.points[point].first)},
              {"y", absl::StrFormat("%.7f", map_.points[point].second)}}};
    };
    ASSIGN_OR_RETURN(Network network, ToNetwork(map_, source_));
    network.origin = absl::StrCat(roads_.size(), " ways for ",
                                  walking_ ? "walking" : "driving");
    return network;
  }

 private:
  using Node = std::pair<int64_t, osmium::Location>;
  struct Road {
    std::vector<int64_t> nodes;
    Attributes tags;
  };

  // Returns why the way is left out, or null if it is a road. The most specific
  // tag on access decides.
  const char* WhyNot(const osmium::Way& way) const {
    const auto tag = [&](const char* key) {
      return std::string_view(way.tags().get_value_by_key(key, ""));
    };
    const std::string_view kind = tag("highway");
    if (kind.empty() || tag("area") == "yes" || !way.visible())
      return "a way that is no road";
    if (IsOneOf(kind,
                {"proposed", "planned", "construction", "abandoned", "disused",
                 "razed", "no", "raceway", "platform", "bus_stop", "rest_area",
                 "services", "bus_guideway", "busway", "escape"}))
      return "a way that is not in public use as a road";
    const char* closed = walking_ ? "a way that is closed to walkers"
                                  : "a way that is closed to cars";
    for (const char* key :
         walking_ ? std::vector{"foot"}
                  : std::vector{"motorcar", "motor_vehicle", "vehicle"}) {
      if (IsOneOf(tag(key), {"no", "private"})) return closed;
      if (IsOneOf(tag(key), {"yes", "designated", "permissive", "destination"}))
        return nullptr;
    }
    const bool suits =
        walking_ ? !IsOneOf(kind, {"motorway", "motorway_link", "cycleway"})
                 : !IsOneOf(kind, {"footway", "path", "pedestrian", "steps",
                                   "cycleway", "bridleway", "track", "corridor",
                                   "elevator", "escalator", "via_ferrata"});
    return suits && !IsOneOf(tag("access"), {"no", "private"}) ? nullptr
                                                               : closed;
  }

  Attributes TagsOf(const osmium::Way& way) const {
    const auto tag = [&](const char* key) {
      return std::string_view(way.tags().get_value_by_key(key, ""));
    };
    const std::string_view said = tag(walking_ ? "oneway:foot" : "oneway");
    const bool implied =
        !walking_ && said.empty() &&
        (IsOneOf(tag("junction"), {"roundabout", "circular"}) ||
         tag("highway") == "motorway");
    Attributes tags{
        {"osmid", absl::StrCat(way.id())},
        {"oneway", IsOneOf(said, {"-1", "reverse"})                 ? "-1"
                   : implied || IsOneOf(said, {"yes", "true", "1"}) ? "yes"
                                                                    : "no"}};
    for (const char* key : {"name", "ref", "highway", "maxspeed"}) {
      if (const std::string value(tag(key)); !value.empty() && IsUtf8(value))
        tags.emplace_back(key, value);
    }
    return tags;
  }

  // Returns whether the file has all of the road's nodes.
  absl::StatusOr<bool> AddLines(Road& road) {
    bool whole = true;
    std::vector<int> points;
    const auto end_line = [&] {
      if (points.size() > 1) map_.lines.push_back({points, road.tags});
      points.clear();
    };
    for (const int64_t id : std::exchange(road.nodes, {})) {
      meter_.Add(100);
      const auto node = std::ranges::lower_bound(nodes_, id, {}, &Node::first);
      if (node == nodes_.end() || node->first != id) {
        whole = false;
        // Each further line gets a copy of the tags.
        if (points.size() > 1)
          RETURN_IF_ERROR(source_.reserve(BytesOf(road.tags)));
        end_line();
        continue;
      }
      int& number = numbers_[node - nodes_.begin()];
      if (number < 0) {
        number = static_cast<int>(ids_.size());
        ids_.push_back(id);
        map_.points.emplace_back(node->second.lon(), node->second.lat());
      }
      if (points.empty() || points.back() != number) points.push_back(number);
    }
    end_line();
    road.tags = {};
    return whole;
  }

  const Source& source_;
  const bool walking_ = source_.options.walking;
  std::vector<Node> nodes_;
  std::vector<Road> roads_;
  std::vector<int> numbers_;  // Each node's point, or -1.
  std::vector<int64_t> ids_;  // Each point's node.
  RoadMap map_;
  WorkMeter meter_;
};

// Estimates the memory that libosmium takes to decode one block of a PBF file.
// A few bytes can stand for a node, or for a long text in the block's table.
double DecodedBytes(protozero::data_view block) {
  // The numbers are those of the fields in OpenStreetMap's osmformat.proto.
  constexpr uint32_t kTexts = 1;
  constexpr uint32_t kGroup = 2;
  constexpr uint32_t kDenseNodes = 2;
  constexpr double kBytesPerByte = 20;
  std::vector<size_t> sizes;
  for (protozero::pbf_reader parts(block);
       parts.next(kTexts, protozero::pbf_wire_type::length_delimited);) {
    for (protozero::pbf_reader texts = parts.get_message();
         texts.next(1, protozero::pbf_wire_type::length_delimited);)
      sizes.push_back(texts.get_view().size());
  }
  double bytes = kBytesPerByte * static_cast<double>(block.size());
  const auto is_list = [](const protozero::pbf_reader& field) {
    return field.wire_type() == protozero::pbf_wire_type::length_delimited;
  };
  for (protozero::pbf_reader parts(block);
       parts.next(kGroup, protozero::pbf_wire_type::length_delimited);) {
    for (protozero::pbf_reader group = parts.get_message(); group.next();) {
      const bool dense = group.tag() == kDenseNodes;
      if (!is_list(group))
        throw osmium::pbf_error("a group holds a bare number");
      for (protozero::pbf_reader object = group.get_message(); object.next();) {
        const bool has_tags =
            is_list(object) && (dense ? object.tag() == 10
                                      : object.tag() == 2 || object.tag() == 3);
        if (!has_tags) {
          object.skip();
          continue;
        }
        for (const uint32_t text : object.get_packed_uint32())
          bytes += text < sizes.size() ? static_cast<double>(sizes[text]) : 0;
      }
    }
  }
  return bytes;
}

// Calls take(blob) for each of a PBF file's packed blocks. The first of them is
// the file's header.
void ForEachBlob(std::string_view rest,
                 absl::FunctionRef<void(std::string_view)> take) {
  constexpr uint32_t kBlobSize = 3;  // In OpenStreetMap's fileformat.proto.
  const auto next = [&](size_t count) {
    if (count > rest.size()) throw osmium::pbf_error("the file is cut short");
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  };
  while (rest.size() >= 4) {
    CheckInterrupt();
    size_t header_size = 0;
    for (const unsigned char byte : next(4))
      header_size = 256 * header_size + byte;
    size_t blob_size = 0;
    const auto header_bytes = next(header_size);
    for (protozero::pbf_reader header(header_bytes.data(), header_bytes.size());
         header.next(kBlobSize, protozero::pbf_wire_type::varint);)
      blob_size = header.get_uint32();
    take(next(blob_size));
  }
}

// Each block states its inflated size, and libosmium inflates no more than
// that. So a file can be refused before any of it is inflated.
absl::Status CheckInflatedSize(const Source& source) {
  constexpr uint32_t kRawSize = 2;  // In fileformat.proto too.
  int64_t size = 0;
  ForEachBlob(source.text, [&](std::string_view blob) {
    for (protozero::pbf_reader fields(blob.data(), blob.size());
         fields.next(kRawSize, protozero::pbf_wire_type::varint);)
      size += fields.get_uint32();
  });
  return size > source.most_bytes ? UnpacksTooLarge(source.most_bytes)
                                  : absl::OkStatus();
}

// libosmium decodes blocks ahead of its reader, and cannot be asked to keep to
// a limit. So the memory for the blocks that may wait is reserved first.
absl::Status ReserveForBlocks(const Source& source) {
  constexpr double kWaitingBlocks = 24;
  // Real blocks have 8,000 objects, and take a few megabytes.
  constexpr double kLargestBlock = 1e9;
  double largest = 0;
  double all = 0;
  bool is_header = true;
  std::string unpacked;
  ForEachBlob(source.text, [&](std::string_view view) {
    if (std::exchange(is_header, false)) return;
    const std::string blob(view);
    const double bytes =
        DecodedBytes(osmium::io::detail::decode_blob(blob, unpacked));
    if (bytes > kLargestBlock) throw osmium::pbf_error("a block is too large");
    largest = std::max(largest, bytes);
    all += bytes;
  });
  return source.reserve(std::min(all, kWaitingBlocks * largest));
}

}  // namespace

absl::StatusOr<Network> ReadOsm(const Source& source) {
  OsmRoads roads(source);
  try {
    const bool is_pbf = source.text.starts_with('\0');
    if (is_pbf) {
      RETURN_IF_ERROR(CheckInflatedSize(source));
      RETURN_IF_ERROR(ReserveForBlocks(source));
    }
    osmium::thread::Pool pool(1);
    osmium::io::Reader reader(
        osmium::io::File(source.text.data(), source.text.size(),
                         is_pbf ? "pbf" : "osm"),
        pool, osmium::osm_entity_bits::node | osmium::osm_entity_bits::way,
        osmium::io::read_meta::no);
    while (const osmium::memory::Buffer buffer = reader.read())
      RETURN_IF_ERROR(roads.Take(buffer));
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return Invalid(
        "this OpenStreetMap file is damaged",
        IsUtf8(error.what()) ? Message(": ", Quote(error.what())) : "",
        ". Download it again.");
  }
  return roads.Finish();
}

}  // namespace saddle::formats
