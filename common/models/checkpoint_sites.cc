#include "common/models/checkpoint_sites.h"

#include <string>
#include <utility>

#include "common/formats/games/sets.h"
#include "common/models/graphs.h"
#include "common/models/route_graph.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

// Returns the number of arcs that `streets` pairs with an earlier one.
int PairsIn(const Streets& streets) {
  return static_cast<int>(streets.of_edges.size()) - streets.count();
}

// Makes each of `streets` one road, and merges the `weights` of its arcs.
void JoinStreets(Question& question, Streets streets, Roads& roads,
                 std::vector<double>& weights) {
  weights = streets.MergedWeights(weights, question);
  // Where some streets are one-way, or a length may depend on the direction,
  // the route keeps its arcs.
  if (!roads.network.directed ||
      (PairsIn(streets) == streets.count() && !question.options.Has("length")))
    streets.Collapse(roads.network);
  roads.streets = std::move(streets);
}

// Joins each arc with its reverse, as --two-way asks.
void JoinReverses(Question& question, Roads& roads,
                  std::vector<double>& weights) {
  Streets streets = Streets::Pair(roads.network, weights);
  if (PairsIn(streets) > 0)
    question.Note(PairsIn(streets),
                  " arcs are joined with their reverses, so there are ",
                  streets.count(), " streets.");
  JoinStreets(question, std::move(streets), roads, weights);
}

// Warns if --undirected has made two roads of an arc and its reverse.
void NoteDoubledRoads(Question& question, const formats::Network& network,
                      const std::vector<double>& weights) {
  if (question.options.Switch("directed") != false ||
      !HasParallelEdges(network, false))
    return;
  if (const int pairs = PairsIn(Streets::Pair(network, weights)); pairs > 0)
    question.Note(pairs, " edges are listed in both directions, and ",
                  Flag("undirected"),
                  " keeps each as two parallel roads. Give ", Flag("two-way"),
                  " if each is one.");
}

// Returns the label of each street's first arc, without its arrow if the street
// is two-way.
std::vector<std::string> StreetNames(const Streets& streets,
                                     const v1::Graph& graph) {
  std::vector<std::string> names;
  names.reserve(streets.count());
  for (const int e : streets.first_edges) names.push_back(EdgeLabel(graph, e));
  for (int e = 0; e < std::ssize(streets.of_edges); ++e) {
    std::string& name = names[streets.of_edges[e]];
    const size_t arrow = name.rfind(" -> ");
    if (streets.first_edges[streets.of_edges[e]] != e &&
        arrow != std::string::npos)
      name.replace(arrow, 4, " -- ");
  }
  return names;
}

}  // namespace

absl::StatusOr<Sites> SitesOnRoads(Question& question, Roads& roads,
                                   const char* count_option, int count) {
  const Options& options = question.options;
  Sites sites;
  ASSIGN_OR_RETURN(sites.weights, EdgeWeights(roads.network, options));
  if (options.IsOn("two-way")) {
    JoinReverses(question, roads, sites.weights);
  } else if (HasTwins(roads.network)) {
    JoinStreets(question, Streets::OfTwins(roads.network), roads,
                sites.weights);
  } else {
    NoteDoubledRoads(question, roads.network, sites.weights);
  }
  ASSIGN_OR_RETURN(sites.layout, RouteLayout(question, roads.network));
  const v1::Graph& graph = sites.layout.graph();
  if (roads.streets && roads.network.directed) {
    const std::vector<int>& edges = roads.streets->first_edges;
    sites.layout.mutable_column_edges()->Add(edges.begin(), edges.end());
    ASSIGN_OR_RETURN(sites.picks,
                     formats::Picks(count_option, count,
                                    StreetNames(*roads.streets, graph)));
  } else {
    ASSIGN_OR_RETURN(sites.picks, PicksOfEdges(count_option, count, graph));
  }
  sites.numbers = [&](const std::string& option,
                      Blanks blanks) -> absl::StatusOr<std::vector<double>> {
    ASSIGN_OR_RETURN(std::vector<double> numbers,
                     roads.ListedNumbers(options, option, blanks));
    if (!roads.streets) return numbers;
    // A street keeps to the stricter of its two limits.
    return roads.streets->Merged(numbers, option == "min"   ? "max"
                                          : option == "max" ? "min"
                                                            : "mean");
  };
  return sites;
}

absl::StatusOr<Sites> SitesAtJunctions(Question& question, Roads& roads,
                                       const char* count_option, int count) {
  const Options& options = question.options;
  if (options.IsOn("two-way")) {
    std::vector<double> equal_weights(roads.network.edges.size(), 1);
    JoinReverses(question, roads, equal_weights);
  }
  Sites sites;
  ASSIGN_OR_RETURN(sites.layout, RouteLayout(question, roads.network));
  const std::vector<bool> terminal = Terminals(sites.layout);
  std::vector<int> junctions;
  std::vector<std::string> names;
  for (int v = 0; v < sites.layout.graph().num_vertices(); ++v) {
    if (terminal[v]) continue;
    junctions.push_back(v);
    names.push_back(VertexLabel(sites.layout.graph(), v));
  }
  if (names.empty())
    return Invalid(
        Flag("at"),
        " is junctions, but every vertex is a start or an end. Give ",
        Flag("at"), " roads.");
  sites.layout.mutable_column_vertices()->Add(junctions.begin(),
                                              junctions.end());
  sites.numbers = [&, junctions](const std::string& option, Blanks blanks) {
    return VertexNumbers(roads.network, junctions, options, option, blanks);
  };
  sites.weights.assign(names.size(), 1);
  if (options.Has("weight")) {
    ASSIGN_OR_RETURN(sites.weights, sites.numbers("weight", Blanks::kRefused));
  }
  ASSIGN_OR_RETURN(sites.picks, formats::Picks(count_option, count, names));
  return sites;
}

}  // namespace saddle::models
