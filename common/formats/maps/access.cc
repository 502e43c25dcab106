#include "common/formats/maps/access.h"

#include <algorithm>
#include <initializer_list>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/formats/maps/side_ways.h"

namespace saddle::formats {
namespace {

using TagWords = std::initializer_list<std::string_view>;

bool IsOneOf(std::string_view value, TagWords words) {
  return std::ranges::count(words, value) > 0;
}

// Returns whether the value of an access tag admits the public, or nothing if
// it does not say. In a list such as "forestry;destination", one that admits is
// enough.
std::optional<bool> Admits(std::string_view value) {
  std::optional<bool> admits;
  for (const absl::string_view part :
       absl::StrSplit(absl::string_view(value.data(), value.size()), ';')) {
    const absl::string_view stripped = absl::StripAsciiWhitespace(part);
    const std::string_view word(stripped.data(), stripped.size());
    if (IsOneOf(word, {"yes", "designated", "official", "permissive", "public",
                       "destination", "customers", "discouraged"}))
      return true;
    if (IsOneOf(word, {"no", "private", "permit", "residents", "agricultural",
                       "forestry", "military", "bus", "psv", "taxi",
                       "emergency", "delivery", "use_sidepath"}))
      admits = false;
  }
  return admits;
}

// Returns the most specific tag that decides on the traveller's own mode of
// transport, or an empty text. The general tag `access` is not among them.
std::string_view RuleForMode(TagLookup tag, bool walking) {
  if (walking) return Admits(tag("foot")).has_value() ? tag("foot") : "";
  for (const char* key : {"motorcar", "motor_vehicle", "vehicle"}) {
    if (Admits(tag(key)).has_value()) return tag(key);
  }
  return "";
}

Access AccessOnFoot(TagLookup tag) {
  const bool suits =
      !IsOneOf(tag("highway"), {"motorway", "motorway_link", "cycleway",
                                "busway", "bus_guideway"}) &&
      tag("motorroad") != "yes";
  if (Admits(RuleForMode(tag, /*walking=*/true))
          .value_or(suits && Admits(tag("access")).value_or(true)))
    return {};
  return {"a way that is closed to walkers"};
}

Access AccessByCar(TagLookup tag) {
  constexpr const char* kClosed = "a way that is closed to cars";
  const std::string_view kind = tag("highway");
  const std::string_view own_rule = RuleForMode(tag, /*walking=*/false);
  const std::string_view rule = own_rule.empty() ? tag("access") : own_rule;
  if (Admits(own_rule).value_or(false)) return {};
  if (IsOneOf(kind, {"footway", "path", "steps", "cycleway", "bridleway",
                     "corridor", "elevator", "escalator", "via_ferrata",
                     "ladder", "bus_guideway"})) {
    // A path that some vehicles may use is wide enough for one.
    const bool is_wide =
        IsOneOf(own_rule, {"private", "agricultural", "forestry", "delivery"});
    return {kClosed, is_wide ? "a path" : nullptr};
  }
  if (kind == "track") return {kClosed, "a track"};
  if (kind == "pedestrian") return {kClosed, "a pedestrian street"};
  if (kind == "busway" || IsOneOf(rule, {"bus", "psv"}))
    return {kClosed, "a bus road"};
  if (Admits(rule).value_or(true)) return {};
  return {kClosed, rule == "private" ? "a private road" : "a restricted road"};
}

// Returns the verdict under --travel any on what is `lawful` for a car.
Access WithoutSigns(const Access& lawful) {
  if (lawful.why_not == nullptr ||
      (lawful.side_way != nullptr && lawful.side_way != kFixedBarrier))
    return {};
  return {lawful.why_not};
}

}  // namespace

bool IsHighwayKind(std::string_view highway) {
  if (highway.ends_with("_link")) highway.remove_suffix(5);
  return IsOneOf(highway, {"motorway", "trunk", "primary", "secondary",
                           "tertiary", "unclassified", "residential", "service",
                           "living_street", "pedestrian", "track", "road",
                           "footway", "path", "cycleway", "steps"});
}

Access AccessToWay(TagLookup tag, const ReadOptions& options) {
  const std::string_view kind = tag("highway");
  Access access;
  if (kind.empty() && tag("route") == "ferry") {
    const bool takes_cars =
        !options.walking && RuleForMode(tag, /*walking=*/false) != "no";
    access = {"a ferry", takes_cars ? "a ferry" : nullptr};
  } else if (kind.empty() ||
             // Walkers cross a square, for which its outline stands.
             (tag("area") == "yes" &&
              !(options.walking && IsOneOf(kind, {"pedestrian", "footway"})))) {
    access = {"a way that is no road"};
  } else if (IsOneOf(kind, {"proposed", "planned", "construction", "abandoned",
                            "disused", "razed", "no", "raceway", "platform",
                            "bus_stop", "rest_area", "services", "escape"})) {
    access = {"a way that is not in public use as a road"};
  } else {
    access = options.walking ? AccessOnFoot(tag) : AccessByCar(tag);
  }
  return options.ignores_signs ? WithoutSigns(access) : access;
}

Access AccessPastNode(TagLookup tag, const ReadOptions& options) {
  constexpr const char* kBlocked = "the stretch of road at a barrier";
  const std::string_view barrier = tag("barrier");
  if (barrier.empty() || barrier == "no") return {};
  const std::optional<bool> own = Admits(RuleForMode(tag, options.walking));
  if (own.value_or(false)) return {};
  const bool is_wall = IsOneOf(barrier, {"wall", "fence", "hedge"});
  const bool forbidden = own.has_value() || tag("locked") == "yes" ||
                         !Admits(tag("access")).value_or(true);
  if (options.walking)
    return forbidden || is_wall ? Access{kBlocked} : Access{};
  const bool stops_cars =
      is_wall ||
      IsOneOf(barrier,
              {"bollard", "block", "jersey_barrier", "planter", "log", "debris",
               "cycle_barrier", "motorcycle_barrier", "stile", "horse_stile",
               "turnstile", "full-height_turnstile", "kissing_gate",
               "wicket_gate", "bus_trap", "sump_buster"});
  const bool opens =
      IsOneOf(tag("bollard"), {"removable", "rising", "foldable", "flexible"});
  Access access;
  if (stops_cars && !opens && tag("access") != "yes") {
    access = {kBlocked, is_wall ? nullptr : kFixedBarrier};
  } else if (forbidden || (stops_cars && tag("access") != "yes") ||
             barrier == "chain") {
    access = {kBlocked, "a road behind a gate or a movable barrier"};
  }
  return options.ignores_signs ? WithoutSigns(access) : access;
}

std::string_view OneWayOf(TagLookup tag, const ReadOptions& options) {
  if (options.ignores_signs) return "no";
  std::string_view said = options.walking ? tag("oneway:foot") : "";
  for (const char* key : {"oneway:motorcar", "oneway:motor_vehicle",
                          "oneway:vehicle", "oneway"}) {
    if (!options.walking && said.empty()) said = tag(key);
  }
  if (said.empty() && options.walking) return "no";
  if (said.empty() && (IsOneOf(tag("junction"), {"roundabout", "circular"}) ||
                       tag("highway") == "motorway"))
    return "yes";
  if (IsOneOf(said, {"-1", "reverse"})) return "-1";
  return IsOneOf(said, {"yes", "true", "True", "1"}) ? "yes" : said;
}

const char* TravelName(const ReadOptions& options) {
  if (options.ignores_signs) return "any vehicle";
  return options.walking ? "walking" : "driving";
}

}  // namespace saddle::formats
