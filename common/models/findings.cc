#include "common/models/findings.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_cat.h"
#include "common/models/bypass.h"
#include "common/models/figures.h"
#include "common/models/route_graph.h"
#include "common/models/wording.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

// A probability under this is within the solve's tolerance of 0.
constexpr double kUnused = 1e-5;
// Payoffs within this share of each other count as the same. It is well over
// the gap that IsEquilibrium() allows, and under what three digits can show.
constexpr double kSamePayoff = 1e-4;

// Whether each of the result's strategies is a best reply to the other, at ten
// times the default gap. An early stop or a limit on plans can prevent that.
bool IsEquilibrium(const v1::Result& result) {
  return result.upper_bound() - result.lower_bound() <=
         1e-5 * std::abs(result.upper_bound());
}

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
  double saved = 0;         // The most of its worth that the guards win back.
  double gain = -HUGE_VAL;  // The most that an attack earns against the guards.
};

// Returns the targets, the most valuable first.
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
    target.gain = std::max(target.gain, target.worth - saved[j]);
  }
  std::vector<Target> targets;
  targets.reserve(by_place.size());
  for (auto& [place, target] : by_place) targets.push_back(std::move(target));
  std::ranges::stable_sort(targets, std::greater(), &Target::worth);
  return targets;
}

// With `is_bypassed`, the claim is limited to the roads of the game.
std::string InterdictionHeadline(const v1::Game& game, const v1::Result& result,
                                 bool is_bypassed) {
  const char* routes = is_bypassed
                           ? "if the smuggler keeps to the rules of the road."
                           : "by any route.";
  if (game.row_maximizes())
    return absl::StrCat("The smuggler gains at most ",
                        Figure(result.upper_bound(), Rounding::kUp),
                        " a trip, ", routes);
  const bool capture = game.objective() == v1::OBJECTIVE_CAPTURE;
  const double chance =
      capture ? result.lower_bound() : result.report().capture_chance();
  if (capture || chance > 0)
    return absl::StrCat(
        chance >= 1 - 1e-9
            ? "All"
            : "At least " + Percent(std::max(chance, 0.0), Rounding::kDown) +
                  " of",
        " trips are caught, ", routes);
  return absl::StrCat(
      is_bypassed ? "A lawful route " : "Any route ",
      result.report().has_capture_chance() ? "meets" : "costs the smuggler",
      " at least ", Figure(result.lower_bound(), Rounding::kDown),
      result.report().has_capture_chance() ? " catches" : "", " on average.");
}

// Returns whether no attack earns anything, but for rounding.
bool AreAllSafe(const std::vector<Target>& targets) {
  return std::ranges::all_of(targets, [](const Target& target) {
    return std::abs(target.gain) <= 1e-9 * std::abs(target.worth);
  });
}

std::string GuardingHeadline(const v1::Game& game, const v1::Result& result,
                             const std::vector<Target>& targets) {
  if (AreAllSafe(targets))
    return "Every attack on anything of worth is foiled.";
  const auto is_worth_one = [](const Target& target) {
    return target.worth == 1;
  };
  if (game.column().has_simplex() && std::ranges::all_of(targets, is_worth_one))
    return absl::StrCat(
        "At least ",
        Percent(std::max(0.0, 1 - result.upper_bound()), Rounding::kDown),
        " of attacks are foiled, wherever they are made.");
  return absl::StrCat(
      "The attacker gains at most ",
      Figure(result.upper_bound(), Rounding::kUp),
      " on average, where the best target is worth ",
      Figure(targets[0].worth, Rounding::kNearest, kBriefDigits), ".");
}

// Returns the gain at the last target that the attacker's best reply takes.
double LeastGainTaken(const v1::Game& game,
                      const std::vector<Target>& targets) {
  std::vector<double> gains;
  gains.reserve(targets.size());
  for (const Target& target : targets) gains.push_back(target.gain);
  std::ranges::sort(gains, std::greater());
  return gains[std::clamp<size_t>(game.column().k_set().k(), 1, gains.size()) -
               1];
}

// The checkpoints of an interdiction game, as one result staffs them.
class Checkpoints {
 public:
  Checkpoints(const v1::Game& game, const v1::Result& result)
      : game_(game), result_(result) {}

  // Returns the places that can catch a smuggler and are staffed more often
  // than `least`, the most often first. With `on_routes`, the smuggler's
  // strategy must pass them more often than that too.
  std::vector<int> Staffed(double least, bool on_routes = false) const {
    const auto& staffing = result_.column().marginals();
    std::vector<bool> chosen(staffing.size());
    ForEachEntry(game_.loss(), edges(), [&](int e, int place, double chance) {
      if (chance != 0 && staffing[place] > least &&
          (!on_routes || result_.row().marginals(e) > least))
        chosen[place] = true;
    });
    std::vector<int> places;
    for (int place = 0; place < staffing.size(); ++place) {
      if (chosen[place]) places.push_back(place);
    }
    std::ranges::stable_sort(places, std::greater(), [&](int place) {
      return std::round(staffing[place] / kUnused);
    });
    return places;
  }

  // Whether every route passes one of these places.
  bool AreCut(const std::vector<int>& places) const {
    std::vector<bool> chosen(result_.column().marginals_size());
    for (const int place : places) chosen[place] = true;
    std::vector<bool> blocked(edges());
    ForEachEntry(game_.loss(), edges(), [&](int e, int place, double) {
      if (chosen[place]) blocked[e] = true;
    });
    const v1::Path& path = game_.row().path();
    return !Reachable(path.graph(), {path.source()}, blocked)[path.target()];
  }

  // Returns the expected catches on each element of the smuggler's routes.
  std::vector<double> Catches() const {
    std::vector<double> catches(edges());
    const double sign = game_.row_maximizes() ? -1 : 1;
    ForEachEntry(game_.loss(), edges(), [&](int e, int place, double chance) {
      const double staffed = result_.column().marginals(place);
      if (staffed > kUnused)
        catches[e] += std::max(0.0, sign * chance * staffed);
    });
    return catches;
  }

  // Counts and names the places, as in "2 roads: A -- B and B -- C".
  std::string Named(const std::vector<int>& places) const {
    std::vector<std::string> names;
    names.reserve(places.size());
    for (const int place : places)
      names.push_back(game_.column().labels(place));
    return absl::StrCat(game_.layout().column_vertices().empty()
                            ? Counted(names.size(), "road", "roads")
                            : Counted(names.size(), "junction", "junctions"),
                        ": ", Listed(names));
  }

 private:
  int edges() const { return result_.row().marginals_size(); }

  const v1::Game& game_;
  const v1::Result& result_;
};

}  // namespace

void ConcludeGuarding(const v1::Game& game, const v1::SolveOptions& options,
                      v1::Result& result) {
  const std::vector<Target> targets = TargetsOf(game, result);
  v1::Report& report = *result.mutable_report();
  report.set_headline(GuardingHeadline(game, result, targets));
  // An attacker who is not optimal shows nothing about the guards.
  if (!IsEquilibrium(result) || result.upper_bound() <= 0 ||
      AreAllSafe(targets))
    return;
  const double taken = LeastGainTaken(game, targets);
  const double tolerance = kSamePayoff * result.upper_bound();
  std::vector<std::string> binding;
  std::vector<std::string> exposed;
  std::vector<std::string> spared;
  for (const Target& target : targets) {
    const bool guarded = target.saved > kUnused * std::abs(target.worth);
    if (target.attacked > kUnused && target.gain >= taken - tolerance) {
      (guarded ? binding : exposed).push_back(target.name);
    } else if (!guarded && target.worth > 0 &&
               target.worth <= taken + tolerance) {
      spared.push_back(target.name);
    }
  }
  if (!binding.empty())
    report.add_findings(
        absl::StrCat("The guards are stretched over ",
                     Counted(binding.size(), "target", "targets"),
                     ", where the attacker does best: ", Listed(binding), "."));
  // Leximin needs an attacker who picks one target.
  const bool advise_leximin = options.select() != "leximin" &&
                              game.column().has_simplex() &&
                              exposed.size() < targets.size();
  if (!exposed.empty())
    report.add_findings(absl::StrCat(
        "The attacker ", binding.empty() ? "" : "also ", "does best at ",
        Listed(exposed), ", which no guard can reach or be spared for.",
        advise_leximin ? " Choose the equilibrium leximin to have the other "
                         "targets guarded as well as they can be."
                       : ""));
  if (!spared.empty())
    report.add_findings(
        absl::StrCat(Counted(spared.size(), "target is", "targets are"),
                     " not worth a guard, since even unguarded the attacker "
                     "does no better there: ",
                     Listed(spared), "."));
}

void ConcludeInterdiction(const v1::Game& game,
                          const v1::SolveOptions& /*options*/,
                          v1::Result& result) {
  v1::Report& report = *result.mutable_report();
  const Checkpoints checkpoints(game, result);
  const std::string bypass = BypassFinding(game, checkpoints.Catches());
  report.set_headline(InterdictionHeadline(game, result, !bypass.empty()));
  if (!bypass.empty()) report.add_findings(bypass);
  if (!bypass.empty() && result.has_figures() && report.capture_chance() > 0)
    result.mutable_figures()->set_capture(
        absl::StrCat("these plans catch at least ",
                     ChanceText(report.capture_chance()), " of lawful trips"));
  // A spare checkpoint, on a road that no route takes, is no part of the
  // reason, so long as the others form a cut without it.
  const std::vector<int> met = checkpoints.Staffed(kUnused, /*on_routes=*/true);
  const std::vector<int> places =
      checkpoints.AreCut(met) ? met : checkpoints.Staffed(kUnused);
  if (places.empty()) return;
  if (checkpoints.AreCut(places)) {
    report.add_findings(absl::StrCat(
        "The checkpoints form a cut. Every ", bypass.empty() ? "" : "lawful ",
        "route takes one of these ", checkpoints.Named(places), "."));
  } else if (!checkpoints.AreCut(checkpoints.Staffed(0))) {
    // In an equilibrium, the routes that the smuggler takes are the best ones.
    report.add_findings(absl::StrCat(
        "The checkpoints are at ", checkpoints.Named(places),
        ". Some route avoids them all",
        IsEquilibrium(result) && !met.empty() && !game.row_linear().empty()
            ? ", but it does no better than the best route that meets them."
            : "."));
  }
  std::vector<std::string> always;
  for (const int place : places) {
    if (result.column().marginals(place) >= 1 - kUnused)
      always.push_back(game.column().labels(place));
  }
  if (!always.empty() && always.size() < places.size())
    report.add_findings(absl::StrCat(Listed(always),
                                     always.size() == 1 ? " is" : " are",
                                     " always staffed."));
}

}  // namespace saddle::models
