#include "common/models/streets.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "common/models/columns.h"
#include "common/models/graphs.h"

namespace saddle::models {
namespace {

// Pairs each single arc with the earliest single reverse that has the same key.
void PairBy(const formats::Network& network,
            const std::function<double(int)>& key, std::vector<int>& partners) {
  // For each pair of ends and key, a queue of the arcs that are still single.
  struct Queue {
    int first = -1;
    int last = -1;
  };
  absl::flat_hash_map<std::tuple<int, int, double>, Queue> single;
  std::vector<int> next(partners.size(), -1);
  WorkMeter meter;
  for (int e = 0; e < std::ssize(partners); ++e) {
    const int tail = network.edges[e].tail;
    const int head = network.edges[e].head;
    if (partners[e] >= 0 || tail == head) continue;
    meter.Add(100);
    const auto reverse = single.find(std::tuple{head, tail, key(e)});
    if (reverse == single.end()) {
      Queue& queue = single[{tail, head, key(e)}];
      (queue.first < 0 ? queue.first : next[queue.last]) = e;
      queue.last = e;
      continue;
    }
    int& first = reverse->second.first;
    partners[e] = std::exchange(first, next[first]);
    partners[partners[e]] = e;
    if (first < 0) single.erase(reverse);
  }
}

}  // namespace

Streets Streets::Pair(const formats::Network& network,
                      const std::vector<double>& weights) {
  std::vector<int> partners(network.edges.size(), -1);
  PairBy(
      network, [&](int e) { return weights[e]; }, partners);
  PairBy(
      network, [](int) { return 0; }, partners);
  Streets streets;
  for (int e = 0; e < std::ssize(partners); ++e) {
    const bool second = partners[e] >= 0 && partners[e] < e;
    streets.of_edges.push_back(second ? streets.of_edges[partners[e]]
                                      : streets.count());
    if (!second) streets.first_edges.push_back(e);
  }
  return streets;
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
  for (size_t e = 0; e < weights.size(); ++e)
    unequal += weights[e] != weights[first_edges[of_edges[e]]] ? 1 : 0;
  if (unequal > 0)
    question.Note(absl::StrCat(
        unequal, " such pairs differ in weight. Each edge takes the ", how,
        "; see --merge."));
  return Merged(weights, how);
}

void Streets::Collapse(formats::Network& network) const {
  for (int street = 0; street < count(); ++street)
    network.edges[street] = network.edges[first_edges[street]];
  network.edges.resize(count());
  network.directed = false;
}

Option MergeOption() {
  return {"merge",
          v1::OPTION_KIND_TEXT,
          "The weight of an edge made of two arcs",
          {"mean", "min", "max", "sum"}};
}

absl::StatusOr<v1::Game> TreeGame(Question& question) {
  ASSIGN_OR_RETURN(formats::Network network, question.ReadNetwork());
  const bool weighted = question.options.Has("weight");
  std::vector<double> weights(network.edges.size(), 1);
  if (weighted) {
    ASSIGN_OR_RETURN(weights, EdgeNumbers(network, question.options, "weight",
                                          Blanks::kRefused));
  }
  if (network.directed) {
    const Streets streets = Streets::Pair(network, weights);
    question.Note(absl::StrCat(
        "the graph is directed, but trees are not. An arc and its reverse "
        "become one edge, so ",
        network.edges.size(), " arcs give ", streets.count(), " edges."));
    weights = streets.MergedWeights(weights, question);
    streets.Collapse(network);
  }
  v1::Game game;
  *game.mutable_row()->mutable_spanning_tree()->mutable_graph() =
      ToGraph(network);
  if (weighted) {
    game.mutable_loss()->mutable_diagonal()->mutable_values()->Add(
        weights.begin(), weights.end());
  } else {
    game.mutable_loss()->mutable_identity();
  }
  return game;
}

}  // namespace saddle::models
