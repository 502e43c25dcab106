#include "common/formats/maps/side_ways.h"

#include <map>
#include <set>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "core/base/abort.h"
#include "core/graphs/disjoint_sets.h"

namespace saddle::formats {

const char* const kFixedBarrier =
    "a road behind a bollard or another fixed barrier";

absl::flat_hash_map<Point, std::string> SideWayEntries(
    std::span<const SideLink> links, std::span<const Point> road_points) {
  WorkMeter meter;
  absl::flat_hash_map<Point, bool> on_road;
  for (const SideLink& link : links) {
    meter.Add(100);
    on_road[link.from] = false;
    on_road[link.to] = false;
  }
  for (const Point& point : road_points) {
    if (const auto found = on_road.find(point); found != on_road.end())
      found->second = true;
  }
  // Links are grouped where they meet away from the roads. Those at fixed
  // barriers stay apart from the others, which a car can use.
  DisjointSets sets;
  sets.Reset(static_cast<int>(links.size()));
  absl::flat_hash_map<std::pair<Point, bool>, int> first_link;
  for (int k = 0; k < std::ssize(links); ++k) {
    meter.Add(100);
    for (const Point& end : {links[k].from, links[k].to}) {
      if (on_road[end]) continue;
      const std::pair key{end, links[k].kind == kFixedBarrier};
      sets.Join(k, first_link.try_emplace(key, k).first->second);
    }
  }
  struct Group {
    std::set<Point> contacts;
    std::set<absl::string_view> kinds;
  };
  std::map<int, Group> groups;
  for (int k = 0; k < std::ssize(links); ++k) {
    meter.Add(100);
    Group& group = groups[sets.Find(k)];
    group.kinds.insert(links[k].kind);
    for (const Point& end : {links[k].from, links[k].to}) {
      if (on_road[end]) group.contacts.insert(end);
    }
  }
  absl::flat_hash_map<Point, std::string> entries;
  for (const auto& [number, group] : groups) {
    if (group.contacts.size() < 2) continue;
    const std::string kinds = absl::StrJoin(group.kinds, " or ");
    for (const Point& point : group.contacts) {
      std::string& text = entries[point];
      absl::StrAppendFormat(&text, "%s%d|%.7f|%.7f|%s", text.empty() ? "" : ";",
                            number, point.first, point.second, kinds);
    }
  }
  return entries;
}

std::vector<SideWay> ParseSideWays(absl::string_view text) {
  std::vector<SideWay> ways;
  for (const absl::string_view entry : absl::StrSplit(text, ';')) {
    const std::vector<absl::string_view> fields = absl::StrSplit(entry, '|');
    SideWay way{.kinds = std::string(fields.back())};
    if (entry == kWrongWay ||
        (fields.size() == 4 && absl::SimpleAtoi(fields[0], &way.group) &&
         way.group >= 0 && absl::SimpleAtod(fields[1], &way.point.first) &&
         absl::SimpleAtod(fields[2], &way.point.second)))
      ways.push_back(std::move(way));
  }
  return ways;
}

}  // namespace saddle::formats
