#include "common/models/tagged_sites.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "common/formats/graphs/placed_sites.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

// A junction keeps its sites' worth in the attribute of this name.
constexpr const char* kSiteWorth = "site_worth";

struct SiteTag {
  std::string key;
  std::string value;
  std::string worth = "1";
};

// Reads KEY=VALUE[:WORTH]. Keys and values may hold colons of their own.
absl::StatusOr<SiteTag> ParseSiteTag(const std::string& text) {
  const size_t equals = text.find('=');
  SiteTag tag{text.substr(0, equals),
              equals == std::string::npos ? "" : text.substr(equals + 1)};
  if (const size_t colon = tag.value.rfind(':');
      colon != std::string::npos &&
      formats::PlainNumber(tag.value.substr(colon + 1))) {
    tag.worth = tag.value.substr(colon + 1);
    tag.value.resize(colon);
  }
  const auto worth =
      static_cast<double>(formats::PlainNumber(tag.worth).value_or(-1));
  if (tag.key.empty() || tag.value.empty() || !std::isfinite(worth) ||
      worth < 0)
    return Invalid(Flag("sites"), " is ", Quote(text),
                   ". Give KEY=VALUE, or KEY=VALUE:WORTH with a worth of 0 or "
                   "more, as in amenity=bank:5.");
  return tag;
}

absl::Status PlaceTaggedSites(Question& question,
                              const std::vector<SiteTag>& tags,
                              formats::Network& network) {
  formats::RoadLocator locator(network);
  std::vector<formats::PlacedSite> placed;
  std::vector<size_t> counts(tags.size());
  for (const formats::Network::Site& site : network.sites) {
    const auto location = locator.Locate(site.point);
    if (!location) continue;
    ++counts[site.tag];
    placed.push_back(
        {site.name,
         *location,
         {{"label", network.store.Keep(site.name)},
          {kSiteWorth, network.store.Keep(tags[site.tag].worth)}}});
  }
  if (const size_t far = network.sites.size() - placed.size(); far > 0)
    question.Note("the sites far outside the roads are left out: ", far, " of ",
                  network.sites.size(), ".");
  if (placed.empty())
    return Invalid(
        Flag("sites"), " finds no sites, since nothing on the map has ",
        Quote(absl::StrCat(tags[0].key, "=", tags[0].value)),
        tags.size() > 1 ? " or another of the tags" : "",
        ". Check the spelling, and that the extract holds more than roads.");
  for (size_t t = 0; t < tags.size(); ++t)
    question.Note(Flag("sites"), " ",
                  Quote(absl::StrCat(tags[t].key, "=", tags[t].value)),
                  " finds ", Counted(counts[t], "site", "sites"), ".");
  AddSites(
      std::move(placed), locator,
      [&](const Message& note) { question.Note(note); }, network);
  return absl::OkStatus();
}

}  // namespace

Option SitesOption() {
  return {.name = "sites",
          .kind = v1::OPTION_KIND_TEXT,
          .help =
              "the targets by their OpenStreetMap tag and worth, as in "
              "amenity=bank:5; repeat it for several",
          .repeats = true};
}

absl::StatusOr<formats::Network> ReadNetworkWithSites(Question& question) {
  std::vector<SiteTag> tags;
  for (const std::string& text : question.options.Texts("sites")) {
    ASSIGN_OR_RETURN(SiteTag tag, ParseSiteTag(text));
    question.AskForSites(tag.key, tag.value);
    tags.push_back(std::move(tag));
  }
  ASSIGN_OR_RETURN(formats::Network network, question.ReadNetwork());
  if (tags.empty()) return network;
  if (!question.is_osm())
    return Invalid(Flag("sites"),
                   " needs an OpenStreetMap file. For this one, list the sites "
                   "in a table or as GeoJSON points, and give that with ",
                   Flag("nodes"), ".");
  RETURN_IF_ERROR(PlaceTaggedSites(question, tags, network));
  return network;
}

double SiteWorth(const formats::Network& network, int v) {
  const auto* worth =
      formats::Find(network.AttributesOf(network.vertices[v]), kSiteWorth);
  return worth == nullptr
             ? 0
             : static_cast<double>(formats::PlainNumber(*worth).value_or(0));
}

}  // namespace saddle::models
