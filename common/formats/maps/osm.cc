// OpenStreetMap's XML and PBF, read by libosmium. The roads are the ways with
// the tag highway that access.h finds open.
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_format.h"
#include "common/formats/bytes/unpack.h"
#include "common/formats/maps/access.h"
#include "common/formats/maps/readers.h"
#include "common/formats/maps/road_lines.h"
#include "common/formats/text/utf8.h"

namespace saddle::formats {
namespace {

// These estimate the memory for each node that is kept, and for each node of a
// road.
constexpr double kBytesPerNode = 40;
constexpr double kBytesPerRoadNode = 150;

// Returns a TagLookup for the object.
auto TagsIn(const osmium::OSMObject& object) {
  return [&object](const char* key) {
    return std::string_view(object.tags().get_value_by_key(key, ""));
  };
}

absl::Status HistoryFile() {
  return Invalid(
      "this is an OpenStreetMap history file, with several versions of its "
      "objects. Keep the latest with: osmium time-filter history.osh.pbf -o "
      "map.osm.pbf");
}

// The editor JOSM saves a deleted object with action="delete", which libosmium
// ignores. Returns `xml` with visible="false" in its place, or an empty text if
// nothing is deleted.
std::string WithDeletionsHidden(std::string_view xml) {
  constexpr std::string_view kHidden = "visible='false'";
  constexpr std::string_view kVisible = "visible='true'";
  std::string changed;
  for (size_t at = xml.find("action="); at != std::string_view::npos;) {
    const size_t start = xml.rfind('<', at);
    const size_t end = xml.find('<', at);
    if (start == std::string_view::npos) break;
    const std::string_view element = xml.substr(start, end - start);
    const size_t action = std::min(element.find("action='delete'"),
                                   element.find("action=\"delete\""));
    if (action != std::string_view::npos &&
        (element.starts_with("<node") || element.starts_with("<way"))) {
      if (changed.empty()) changed = xml;
      changed.replace(start + action, kHidden.size(), kHidden);
      if (const size_t visible = element.find("visible=");
          visible != std::string_view::npos &&
          visible + kHidden.size() <= element.size()) {
        const bool is_true = element.substr(visible + 9).starts_with("true");
        const size_t size = is_true ? kVisible.size() : kHidden.size();
        changed.replace(start + visible, size, size, ' ');
      }
    }
    at = xml.find("action=", end);
  }
  return changed;
}

class OsmRoads {
 public:
  explicit OsmRoads(const Source& source) : source_(source) {}

  absl::Status Take(const osmium::memory::Buffer& buffer) {
    CheckInterrupt();
    const size_t before = nodes_.size();
    double other_bytes = 0;
    for (const osmium::Node& node : buffer.select<osmium::Node>()) {
      if (IsAnotherVersion(node)) return HistoryFile();
      if (!node.visible())
        source_.account.Skip("a deleted node", 0,
                             absl::StrCat("node ", node.id()));
      if (!node.visible() || !node.location().valid()) continue;
      nodes_.emplace_back(node.id(), node.location());
      if (node.tags().empty()) continue;
      other_bytes += AddSites(node, {node.id()});
      const Access access = AccessPastNode(TagsIn(node), source_.options);
      if (access.why_not == nullptr) continue;
      map_.barriers[PointOf(node.location())] = access;
      other_bytes += kBytesPerRoadNode;
    }
    for (const osmium::Way& way : buffer.select<osmium::Way>()) {
      if (IsAnotherVersion(way)) return HistoryFile();
      const Access access = way.visible()
                                ? AccessToWay(TagsIn(way), source_.options)
                                : Access{"a deleted way"};
      std::vector<int64_t> ids;
      ids.reserve(way.nodes().size());
      for (const osmium::NodeRef& node : way.nodes()) {
        ids.push_back(node.ref());
        if (node.location().valid())
          nodes_.emplace_back(node.ref(), node.location());
      }
      if (way.visible()) other_bytes += AddSites(way, ids);
      if (access.why_not == nullptr || access.side_way != nullptr)
        other_bytes += kBytesPerRoadNode * static_cast<double>(ids.size());
      if (access.why_not != nullptr) {
        source_.account.Skip(access.why_not, 0, absl::StrCat("way ", way.id()));
        if (access.side_way != nullptr)
          side_ways_.emplace_back(access.side_way, std::move(ids));
        continue;
      }
      roads_.push_back({std::move(ids), TagsOf(way)});
      other_bytes += BytesOf(roads_.back().tags);
    }
    return source_.reserve(kBytesPerNode *
                               static_cast<double>(nodes_.size() - before) +
                           other_bytes);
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
          TravelName(source_.options), " and has its nodes in the file. ",
          walking_ ? ""
                   : Message("Give ", Flag("travel"), " walking for paths. "),
          "Export the ways together with their nodes.");
    if (cut > 0)
      source_.note(cut,
                   " roads have nodes that the file lacks, as at the edge "
                   "of an extract. They are cut off there.");
    AddSideLinks();
    map_.obeys_signs = !walking_ && !source_.options.ignores_signs;
    map_.crs = kDegrees;
    map_.describe = [this](int point) {
      return std::pair{
          absl::StrCat(ids_[point]),
          Attributes{
              {"x", absl::StrFormat("%.7f", map_.points[point].first)},
              {"y", absl::StrFormat("%.7f", map_.points[point].second)}}};
    };
    ASSIGN_OR_RETURN(Network network, ToNetwork(map_, source_));
    network.origin =
        absl::StrCat(roads_.size(), " ways for ", TravelName(source_.options));
    network.sites = PlacedSites();
    return network;
  }

 private:
  using Node = std::pair<int64_t, osmium::Location>;
  struct Road {
    std::vector<int64_t> nodes;
    Attributes tags;
  };

  static Point PointOf(osmium::Location location) {
    return {location.lon(), location.lat()};
  }

  // Returns where the node is, if the file has it. The nodes must be sorted.
  std::optional<Point> Locate(int64_t id) {
    meter_.Add(100);
    const auto node = std::ranges::lower_bound(nodes_, id, {}, &Node::first);
    if (node == nodes_.end() || node->first != id) return std::nullopt;
    return PointOf(node->second);
  }

  // Returns whether the object before was this one in another version, as in a
  // history file.
  bool IsAnotherVersion(const osmium::OSMObject& object) {
    const std::pair key{object.type(), object.id()};
    const bool is_another =
        key == last_key_ && object.version() != last_version_;
    last_key_ = key;
    last_version_ = object.version();
    return is_another;
  }

  // Lists the object, which has the nodes `ids`, once for each tag of a site
  // that it has. Returns the memory that this takes.
  double AddSites(const osmium::OSMObject& object,
                  const std::vector<int64_t>& ids) {
    const auto& wanted = source_.options.site_tags;
    const auto tag = TagsIn(object);
    double bytes = 0;
    for (int k = 0; k < std::ssize(wanted); ++k) {
      if (tag(wanted[k].first.c_str()) != wanted[k].second) continue;
      std::string name(tag("name"));
      if (name.empty() || !IsUtf8(name))
        name = absl::StrCat(wanted[k].second, " (",
                            osmium::item_type_to_name(object.type()), " ",
                            object.id(), ")");
      bytes += kBytesPerRoadNode * static_cast<double>(ids.size() + 1) +
               static_cast<double>(name.size());
      sites_.emplace_back(Network::Site{k, std::move(name), {}}, ids);
    }
    return bytes;
  }

  // Returns the sites, each at the mean of its nodes.
  std::vector<Network::Site> PlacedSites() {
    std::vector<Network::Site> placed;
    for (auto& [site, ids] : sites_) {
      if (ids.size() > 1 && ids.front() == ids.back()) ids.pop_back();
      Point sum{0, 0};
      int count = 0;
      for (const int64_t id : ids) {
        if (const std::optional<Point> point = Locate(id)) {
          sum = {sum.first + point->first, sum.second + point->second};
          ++count;
        }
      }
      if (count == 0) {
        source_.account.SkipAndWarn("a site whose nodes the file lacks", 0,
                                    site.name);
        continue;
      }
      site.point = {sum.first / count, sum.second / count};
      placed.push_back(std::move(site));
    }
    return placed;
  }

  void AddSideLinks() {
    for (const auto& [kind, ids] : side_ways_) {
      for (size_t i = 1; i < ids.size(); ++i) {
        const std::optional<Point> from = Locate(ids[i - 1]);
        const std::optional<Point> to = Locate(ids[i]);
        if (from && to) map_.side_links.push_back({*from, *to, kind});
      }
    }
  }

  Attributes TagsOf(const osmium::Way& way) const {
    const auto tag = TagsIn(way);
    const std::string_view oneway = OneWayOf(tag, source_.options);
    Attributes tags{
        {"osmid", absl::StrCat(way.id())},
        {"oneway",
         oneway == "yes" || oneway == "-1" ? std::string(oneway) : "no"}};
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
  // The kind of each side way, and each site, with the ids of their nodes.
  std::vector<std::pair<const char*, std::vector<int64_t>>> side_ways_;
  std::vector<std::pair<Network::Site, std::vector<int64_t>>> sites_;
  std::pair<osmium::item_type, int64_t> last_key_{osmium::item_type::undefined,
                                                  0};
  osmium::object_version_type last_version_ = 0;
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
    const std::string edited = is_pbf ? "" : WithDeletionsHidden(source.text);
    const std::string& text = edited.empty() ? source.text : edited;
    osmium::thread::Pool pool(1);
    osmium::io::Reader reader(
        osmium::io::File(text.data(), text.size(), is_pbf ? "pbf" : "osm"),
        pool, osmium::osm_entity_bits::node | osmium::osm_entity_bits::way,
        osmium::io::read_meta::no);
    if (is_pbf && reader.header().has_multiple_object_versions())
      return HistoryFile();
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
