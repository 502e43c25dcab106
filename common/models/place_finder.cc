#include "common/models/place_finder.h"

#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <memory>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/formats/graphs/placed_sites.h"
#include "common/models/graphs.h"
#include "common/models/wording.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

constexpr absl::string_view kWithin = "within:";
constexpr absl::string_view kBeyond = "beyond:";

// Returns a name without its case, accents, spaces and punctuation.
std::string StreetKey(absl::string_view name) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(name.data()), std::ssize(name),
      &mapped,
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                                     UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK |
                                     UTF8PROC_LUMP));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(
      mapped, std::free);
  // Unicode does not take these letters apart.
  std::string key = absl::StrReplaceAll(
      size < 0 ? name : reinterpret_cast<const char*>(mapped), {{"ø", "o"},
                                                                {"ł", "l"},
                                                                {"đ", "d"},
                                                                {"ı", "i"},
                                                                {"æ", "ae"},
                                                                {"œ", "oe"}});
  std::erase_if(key, [](char c) {
    return absl::ascii_ispunct(c) || absl::ascii_isspace(c);
  });
  return key;
}

// Returns the names in an attribute. OpenStreetMap puts semicolons between
// several, and OSMnx writes them as a Python list.
std::vector<absl::string_view> StreetNamesIn(absl::string_view value) {
  const bool is_list =
      absl::StartsWith(value, "[") && absl::EndsWith(value, "]");
  std::vector<absl::string_view> names;
  for (absl::string_view name :
       absl::StrSplit(is_list ? value.substr(1, value.size() - 2) : value,
                      is_list ? ',' : ';')) {
    name = absl::StripAsciiWhitespace(name);
    if (is_list && name.size() > 2 && (name[0] == '\'' || name[0] == '"'))
      name = name.substr(1, name.size() - 2);
    if (!name.empty()) names.push_back(name);
  }
  return names;
}

// Returns the numbers in a text such as "8.4, 59.5", or none for other text.
std::vector<double> NumbersWithCommas(absl::string_view text) {
  std::vector<double> numbers;
  for (const absl::string_view part : absl::StrSplit(text, ',')) {
    const auto number = formats::PlainNumber(absl::StripAsciiWhitespace(part));
    if (!number || !std::isfinite(*number)) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

bool IsCircle(absl::string_view text) {
  return absl::StartsWithIgnoreCase(text, kWithin) ||
         absl::StartsWithIgnoreCase(text, kBeyond);
}

// Returns the junctions that the site called `name` shares with other sites.
std::vector<int> SharedBySite(const formats::Network& network,
                              const std::string& name) {
  std::vector<int> found;
  for (int v = 0; v < std::ssize(network.vertices); ++v) {
    for (const absl::string_view site : absl::StrSplit(
             NameOf(network, network.vertices[v]), formats::kBetweenSites)) {
      if (absl::EqualsIgnoreCase(site, name)) found.push_back(v);
    }
  }
  return found;
}

void SortAndDeduplicate(std::vector<int>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

}  // namespace

formats::RoadLocator& PlaceFinder::locator() {
  return locator_ ? *locator_ : locator_.emplace(network_);
}

const PlaceFinder::Streets& PlaceFinder::streets() {
  if (streets_) return *streets_;
  Streets& streets = streets_.emplace();
  WorkMeter meter;
  for (int e = 0; e < std::ssize(network_.edges); ++e) {
    meter.Add(200);
    for (const char* key : {"name", "ref"}) {
      const auto* value =
          formats::Find(network_.AttributesOf(network_.edges[e]), key);
      if (value == nullptr) continue;
      for (const absl::string_view name : StreetNamesIn(*value))
        streets[name].push_back(e);
    }
  }
  return streets;
}

Message PlaceFinder::Given(const std::string& text) const {
  return {Flag(option_), " is ", Quote(text)};
}

std::vector<int> PlaceFinder::RoadsOfStreet(absl::string_view name) {
  if (const auto exact = streets().find(name); exact != streets().end())
    return exact->second;
  const std::string key = StreetKey(name);
  std::vector<int> roads;
  WorkMeter meter;
  for (const auto& [street, edges] : streets()) {
    meter.Add(1000);
    if (!key.empty() && StreetKey(street) == key)
      roads.insert(roads.end(), edges.begin(), edges.end());
  }
  return roads;
}

std::vector<int> PlaceFinder::OnStreet(absl::string_view name) {
  std::vector<int> junctions;
  for (const int e : RoadsOfStreet(absl::StripAsciiWhitespace(name)))
    junctions.insert(junctions.end(), {graph_.tails(e), graph_.heads(e)});
  SortAndDeduplicate(junctions);
  return junctions;
}

std::string PlaceFinder::Suggestion(absl::string_view wanted,
                                    bool with_vertices) {
  std::vector<absl::string_view> names;
  names.reserve(streets().size());
  for (const auto& [street, edges] : streets()) names.push_back(street);
  std::ranges::sort(names);
  // On a map with streets, a vertex's number is no use for a misspelt word.
  const bool with_numbers = names.empty() || formats::PlainNumber(wanted);
  for (const std::string& label : graph_.vertex_labels()) {
    if (with_vertices && (with_numbers || !formats::PlainNumber(label)))
      names.emplace_back(label);
  }
  return formats::Nearest(wanted, names);
}

formats::Point PlaceFinder::LongitudeFirst(const std::string& text,
                                           formats::Point point) {
  if (!locator().IsLatitudeFirst(point)) return point;
  question_.Note(Given(text),
                 ", which is on the map only if its latitude comes first, so "
                 "it is read that way. The usual order is LON,LAT.");
  return {point.second, point.first};
}

absl::StatusOr<std::vector<int>> PlaceFinder::AtPoint(const std::string& text,
                                                      formats::Point point) {
  const auto found = locator().Locate(LongitudeFirst(text, point));
  if (!found)
    return Invalid(Given(text),
                   ", which is no vertex, and as a point is far outside the "
                   "network. Give it in the file's coordinates, such as ",
                   absl::StrCat(graph_.x(0), ",", graph_.y(0)), ".");
  question_.Note(Flag(option_), " ", text, " moves by ",
                 locator().DistanceText(found->moved), " to ",
                 Quote(VertexLabel(graph_, found->vertex)),
                 ", a junction of the nearest road",
                 found->passed_over ? " that is connected to the rest." : ".");
  return std::vector{found->vertex};
}

absl::StatusOr<std::vector<int>> PlaceFinder::ByCircle(
    const std::string& text) {
  const bool inside = absl::StartsWithIgnoreCase(text, kWithin);
  const std::vector<double> numbers =
      NumbersWithCommas(absl::string_view(text).substr(text.find(':') + 1));
  if (numbers.size() != 3 || numbers[2] <= 0)
    return Invalid(Given(text), ". Give a centre and a positive radius, as in ",
                   inside ? kWithin : kBeyond, "LON,LAT,METRES.");
  if (!locator().has_coordinates())
    return Invalid(Given(text),
                   ", but the vertices have no coordinates. Give them with ",
                   Flag("nodes"), ", or name a vertex.");
  const formats::Point centre = LongitudeFirst(text, {numbers[0], numbers[1]});
  std::vector<int> junctions;
  double nearest = INFINITY;
  double farthest = 0;
  for (int v = 0; v < graph_.num_vertices(); ++v) {
    const double away = locator().Distance(centre, {graph_.x(v), graph_.y(v)});
    if ((away <= numbers[2]) == inside) junctions.push_back(v);
    nearest = std::min(nearest, away);
    farthest = std::max(farthest, away);
  }
  if (junctions.empty())
    return Invalid(Given(text), ", but no junction is ",
                   inside ? "in that circle. The nearest is "
                          : "outside that circle. The farthest is ",
                   locator().DistanceText(inside ? nearest : farthest),
                   " from its centre. Check the centre, or give a ",
                   inside ? "larger" : "smaller", " radius.");
  if (!inside && nearest > numbers[2])
    return Invalid(Given(text),
                   ", but every junction is outside that circle. The nearest "
                   "is ",
                   locator().DistanceText(nearest),
                   " from its centre. Check the centre, or give a larger "
                   "radius.");
  return junctions;
}

absl::StatusOr<std::vector<int>> PlaceFinder::AtCorner(
    const std::string& text) {
  // A street's own name may hold an ampersand, so each is tried as the joint.
  absl::string_view unknown;
  for (size_t joint = text.find('&'); joint != std::string::npos;
       joint = text.find('&', joint + 1)) {
    CheckInterrupt();
    const absl::string_view left = absl::string_view(text).substr(0, joint);
    const absl::string_view right = absl::string_view(text).substr(joint + 1);
    const std::vector<int> one = OnStreet(left);
    const std::vector<int> other = OnStreet(right);
    if (one.empty() || other.empty()) {
      unknown = absl::StripAsciiWhitespace(one.empty() ? left : right);
      continue;
    }
    std::vector<int> both;
    std::ranges::set_intersection(one, other, std::back_inserter(both));
    if (!both.empty()) return both;
    return Invalid(Given(text),
                   ", but those streets share no junction. Give another "
                   "corner, or a point as LON,LAT.");
  }
  return Invalid(Given(text), ", but ", Quote(unknown), " is no street. ",
                 Suggestion(unknown, /*with_vertices=*/false));
}

bool PlaceFinder::HasFormOfPlace(const std::string& text) {
  return IsCircle(text) ||
         (NumbersWithCommas(text).size() == 2 && !graph_.x().empty()) ||
         (absl::StrContains(text, '&') && !streets().empty());
}

absl::StatusOr<std::vector<int>> PlaceFinder::Junctions(
    const std::string& text) {
  CheckInterrupt();
  std::vector<int> found = VerticesCalled(network_, graph_, text);
  // A junction may be labelled after its streets. Unless that is its own name
  // too, the text stands for all of the street, or for each such corner.
  if (found.size() == 1 && network_.vertices[found[0]].id != text &&
      !absl::EqualsIgnoreCase(NameOf(network_, network_.vertices[found[0]]),
                              text) &&
      (!OnStreet(text).empty() ||
       (HasFormOfPlace(text) && AtCorner(text).ok())))
    found.clear();
  if (found.empty()) found = SharedBySite(network_, text);
  if (found.size() == 1) return found;
  if (!found.empty())
    return Invalid(Given(text), ", which names ", found.size(),
                   " vertices. Give one, such as ",
                   Quote(graph_.vertex_labels(found[0])), " or ",
                   Quote(graph_.vertex_labels(found[1])), ".");
  if (const std::vector<double> numbers = NumbersWithCommas(text);
      numbers.size() == 2 && !graph_.x().empty())
    return AtPoint(text, {numbers[0], numbers[1]});
  found = OnStreet(text);
  if (found.empty() && !HasFormOfPlace(text))
    return Invalid(Given(text), ", which is no vertex",
                   streets().empty() ? ". " : " and no street. ",
                   Suggestion(text, /*with_vertices=*/true));
  if (found.empty()) {
    ASSIGN_OR_RETURN(found, IsCircle(text) ? ByCircle(text) : AtCorner(text));
  }
  question_.Note(Flag(option_), " ", Quote(text), " stands for ",
                 Counted(found.size(), "junction", "junctions"), ".");
  return found;
}

absl::StatusOr<std::vector<int>> JunctionsOf(Question& question,
                                             const formats::Network& network,
                                             const v1::Graph& graph,
                                             const char* option) {
  if (const auto known = question.junctions.find(option);
      known != question.junctions.end())
    return known->second;
  PlaceFinder finder(question, network, graph, option);
  std::vector<int> junctions;
  std::vector<bool> listed(graph.num_vertices());
  for (const std::string& text : question.options.Texts(option)) {
    ASSIGN_OR_RETURN(const std::vector<int> found, finder.Junctions(text));
    for (const int v : found) {
      if (!listed[v]) junctions.push_back(v);
      listed[v] = true;
    }
  }
  return question.junctions[option] = std::move(junctions);
}

}  // namespace saddle::models
