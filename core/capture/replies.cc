#include "core/capture/replies.h"

#include <algorithm>

#include "core/base/status.h"
#include "core/graphs/routes.h"

namespace saddle {
namespace {

// The search for a plan recurses once for each pick.
constexpr int kMostPicks = 256;

}  // namespace

absl::StatusOr<CaptureGame> CaptureGame::Create(const Problem& problem) {
  std::optional<Inspection> shape = FindInspection(problem);
  if (!shape || shape->traveller != 0 || problem.row_maximizes())
    return Invalid(
        "objective is capture, which needs a row player who picks a path and "
        "pays, against k places with no constraints. Each edge may be at one "
        "place, with a loss of 0 to 1. Leave the objective out.");
  if (MaxAbs(problem.linear(0)) + MaxAbs(problem.linear(1)) > 0)
    return Invalid(
        "objective is capture, which takes no linear terms. Leave them out.");
  if (shape->k > kMostPicks)
    return Invalid("objective is capture, which takes up to ", kMostPicks,
                   " checkpoints. There are ", shape->k,
                   ". Use fewer, or leave the objective out.");
  Vector chances(problem.size(1));
  for (int e = 0; e < problem.size(0); ++e) {
    if (shape->weights[e] > 1)
      return Invalid(
          "loss has ", shape->weights[e], " for edge ", e,
          ". Under the objective capture it is a chance, so give at most 1.");
    if (shape->places[e] >= 0)
      chances[shape->places[e]] =
          std::max(chances[shape->places[e]], shape->weights[e]);
  }
  // An edge that no path can use may have another weight than its place's.
  for (const int e : problem.set(0).routes()->edges) {
    if (shape->places[e] >= 0) chances[shape->places[e]] = shape->weights[e];
  }
  return CaptureGame{&problem, *std::move(shape), std::move(chances)};
}

double CaptureGame::Payoff(Pure route, Pure plan) const {
  double escape = 1;
  for (const SparseRows::Entry& edge : route) {
    const int place = shape.places[edge.index];
    if (std::ranges::binary_search(plan, place, {}, &SparseRows::Entry::index))
      escape *= 1 - chances[place];
  }
  return 1 - escape;
}

}  // namespace saddle
