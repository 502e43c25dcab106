#include "common/models/findings.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_cat.h"
#include "common/models/wording.h"
#include "common/views/labels.h"
#include "core/graphs/arcs.h"

namespace saddle::models {
namespace {

// A smaller probability is the solve's tolerance.
constexpr double kUnused = 1e-5;

// Calls visit(row, column, value) for a loss as the templates write it.
template <class Visit>
void ForEachEntry(const v1::Matrix& loss, int rows, Visit visit) {
  const v1::SparseMatrix& sparse = loss.sparse();
  for (int k = 0; k < sparse.values_size(); ++k)
    visit(sparse.row_indices(k), sparse.col_indices(k), sparse.values(k));
  for (int e = 0; !loss.has_sparse() && e < rows; ++e)
    visit(e, e, loss.has_diagonal() ? loss.diagonal().values(e) : 1);
}

// An attack, or all the attacks at one place of a network.
struct Target {
  std::string name;
  double worth = 0;
  double attacked = 0;
  double saved = 0;  // The most of its worth that the guards win back.
};

// The most valuable first.
std::vector<Target> TargetsOf(const v1::Game& game, const v1::Result& result) {
  std::vector<double> saved(game.column_linear_size());
  ForEachEntry(game.loss(), result.row().marginals_size(),
               [&](int e, int j, double value) {
                 saved[j] -= value * result.row().marginals(e);
               });
  std::map<int, Target> by_place;
  const v1::Layout& layout = game.layout();
  for (int j = 0; j < std::ssize(saved); ++j) {
    Target& target =
        by_place[game.has_layout() ? layout.column_vertices(j) : j];
    target.name = game.has_layout()
                      ? VertexLabel(layout.graph(), layout.column_vertices(j))
                      : game.column().labels(j);
    target.worth = game.column_linear(j);
    target.attacked += result.column().marginals(j);
    target.saved = std::max(target.saved, saved[j]);
  }
  std::vector<Target> targets;
  targets.reserve(by_place.size());
  for (auto& [place, target] : by_place) targets.push_back(std::move(target));
  std::ranges::stable_sort(targets, std::greater(), &Target::worth);
  return targets;
}

// Whether a route can avoid all these edges.
bool HasRouteAround(const v1::Path& path, const std::vector<bool>& blocked) {
  const v1::Graph& graph = path.graph();
  const Arcs arcs = BothWays({graph.num_vertices(),
                              {graph.tails().begin(), graph.tails().end()},
                              {graph.heads().begin(), graph.heads().end()},
                              graph.directed()});
  const Buckets onward(arcs.num_vertices, arcs.tails);
  std::vector<bool> reached(arcs.num_vertices);
  std::vector<int> queue{path.source()};
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int arc : onward[queue[i]]) {
      if (blocked[arc % blocked.size()] || reached[arcs.heads[arc]]) continue;
      reached[arcs.heads[arc]] = true;
      queue.push_back(arcs.heads[arc]);
    }
  }
  return reached[path.target()];
}

std::string InterdictionHeadline(const v1::Game& game,
                                 const v1::Result& result) {
  if (game.row_maximizes())
    return absl::StrCat("The smuggler gains at most ",
                        Figure(result.upper_bound(), Rounding::kUp),
                        " a trip, by any route.");
  const bool capture = game.objective() == v1::OBJECTIVE_CAPTURE;
  const double chance =
      capture ? result.lower_bound() : result.report().capture_chance();
  if (capture || chance > 0)
    return absl::StrCat(
        chance >= 1 - 1e-9
            ? "All"
            : "At least " + Percent(chance, Rounding::kDown) + " of",
        " trips are caught, by any route.");
  return absl::StrCat(
      "Any route ",
      result.report().has_capture_chance() ? "meets" : "costs the smuggler",
      " at least ", Figure(result.lower_bound(), Rounding::kDown),
      result.report().has_capture_chance() ? " catches" : "", " on average.");
}

}  // namespace

void ConcludeGuarding(const v1::Game& game, v1::Result& result) {
  const std::vector<Target> targets = TargetsOf(game, result);
  const bool one_attack = game.column().has_simplex();
  const bool alike =
      one_attack && std::ranges::all_of(targets, [](const Target& target) {
        return target.worth == 1;
      });
  v1::Report& report = *result.mutable_report();
  if (std::abs(result.upper_bound()) <= 1e-12 * targets[0].worth) {
    report.set_headline("Every attack on anything of worth is foiled.");
    return;
  }
  report.set_headline(
      alike ? absl::StrCat("At least ",
                           Percent(1 - result.upper_bound(), Rounding::kDown),
                           " of attacks are foiled, wherever they are made.")
            : absl::StrCat("The attacker gains at most ",
                           Figure(result.upper_bound(), Rounding::kUp),
                           " on average, where the best target is worth ",
                           Figure(targets[0].worth), "."));
  // An attacker who is far from optimal shows nothing about the guards.
  if (result.upper_bound() - result.lower_bound() >
      0.02 * std::abs(result.upper_bound()))
    return;
  std::vector<std::string> binding;
  std::vector<std::string> exposed;
  std::vector<std::string> spared;
  for (const Target& target : targets) {
    const bool guarded = target.saved > kUnused * target.worth;
    if (target.attacked > kUnused) {
      (guarded ? binding : exposed).push_back(target.name);
    } else if (!guarded && target.worth > 0) {
      spared.push_back(target.name);
    }
  }
  if (!binding.empty())
    report.add_findings(
        absl::StrCat("The guards are stretched over ",
                     Counted(binding.size(), "target", "targets"),
                     ", where the attacker does best: ", Listed(binding), "."));
  if (!exposed.empty())
    report.add_findings(absl::StrCat(
        "The attacker also does best at ", Listed(exposed),
        ", which no guard can reach or be spared for. Choose the equilibrium "
        "leximin to have the other targets guarded as well as they can be."));
  if (!spared.empty())
    report.add_findings(
        absl::StrCat(Counted(spared.size(), "target is", "targets are"),
                     " not worth a guard, since even unguarded the attacker "
                     "does no better there: ",
                     Listed(spared), "."));
}

void ConcludeInterdiction(const v1::Game& game, v1::Result& result) {
  v1::Report& report = *result.mutable_report();
  report.set_headline(InterdictionHeadline(game, result));
  const auto& staffing = result.column().marginals();
  const int edges = result.row().marginals_size();
  // A spare checkpoint, on a road that no route takes, is no part of the
  // reason.
  std::vector<bool> matters(staffing.size());
  std::vector<bool> blocked(edges);
  ForEachEntry(game.loss(), edges, [&](int e, int place, double chance) {
    blocked[e] = chance != 0 && staffing[place] > kUnused;
    if (blocked[e] && result.row().marginals(e) > 0) matters[place] = true;
  });
  std::vector<int> places;
  for (int place = 0; place < staffing.size(); ++place) {
    if (matters[place]) places.push_back(place);
  }
  if (places.empty()) return;
  std::ranges::stable_sort(places, std::greater(), [&](int place) {
    return std::round(staffing[place] / kUnused);
  });
  std::vector<std::string> names;
  std::vector<std::string> always;
  for (const int place : places) {
    names.push_back(game.column().labels(place));
    if (staffing[place] >= 1 - kUnused) always.push_back(names.back());
  }
  const bool at_junctions = !game.layout().column_vertices().empty();
  const std::string counted =
      at_junctions ? Counted(names.size(), "junction", "junctions")
                   : Counted(names.size(), "road", "roads");
  ForEachEntry(game.loss(), edges, [&](int e, int place, double) {
    blocked[e] = blocked[e] && matters[place];
  });
  report.add_findings(absl::StrCat(
      HasRouteAround(game.row().path(), blocked)
          ? "The routes that are worth taking meet the checkpoints at "
          : "The checkpoints form a cut. Every route takes one of these ",
      counted, ": ", Listed(names), "."));
  if (!always.empty() && always.size() < names.size())
    report.add_findings(
        absl::StrCat(Listed(always), always.size() == 1 ? " is" : " are",
                     " always staffed, so the other checkpoints go where "
                     "routes pass before or after."));
}

}  // namespace saddle::models
