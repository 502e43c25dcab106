// The option --sites: targets that come from a map's own tags.
#ifndef COMMON_MODELS_TAGGED_SITES_H_
#define COMMON_MODELS_TAGGED_SITES_H_

#include "common/formats/graphs/network.h"
#include "common/models/question.h"

namespace saddle::models {

Option SitesOption();

// Reads the question's network, and puts the features that --sites asks for on
// its junctions. It is an error if the option is given and there are none.
absl::StatusOr<formats::Network> ReadNetworkWithSites(Question& question);

// Returns what the most valuable such site at vertex `v` is worth, or 0.
double SiteWorth(const formats::Network& network, int v);

}  // namespace saddle::models

#endif  // COMMON_MODELS_TAGGED_SITES_H_
