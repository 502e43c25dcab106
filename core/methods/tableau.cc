// A small matrix game by the textbook simplex method, in one round. Setting up
// the general LP solver would take ten times as long as this does.
#include "core/linear/matrix_game.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// The limit on each player's items. The work grows with its cube.
constexpr double kLargest = 500;

class Tableau : public Engine {
 public:
  explicit Tableau(Arena& arena) : arena_(arena) {}

  void Step(Round& round) override {
    round.method = "tableau";
    arena_.Both(arena_.survey.size(), [&](int p) {
      Vector& point = points_[p] = SolveMatrixGame(LossesOf(p));
      Scale(1 / Sum(point), point, point);
      arena_.certificate.OfferPoint(p, point);
      PlayerOf(round, p).iterate = point;
    });
    done_ = true;
  }

  bool finished() const override { return done_; }
  void Transfer(Archive& archive) override {
    archive.Value("tableau.done", done_);
  }

 private:
  // Returns a matrix with what p loses with each item, against each of the
  // opponent's items.
  std::vector<Vector> LossesOf(int p) const {
    const Problem& problem = arena_.problem;
    std::vector<Vector> losses(problem.size(p), Vector(problem.size(1 - p)));
    Vector item(problem.size(p));
    for (int i = 0; i < problem.size(p); ++i) {
      item[i] = 1;
      problem.Cost(1 - p, item, losses[i]);
      item[i] = 0;
      for (double& loss : losses[i]) loss = problem.linear(p)[i] - loss;
    }
    return losses;
  }

  Arena& arena_;
  std::array<Vector, 2> points_;
  bool done_ = false;
};

const char* TableauLacks(Survey& survey) {
  return survey.BothPickOne() && survey.size() <= kLargest
             ? nullptr
             : "one item against one, among at most 500 each";
}

}  // namespace

Method TableauMethod() {
  return {"tableau", TableauLacks, MakeEngine<Tableau>};
}

}  // namespace saddle
