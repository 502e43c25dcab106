// Where the checkpoints of an interdiction game can stand: on roads or at
// junctions.
#ifndef COMMON_MODELS_CHECKPOINT_SITES_H_
#define COMMON_MODELS_CHECKPOINT_SITES_H_

#include <vector>

#include "common/models/staffing.h"
#include "common/models/streets.h"

namespace saddle::models {

struct Sites {
  // The graph, the starts and the ends. The sites are its column_vertices, or
  // else its column_edges, or else all of its edges.
  v1::Layout layout;
  // The checkpoints' strategies, which pick among the sites.
  v1::StrategySet picks;
  // For each site, what a checkpoint there does to a route that passes it.
  std::vector<double> weights;
  // Reads a column for each site. It refers to the Roads and the Question.
  PlaceNumbers numbers;
};

// Both of these may join the arcs of `roads` into streets. The checkpoints pick
// `count` sites, which the option `count_option` gave.
absl::StatusOr<Sites> SitesOnRoads(Question& question, Roads& roads,
                                   const char* count_option, int count);
absl::StatusOr<Sites> SitesAtJunctions(Question& question, Roads& roads,
                                       const char* count_option, int count);

}  // namespace saddle::models

#endif  // COMMON_MODELS_CHECKPOINT_SITES_H_
