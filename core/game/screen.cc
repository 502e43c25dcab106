#include "core/game/screen.h"

#include <algorithm>

#include "core/base/work.h"

namespace saddle {
namespace {

// The screen is used only if the player has at least this many elements for
// each pick. A pick's exact cost is computed about four times in a round, which
// then takes an eighth of what the screen saves.
constexpr int kElementsPerPick = 64;
// The share of a full product that a screened one is assumed to save. A coarse
// product takes a third as long as a full one, before sharpening.
constexpr double kSavedShare = 0.5;
// Past this share of the elements, a full product, which threads can share, is
// about as quick.
constexpr double kMostCandidates = 0.25;
// The screen may waste this many products on a run of ties, such as those of
// the first rounds, before it stops.
constexpr double kMostCredit = 16;

}  // namespace

Screen::Screen(const Problem& problem, int p, bool allowed)
    : problem_(problem), p_(p), credit_(kMostCredit) {
  const int picks = problem.set(p).traits().uniform_picks.value_or(0);
  running_ = allowed && picks > 0 &&
             picks <= problem.size(p) / kElementsPerPick &&
             problem.loss().dense() && problem.loss().dense_rows(p).large();
  if (running_) coarse_.emplace(problem.loss().dense_rows(1 - p));
}

void Screen::Cost(In w, Out cost) {
  if (!coarse_) return problem_.Cost(p_, w, cost);
  saved_ = kSavedShare * NonzeroShare(w);
  coarse_->BoundWeightedSum(problem_.weight(p_), w, cost);
  Axpy(1, problem_.linear(p_), cost);
  Sharpen(w, cost);
}

// The elements with the least bounds make a strategy. No element whose bound is
// above all of that strategy's true costs can be in a best one.
void Screen::Sharpen(In w, Out cost) {
  if (!running_) return;
  const int picks = problem_.set(p_).traits().uniform_picks.value_or(1);
  double last_pick = RangeOf(cost).low;
  if (picks > 1) {
    ranked_.assign(cost.begin(), cost.end());
    std::ranges::nth_element(ranked_, ranked_.begin() + picks - 1);
    last_pick = ranked_[picks - 1];
  }
  if (const std::optional<double> dearest = Refine(w, last_pick, cost))
    Refine(w, *dearest, cost);
}

std::optional<double> Screen::Refine(In w, double limit, Out cost) {
  candidates_.clear();
  for (int e = 0; e < Size(cost); ++e) {
    if (cost[e] <= limit) candidates_.push_back(e);
  }
  const double share = static_cast<double>(candidates_.size()) / Size(cost);
  if (share > kMostCandidates) {
    saved_ -= 1;
    problem_.Cost(p_, w, cost);
    return std::nullopt;
  }
  saved_ -= share;
  CountWork(kDenseEntryWork * Size(candidates_) * Size(w));
  const DenseRows& rows = problem_.loss().dense_rows(p_);
  double dearest = -kInfinity;
  for (const int e : candidates_) {
    cost[e] = problem_.weight(p_) * Dot(rows[e], w) + problem_.linear(p_)[e];
    dearest = std::max(dearest, cost[e]);
  }
  return dearest;
}

void Screen::Commit() {
  if (running_) credit_ = std::min(credit_ + saved_, kMostCredit);
}

void Screen::Stop() {
  running_ = false;
  coarse_.reset();
}

// Checkpoints before version 1.3 have exact sums, from which a screen can
// start.
void Screen::Transfer(Archive& archive) {
  archive.OptionalValue("screen.running", running_);
  archive.OptionalValue("screen.credit", credit_);
  if (!running_) Stop();
  // The sums were screened under options that no longer hold.
  if (running_ && !coarse_) credit_ = -1;
}

}  // namespace saddle
