#include "common/models/streets.h"

#include <algorithm>
#include <cmath>

#include "common/models/columns.h"
#include "common/models/graphs.h"

namespace saddle::models {

namespace {

// Two arcs' weights count as equal if they differ by less than this share, as
// rounding in a file can make them.
constexpr double kWeightRounding = 1e-5;

std::vector<int> TwinsOf(const formats::Network& network) {
  std::vector<int> twins;
  twins.reserve(network.edges.size());
  for (const formats::Network::Edge& edge : network.edges)
    twins.push_back(edge.twin);
  return twins;
}

Streets OfPartners(const std::vector<int>& partners) {
  Streets streets;
  for (int e = 0; e < std::ssize(partners); ++e) {
    const bool second = partners[e] >= 0 && partners[e] < e;
    streets.of_edges.push_back(second ? streets.of_edges[partners[e]]
                                      : streets.count());
    if (!second) streets.first_edges.push_back(e);
  }
  return streets;
}

}  // namespace

Streets Streets::OfTwins(const formats::Network& network) {
  return OfPartners(TwinsOf(network));
}

Streets Streets::Pair(const formats::Network& network,
                      const std::vector<double>& weights) {
  std::vector<int> partners = TwinsOf(network);
  PairReverses(
      network, [&](int e) { return weights[e]; }, partners);
  PairReverses(
      network, [](int) { return 0; }, partners);
  return OfPartners(partners);
}

std::vector<double> Streets::Merged(const std::vector<double>& numbers,
                                    const std::string& how) const {
  std::vector<double> merged(count(), NAN);
  for (size_t e = 0; e < numbers.size(); ++e) {
    double& number = merged[of_edges[e]];
    if (std::isnan(numbers[e])) continue;
    number = std::isnan(number) ? numbers[e]
             : how == "min"     ? std::min(number, numbers[e])
             : how == "max"     ? std::max(number, numbers[e])
                            : (number + numbers[e]) / (how == "sum" ? 1 : 2);
  }
  return merged;
}

std::vector<double> Streets::MergedWeights(const std::vector<double>& weights,
                                           Question& question) const {
  const std::string how =
      question.options.Has("merge") ? question.options.Text("merge") : "mean";
  int unequal = 0;
  for (size_t e = 0; e < weights.size(); ++e) {
    const double other = weights[first_edges[of_edges[e]]];
    unequal += std::abs(weights[e] - other) > kWeightRounding * std::abs(other)
                   ? 1
                   : 0;
  }
  if (unequal > 0)
    question.Note(
        unequal,
        " pairs of an arc and its reverse differ in weight. Each takes the ",
        how, "; see ", Flag("merge"), ".");
  return Merged(weights, how);
}

void Streets::Collapse(formats::Network& network) const {
  for (int street = 0; street < count(); ++street)
    network.edges[street] = network.edges[first_edges[street]];
  network.edges.resize(count());
  for (formats::Network::Edge& edge : network.edges) edge.twin = -1;
  network.directed = false;
}

absl::StatusOr<std::vector<double>> Roads::ListedNumbers(
    const Options& options, const std::string& option, Blanks blanks) {
  network.edges.swap(listed);
  auto numbers = EdgeNumbers(network, options, option, blanks);
  network.edges.swap(listed);
  return numbers;
}

bool HasTwins(const formats::Network& network) {
  return std::ranges::any_of(
      network.edges,
      [](const formats::Network::Edge& edge) { return edge.twin >= 0; });
}

absl::StatusOr<std::vector<double>> EdgeWeights(const formats::Network& network,
                                                const Options& options) {
  if (!options.Has("weight"))
    return std::vector<double>(network.edges.size(), 1);
  return EdgeNumbers(network, options, "weight", Blanks::kRefused);
}

Option MergeOption() {
  return {"merge",
          v1::OPTION_KIND_TEXT,
          "The weight of an edge made of two arcs",
          {"mean", "min", "max", "sum"}};
}

absl::StatusOr<v1::Game> TreeGame(Question& question) {
  ASSIGN_OR_RETURN(formats::Network network, question.ReadNetwork());
  ASSIGN_OR_RETURN(std::vector<double> weights,
                   EdgeWeights(network, question.options));
  if (network.directed) {
    const Streets streets = Streets::Pair(network, weights);
    if (std::ranges::count(network.edges, -1, &formats::Network::Edge::twin) >
        0)
      question.Note(
          "the graph is directed, but trees are not. An arc and its reverse "
          "become one edge, so ",
          network.edges.size(), " arcs give ", streets.count(), " edges.");
    weights = streets.MergedWeights(weights, question);
    streets.Collapse(network);
  }
  v1::Game game;
  *game.mutable_row()->mutable_spanning_tree()->mutable_graph() =
      ToGraph(network);
  if (question.options.Has("weight")) {
    game.mutable_loss()->mutable_diagonal()->mutable_values()->Add(
        weights.begin(), weights.end());
  } else {
    game.mutable_loss()->mutable_identity();
  }
  return game;
}

}  // namespace saddle::models
