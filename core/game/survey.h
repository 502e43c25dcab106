#ifndef CORE_GAME_SURVEY_H_
#define CORE_GAME_SURVEY_H_

#include <array>
#include <memory>
#include <optional>

#include "core/game/problem.h"

namespace saddle {

struct TreeFronts;

// What both players' sets can do, which is what methods are chosen by. Some of
// it takes long to find out, so each fact is found when it is first asked for.
class Survey {
 public:
  // Both players' smoothers and scores, which one method can hand to the next.
  struct SmoothPlay {
    std::array<std::unique_ptr<Smoother>, 2> smoothers;
    std::array<Vector, 2> scores;
  };

  explicit Survey(const Problem& problem, Player learner = Player::kRow)
      : problem_(problem), learner_(learner == Player::kRow ? 0 : 1) {}

  const Problem& problem() const { return problem_; }
  // The player who learns, in an engine where only one does.
  int learner() const { return learner_; }
  // The number of elements of the larger set.
  double size() const { return std::max(problem_.size(0), problem_.size(1)); }

  bool BothPickOne() const {
    return Both(
        [](const StrategySet& set) { return set.traits().uniform_picks == 1; });
  }
  bool EitherIsCostly() const {
    return !Both([](const StrategySet& set) { return !set.traits().costly; });
  }
  bool BothArePolymatroids() const;
  // Whether both project at about the cost of a sort.
  bool BothProjectCheaply() const;
  bool BothAreDecisionTrees() const;
  bool BothAreSmooth();
  bool BothAreDescribed();

  // For two decision trees, returns the structure of the sparse factorisation
  // of their Newton systems. Returns null if the loss is a product, or the
  // factor would be too large.
  const TreeFronts* tree_fronts();

  SmoothPlay& smooth_play();
  // Returns the memory that the two smoothers hold once they are in use.
  double SmoothingBytes() const {
    return problem_.set(0).CountingBytes() + problem_.set(1).CountingBytes();
  }

 private:
  template <class Test>
  bool Both(Test test) const {
    return test(problem_.set(0)) && test(problem_.set(1));
  }

  const Problem& problem_;
  int learner_;
  std::optional<SmoothPlay> play_;
  std::optional<bool> described_;
  std::optional<std::shared_ptr<const TreeFronts>> tree_fronts_;
};

}  // namespace saddle

#endif  // CORE_GAME_SURVEY_H_
