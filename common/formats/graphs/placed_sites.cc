#include "common/formats/graphs/placed_sites.h"

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <utility>

#include "absl/strings/str_join.h"

namespace saddle::formats {
namespace {

// A note lists this many sites, and a junction's label this many names.
constexpr size_t kMostSitesNoted = 10;
constexpr size_t kMostSitesInLabel = 4;

void NoteMoves(std::vector<PlacedSite>& sites, const RoadLocator& locator,
               const Notes& note) {
  std::ranges::stable_sort(sites, std::greater(), [](const PlacedSite& site) {
    return site.location.moved;
  });
  Message moves;
  const size_t listed = std::min(sites.size(), kMostSitesNoted);
  for (const PlacedSite& site : std::span(sites).first(listed))
    moves.Append(moves.empty() ? "" : ", ", Quote(site.name),
                 moves.empty() ? " moves by " : " by ",
                 locator.DistanceText(site.location.moved));
  if (listed < sites.size())
    moves.Append(", and the other ", sites.size() - listed, " by no more");
  note("each site goes by its coordinates to a junction of the nearest road. ",
       moves, ".");
  const auto passed_over = [](const PlacedSite& site) {
    return site.location.passed_over;
  };
  const auto first = std::ranges::find_if(sites, passed_over);
  if (first == sites.end()) return;
  const auto others = std::ranges::count_if(sites, passed_over) - 1;
  note("the very nearest road to ", Quote(first->name),
       others > 0 ? Message(" and to ", others, " more") : "",
       " is not connected to the rest, so it is passed over.");
}

// Returns the attributes of a junction that has all of `sites`.
std::vector<Network::Attribute> SharedAttributes(
    const std::vector<const PlacedSite*>& sites, Network& network) {
  std::vector<Network::Attribute> shared;
  std::vector<absl::string_view> labels;
  for (const PlacedSite* site : sites) {
    CheckInterrupt();
    for (const auto& [name, value] : site->attributes) {
      if (name == "label") {
        if (!value.empty()) labels.push_back(value);
        continue;
      }
      const auto known =
          std::ranges::find(shared, name, &Network::Attribute::first);
      if (known == shared.end()) {
        shared.emplace_back(name, value);
        continue;
      }
      const auto number = PlainNumber(value);
      const auto before = PlainNumber(known->second);
      if (known->second.empty() || (number && before && *number > *before))
        known->second = value;
    }
  }
  if (labels.empty()) return shared;
  const size_t listed = std::min(labels.size(), kMostSitesInLabel);
  std::string label =
      absl::StrJoin(std::span(labels).first(listed), kBetweenSites);
  if (listed < labels.size())
    absl::StrAppend(&label, kBetweenSites, labels.size() - listed, " more");
  shared.emplace_back("label", network.store.Keep(std::move(label)));
  return shared;
}

}  // namespace

void AddSites(std::vector<PlacedSite> sites, const RoadLocator& locator,
              const Notes& note, Network& network) {
  if (sites.empty()) return;
  std::map<int, std::vector<const PlacedSite*>> by_junction;
  for (const PlacedSite& site : sites)
    by_junction[site.location.vertex].push_back(&site);
  Message example;
  for (const auto& [v, here] : by_junction) {
    network.PrependAttributes(v, SharedAttributes(here, network));
    network.vertices[v].line = here[0]->line;
    if (here.size() > 1 && example.empty())
      example = {Quote(here[0]->name), " and ", Quote(here[1]->name)};
  }
  NoteMoves(sites, locator, note);
  if (!example.empty())
    note("some sites share a junction, such as ", example,
         ". A guard there covers them all, and the junction is worth the "
         "largest of their numbers.");
}

}  // namespace saddle::formats
