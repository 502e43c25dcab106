// Sites that are given by their coordinates, once they are put on junctions.
#ifndef COMMON_FORMATS_GRAPHS_PLACED_SITES_H_
#define COMMON_FORMATS_GRAPHS_PLACED_SITES_H_

#include <string>
#include <vector>

#include "common/formats/graphs/road_locator.h"
#include "common/formats/text/account.h"

namespace saddle::formats {

// This stands between the names of the sites that share a junction.
inline constexpr const char* kBetweenSites = " / ";

struct PlacedSite {
  std::string name;
  RoadLocator::Location location;
  // What the site gives to its junction. The texts must outlive the network.
  std::vector<Network::Attribute> attributes;
  int line = 0;
};

// Gives each site's attributes to its junction. Where sites share one, it gets
// all their labels, the largest of their numbers and the first of other texts.
// The notes say how far the sites moved.
void AddSites(std::vector<PlacedSite> sites, const RoadLocator& locator,
              const Notes& note, Network& network);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_GRAPHS_PLACED_SITES_H_
