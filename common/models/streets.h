// An arc and its reverse, as one street.
#ifndef COMMON_MODELS_STREETS_H_
#define COMMON_MODELS_STREETS_H_

#include <vector>

#include "common/models/question.h"

namespace saddle::models {

struct Streets {
  // The two-way roads of the network's file are its only pairs.
  static Streets OfTwins(const formats::Network& network);
  // Besides those, each arc gets a reverse that has no other partner, and one
  // of equal weight if there is one.
  static Streets Pair(const formats::Network& network,
                      const std::vector<double>& weights);

  int count() const { return static_cast<int>(first_edges.size()); }
  // From one number for each edge to one for each street. `how` is mean, min,
  // max or sum. NaN gives way to a number.
  std::vector<double> Merged(const std::vector<double>& numbers,
                             const std::string& how) const;
  // The same by the option --merge, with a note if that matters.
  std::vector<double> MergedWeights(const std::vector<double>& weights,
                                    Question& question) const;
  // Leaves the network with one undirected edge for each street.
  void Collapse(formats::Network& network) const;

  std::vector<int> of_edges;     // Each edge's street.
  std::vector<int> first_edges;  // Each street's first edge.
};

Option MergeOption();

// The spanning trees of a question's network, and its --weight as the loss.
// There is no column player yet.
absl::StatusOr<v1::Game> TreeGame(Question& question);

}  // namespace saddle::models

#endif  // COMMON_MODELS_STREETS_H_
