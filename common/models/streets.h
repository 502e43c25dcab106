// An arc and its reverse, as one street.
#ifndef COMMON_MODELS_STREETS_H_
#define COMMON_MODELS_STREETS_H_

#include <optional>
#include <string>
#include <vector>

#include "common/models/columns.h"

namespace saddle::models {

struct Streets {
  // Pairs only the arcs that the network's file marks as one street.
  static Streets OfTwins(const formats::Network& network);
  // Also pairs each other arc with a reverse that is still single, and prefers
  // one of equal weight.
  static Streets Pair(const formats::Network& network,
                      const std::vector<double>& weights);

  int count() const { return static_cast<int>(first_edges.size()); }
  // Returns a number for each street, given one for each edge. `how` is mean,
  // min, max or sum. A NaN is ignored if the other arc has a number.
  std::vector<double> Merged(const std::vector<double>& numbers,
                             const std::string& how) const;
  // Does the same by the option --merge, with a note if any two arcs differ.
  std::vector<double> MergedWeights(const std::vector<double>& weights,
                                    Question& question) const;
  // Leaves the network with one undirected edge for each street.
  void Collapse(formats::Network& network) const;

  std::vector<int> of_edges;     // Each edge's street.
  std::vector<int> first_edges;  // Each street's first edge.
};

// A network whose arcs may be joined into streets.
struct Roads {
  // Returns the column that `option` names, with a number for each of `listed`.
  absl::StatusOr<std::vector<double>> ListedNumbers(const Options& options,
                                                    const std::string& option,
                                                    Blanks blanks);

  // If there are `streets` and this is undirected, it has one edge for each.
  formats::Network network;
  // The edges as they were before any were joined.
  std::vector<formats::Network::Edge> listed = network.edges;
  std::optional<Streets> streets = std::nullopt;
};

// Returns whether the network's file marks any two arcs as one street.
bool HasTwins(const formats::Network& network);
// Returns each edge's --weight, or 1 for each if that is not given.
absl::StatusOr<std::vector<double>> EdgeWeights(const formats::Network& network,
                                                const Options& options);

Option MergeOption();

// Returns a game whose row player picks a spanning tree of the question's
// network, with --weight as a diagonal loss. The caller adds the column player.
absl::StatusOr<v1::Game> TreeGame(Question& question);

}  // namespace saddle::models

#endif  // COMMON_MODELS_STREETS_H_
