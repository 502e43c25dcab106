// The default engine: alternating optimistic MWU where both sets have a
// smoother.
#include "core/engines/engines.h"

namespace saddle {
namespace {

class Auto : public Engine {
 public:
  explicit Auto(Arena& arena) {
    const Problem& problem = arena.problem;
    arena.Both(problem.size(0), [&](int p) {
      play_.smoothers[p] = problem.set(p).NewSmoother();
      play_.scores[p].resize(problem.size(p));
    });
    stage_ = play_.smoothers[0] && play_.smoothers[1]
                 ? NewAlternatingMwu(arena, play_)
                 : NewExact(arena);
  }

  void Step(Round& round) override { stage_->Step(round); }
  void Transfer(Archive& archive) override { stage_->Transfer(archive); }

 private:
  SmoothPlay play_;
  std::unique_ptr<Engine> stage_;
};

}  // namespace

std::unique_ptr<Engine> NewAuto(Arena& arena) {
  return std::make_unique<Auto>(arena);
}

}  // namespace saddle
