#include "server/messages/behaviour.h"

#include <cmath>

#include "common/formats/games/choices.h"
#include "common/formats/text/source.h"
#include "common/views/tree_view.h"
#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle::server {
namespace {

using formats::Quoted;

// The behaviour is about ten times the size of the marginals, and is made anew
// for every reply.
constexpr int kMostReported = 500'000;

// A sequence's amount below this is only the solver's rounding error.
constexpr double kNever = 1e-9;

// Marks player p's information sets that the opponent avoids. The loss lists
// leaves below such a set, but the opponent's plan leads to none of them.
void MarkAvoidedSets(const v1::SparseMatrix& loss, int p, const TreeView& tree,
                     const TreeView::Plan& opposing, v1::Strategy& strategy) {
  const auto& own = p == 0 ? loss.row_indices() : loss.col_indices();
  const auto& other = p == 0 ? loss.col_indices() : loss.row_indices();
  // For each sequence: the opponent's largest amount at a leaf below it, or -1.
  Vector led(tree.num_sequences(), -1);
  for (int i = 0; i < own.size(); ++i)
    led[own[i]] = std::max({led[own[i]], opposing[other[i]], 0.0});
  for (int set = tree.num_sets() - 1; set >= 0; --set) {
    const double most =
        RangeOf(In(led).subspan(tree.first(set), tree.size(set))).high;
    led[tree.parent(set)] = std::max(led[tree.parent(set)], most);
    if (most >= 0 && most <= kNever) strategy.add_avoided_sets(set);
  }
  std::ranges::reverse(*strategy.mutable_avoided_sets());
}

// Returns the chances to use at a set. If it is locked, those are the lock's
// own, and the given ones must round to them.
absl::StatusOr<Vector> WithinLock(Vector chances, const TreeView& tree,
                                  int set) {
  const auto lock = tree.Lock(set);
  for (int a = 0; a < Size(lock); ++a) {
    if (std::abs(chances[a] - lock[a]) > formats::kChanceTolerance)
      return Invalid(Quoted(tree.SetName(set)), " is locked, with a chance of ",
                     lock[a], " for ", Quoted(tree.ActionName(set, a)),
                     ". Give that, or leave the set out.");
    chances[a] = lock[a];
  }
  return chances;
}

}  // namespace

bool HasTree(const v1::Session& session) {
  return session.row().family() == "sequence_form" ||
         session.column().family() == "sequence_form";
}

void ReportBehaviour(const v1::Game& game, v1::Result& result) {
  v1::Report& report = *result.mutable_report();
  const bool listed =
      result.row().marginals_size() + result.column().marginals_size() <=
      kMostReported;
  if (!listed) {
    report.add_notes(
        "the tree is too large for the report to list each information set. An "
        "action's chance is its "
        "marginal over the sum of its set's, and --output writes them all.");
  }
  for (const int p : {0, 1}) {
    const TreeView tree((p == 0 ? game.row() : game.column()).sequence_form());
    v1::Strategy& strategy =
        p == 0 ? *result.mutable_row() : *result.mutable_column();
    if (!tree.Fits(strategy.marginals())) continue;
    if (IsGameTree(game))
      MarkAvoidedSets(game.loss().sparse(), p, tree,
                      (p == 0 ? result.column() : result.row()).marginals(),
                      strategy);
    auto& choices = p == 0 ? *report.mutable_row_behaviour()
                           : *report.mutable_column_behaviour();
    for (int set = 0; listed && set < tree.num_sets(); ++set)
      *choices.Add() = tree.ChoiceAt(set, strategy);
  }
}

absl::StatusOr<Vector> PlanOfBehaviour(const v1::StrategySet& set,
                                       const v1::Strategy& strategy) {
  if (!set.has_sequence_form())
    return Invalid(
        "behaviour is given, but this player's set is no game tree. Give "
        "marginals.");
  const TreeView tree(set.sequence_form());
  const formats::SetIndex index(tree);
  std::vector<const v1::Choice*> given(tree.num_sets());
  for (const v1::Choice& choice : strategy.behaviour()) {
    const std::optional<int> found = index.Find(choice.name());
    if (!found)
      return Invalid("behaviour: ", Quoted(choice.name()),
                     " does not name one information set of this player. ",
                     index.Suggestion(choice.name()));
    if (std::exchange(given[*found], &choice) != nullptr)
      return Invalid("behaviour: ", Quoted(choice.name()),
                     " is given twice. Keep one.");
  }
  Vector plan(tree.num_sequences());
  plan[0] = 1;
  WorkMeter meter;
  for (int i = 0; i < tree.num_sets(); ++i) {
    const double reach = plan[tree.parent(i)];
    absl::StatusOr<Vector> chances =
        Vector(tree.Lock(i).begin(), tree.Lock(i).end());
    if (given[i] != nullptr) {
      chances = formats::ChancesOf(*given[i], tree, i);
      if (chances.ok() && reach > 0) chances = WithinLock(*chances, tree, i);
    } else if (tree.size(i) == 1) {
      chances = Vector{1};
    } else if (chances->empty() && reach > 0) {
      chances = Invalid(
          Quoted(tree.SetName(i)),
          " is left out, but the plan can lead there. Give the chances of ",
          formats::ActionList(tree, i), ".");
    }
    if (!chances.ok())
      return Invalid("behaviour: ", chances.status().message());
    Scale(reach, *chances, Out(plan).subspan(tree.first(i), chances->size()));
    meter.Add(size_t{200} * tree.size(i));
  }
  return plan;
}

}  // namespace saddle::server
