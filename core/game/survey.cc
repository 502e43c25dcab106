#include "core/game/survey.h"

#include <utility>

#include "core/capabilities/description.h"
#include "core/submodular/polymatroid.h"
#include "core/trees/tree_fronts.h"

namespace saddle {

bool Survey::BothArePolymatroids() const {
  return Both(
      [](const StrategySet& set) { return set.polymatroid() != nullptr; });
}

bool Survey::BothProjectCheaply() const {
  return BothArePolymatroids() && Both([](const StrategySet& set) {
           return set.polymatroid()->projection_effort() ==
                  Polymatroid::Effort::kSort;
         });
}

bool Survey::BothAreDecisionTrees() const {
  return Both(
      [](const StrategySet& set) { return set.decisions() != nullptr; });
}

const TreeFronts* Survey::tree_fronts() {
  if (!tree_fronts_)
    tree_fronts_ =
        AnalyzeTrees({problem_.set(0).decisions(), problem_.set(1).decisions()},
                     problem_.loss(), problem_.weight(0));
  return tree_fronts_->get();
}

bool Survey::BothAreSmooth() {
  return smooth_play().smoothers[0] && smooth_play().smoothers[1];
}

bool Survey::BothAreDescribed() {
  if (!described_) {
    described_ =
        Both([](const StrategySet& set) { return set.Describe() != nullptr; });
  }
  return *described_;
}

Survey::SmoothPlay& Survey::smooth_play() {
  if (play_) return *play_;
  SmoothPlay play;
  for (const int p : {0, 1}) {
    play.smoothers[p] = problem_.set(p).NewSmoother();
    play.scores[p].resize(problem_.size(p));
  }
  return play_.emplace(std::move(play));
}

}  // namespace saddle
