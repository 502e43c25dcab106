// Symmetric equilibria of games on a polymatroid.
//
// With L symmetric, (x, x) is an equilibrium exactly when all bases cost the
// same under c = L·x + linear: that is, when c is constant on each connected
// component (the paper's Theorem on symmetric equilibria).
#include <Eigen/LU>

#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/capabilities/requirements.h"
#include "core/game/problem.h"
#include "core/submodular/polymatroid.h"

namespace saddle {
namespace {

constexpr double kTolerance = 1e-9;
// A dense factorisation of this size takes under a second.
constexpr int kMaxFactored = 1500;

absl::Status CheckSymmetric(const Problem& problem) {
  const int n = problem.size(0);
  if (problem.linear(0) != Negated(problem.linear(1))) {
    return Invalid(
        "row_linear differs from column_linear. Give both players the same "
        "terms, or none.");
  }
  // Freivalds' test: L·z = L'·z for a random z.
  Random random(1);
  Vector z(n);
  for (double& value : z) value = 1 + random.Uniform();
  Vector forward(n);
  Vector backward(n);
  Vector size(n);
  problem.loss().Apply(0, z, forward);
  problem.loss().Apply(1, z, backward);
  problem.loss().ApplyAbsolute(0, z, size);
  const auto matches = [&](int e, int sign) {
    return std::abs(forward[e] - sign * backward[e]) <= 1e-11 * size[e];
  };
  bool antisymmetric = MaxAbs(problem.linear(0)) == 0;
  for (int e = 0; e < n; ++e) antisymmetric = antisymmetric && matches(e, -1);
  for (int e = 0; e < n; ++e) {
    if (matches(e, 1)) continue;
    if (antisymmetric) {
      return Invalid(
          "loss is antisymmetric, as in rock-paper-scissors, so the value is 0 "
          "and every optimal strategy is a symmetric equilibrium. Use solve, "
          "and give both players the row player's strategy.");
    }
    return Invalid("loss is not symmetric: row ", e, " differs from column ", e,
                   ". Use solve for this game.");
  }
  return absl::OkStatus();
}

class Finder {
 public:
  Finder(const Set& set, const Problem& problem)
      : set_(set),
        problem_(problem),
        n_(set->size()),
        first_(set->polymatroid()->Components()) {
    for (int e = 0; e < n_; ++e) {
      if (first_[e] != e) followers_.push_back(e);
    }
  }

  absl::StatusOr<SymmetricEquilibrium> Find() {
    if (const Vector* diagonal = problem_.loss().diagonal();
        diagonal != nullptr && MaxAbs(problem_.linear(0)) == 0) {
      const Interval range = RangeOf(*diagonal);
      if ((range.low > 0 || range.high < 0) && set_->traits().amounts.low >= 0)
        return ByLexBase(*diagonal);
    }
    if (Size(followers_) <= kMaxFactored) {
      if (std::optional<Vector> candidate = OnlySolution())
        return ByMembership(*candidate);
    }
    return ByLinearProgram();
  }

 private:
  SymmetricEquilibrium Found(Vector x, bool unique, std::string reason) const {
    Vector cost(n_);
    problem_.Cost(0, x, cost);
    const double value =
        (Dot(x, cost) + Dot(x, problem_.linear(0))) * problem_.unit();
    return {true, std::move(x), problem_.row_maximizes() ? -value : value,
            unique, std::move(reason)};
  }

  absl::StatusOr<SymmetricEquilibrium> ByLexBase(const Vector& diagonal) const {
    Vector weights(n_);
    for (int e = 0; e < n_; ++e)
      weights[e] =
          std::clamp(problem_.loss().median_entry() / std::abs(diagonal[e]),
                     1e-200, 1e200);
    ASSIGN_OR_RETURN(Vector x, LexBase(set_, weights));
    for (const int e : followers_) {
      const double own = diagonal[e] * x[e];
      const double other = diagonal[first_[e]] * x[first_[e]];
      if (std::abs(own - other) <= kTolerance * std::abs(own + other)) continue;
      return SymmetricEquilibrium{
          .reason =
              absl::StrCat("only the lexicographically optimal base could be "
                           "one, but against it the connected elements ",
                           first_[e], " and ", e, " cost ", other, " and ", own,
                           ", so a player gains by shifting between them")};
    }
    return Found(std::move(x), true, "the loss is definite");
  }

  // Calls take(i, j, value) for each follower i and element j with a nonzero
  // value. The value is how much a unit of element j adds to follower i's cost,
  // minus what it adds to the cost of the first element of i's component.
  template <class Take>
  void ForEachDifference(Take take) const {
    Vector unit(n_);
    Vector column(n_);
    for (int j = 0; j < n_; ++j) {
      CheckInterrupt();
      unit[j] = 1;
      problem_.Coupling(0, unit, column);
      unit[j] = 0;
      for (int i = 0; i < Size(followers_); ++i) {
        if (const double value = Difference(column, i); value != 0)
          take(i, j, value);
      }
    }
  }

  double Difference(In cost, int i) const {
    return cost[followers_[i]] - cost[first_[followers_[i]]];
  }

  // Returns the point of the bases' affine hull at which costs are equal within
  // each component. Returns nothing unless that point is unique.
  std::optional<Vector> OnlySolution() const {
    const int k = Size(followers_);
    Vector x(n_);
    set_->NewResponder()(Vector(n_), x);
    if (k == 0) return x;
    Eigen::MatrixXd differences = Eigen::MatrixXd::Zero(k, k);
    std::vector<std::vector<int>> moved_by(
        n_);  // The followers whose move changes each element.
    for (int i = 0; i < k; ++i) {
      moved_by[followers_[i]].push_back(i);
      moved_by[first_[followers_[i]]].push_back(i);
    }
    ForEachDifference([&](int i, int j, double value) {
      for (const int move : moved_by[j])
        differences(i, move) += first_[j] == j ? -value : value;
    });
    const Eigen::PartialPivLU<Eigen::MatrixXd> factors(differences);
    const double least_pivot =
        factors.matrixLU().diagonal().cwiseAbs().minCoeff();
    if (!(least_pivot > 1e-9 * problem_.max_entry() && factors.rcond() > 1e-7))
      return std::nullopt;
    Vector cost(n_);
    Eigen::VectorXd residual(k);
    for (int pass = 0; pass < 2; ++pass) {
      problem_.Cost(0, x, cost);
      for (int i = 0; i < k; ++i) residual[i] = Difference(cost, i);
      const Eigen::VectorXd moves = factors.solve(residual);
      for (int i = 0; i < k; ++i) {
        x[followers_[i]] -= moves[i];
        x[first_[followers_[i]]] += moves[i];
      }
    }
    return x;
  }

  absl::StatusOr<SymmetricEquilibrium> ByMembership(
      const Vector& candidate) const {
    ASSIGN_OR_RETURN(Vector nearest,
                     Project(set_, candidate, MirrorMap::kEuclidean));
    if (CheckNear(set_, candidate, nearest).ok()) {
      return Found(
          std::move(nearest), true,
          "only one point makes costs equal on each connected component");
    }
    return SymmetricEquilibrium{
        .reason = absl::StrCat(
            "only one point makes costs equal on each connected component, and "
            "it is at a distance of ",
            std::sqrt(SquaredDistance(candidate, nearest)), " from the set")};
  }

  // The least possible largest difference in cost is the value of another game.
  absl::StatusOr<SymmetricEquilibrium> ByLinearProgram() const {
    const int k = Size(followers_);
    Game game{.row = set_, .loss = Matrix::Sparse(n_, 2 * k, {}, {}, {})};
    ASSIGN_OR_RETURN(game.column, MakeSet("simplex", {.n = 2 * k}));
    Matrix& loss = game.loss;
    ForEachDifference([&](int i, int j, double value) {
      if (Size(loss.values) > 4'000'000) {
        throw Abort{
            Invalid("loss is singular or large, and needs an LP past the limit "
                    "of 4 million entries. Use a smaller game.")};
      }
      loss.row_indices.insert(loss.row_indices.end(), {j, j});
      loss.col_indices.insert(loss.col_indices.end(), {2 * i, 2 * i + 1});
      loss.values.insert(loss.values.end(), {value, -value});
    });
    for (int i = 0; i < k; ++i) {
      const double offset = Difference(problem_.linear(0), i);
      game.column_linear.insert(game.column_linear.end(), {offset, -offset});
    }
    const double tolerance =
        kTolerance * std::max(set_->traits().LargestAmount(), 1.0);
    ASSIGN_OR_RETURN(
        const auto solver,
        Solver::Create(std::move(game), {.engine = "exact",
                                         .gap = tolerance / 10,
                                         .time_limit_seconds = 1e9}));
    solver->AllowSecondThread(false);
    for (const Round* round = nullptr;
         solver->outcome() == Outcome::kUnfinished;) {
      ASSIGN_OR_RETURN(round, solver->Step());
      if (round != nullptr && round->lower_bound > tolerance) break;
    }
    Result result = solver->result();
    if (result.upper_bound <= 2 * tolerance) {
      return Found(
          std::move(result.row.marginals), false,
          "there may be others, since the loss is not known to be definite");
    }
    if (result.lower_bound <= 0)
      return absl::InternalError(
          "the LP could not be solved precisely enough to decide. Rescale the "
          "loss.");
    return SymmetricEquilibrium{
        .reason = absl::StrCat("against every base, two connected elements "
                               "differ in cost by at least ",
                               result.lower_bound * problem_.unit())};
  }

  const Set& set_;
  const Problem& problem_;
  int n_;
  // For each element, the first element of its connected component.
  std::vector<int> first_;
  // The elements that are not the first of their component.
  std::vector<int> followers_;
};

}  // namespace

absl::StatusOr<SymmetricEquilibrium> FindSymmetricEquilibrium(Game game) {
  if (game.objective != Objective::kBilinear)
    return Invalid(
        "objective is capture, under which no game is symmetric. Leave it "
        "out.");
  const Set set = game.row;
  if (set && set != game.column)
    return Invalid("column differs from row. Give both players the same set.");
  if (set && set->polymatroid() == nullptr) {
    return Invalid(
        "row is not the base polytope of a polymatroid. Use solve for this "
        "game.");
  }
  return Guarded([&]() -> absl::StatusOr<SymmetricEquilibrium> {
    ASSIGN_OR_RETURN(const auto problem, Problem::Create(std::move(game)));
    RETURN_IF_ERROR(CheckSymmetric(*problem));
    return Finder(set, *problem).Find();
  });
}

absl::StatusOr<Vector> SymmetricLoss(const Set& set, In point) {
  RETURN_IF_ERROR(CheckPolymatroid(set, MirrorMap::kEntropy));
  ASSIGN_OR_RETURN(const Vector nearest,
                   Project(set, point, MirrorMap::kEuclidean));
  RETURN_IF_ERROR(CheckNear(set, point, nearest));
  // Only a loop is zero at the point nearest to the origin.
  ASSIGN_OR_RETURN(const Vector center,
                   Project(set, Vector(point.size()), MirrorMap::kEuclidean));
  Vector diagonal(point.size(), 1);
  for (size_t e = 0; e < point.size(); ++e) {
    if (center[e] == 0) continue;
    if (point[e] < 1 / kMaxMagnitude) {
      return Invalid(
          "point[", e, "] is ", point[e],
          ". It must be positive, since that element is not a loop.");
    }
    diagonal[e] = 1 / point[e];
  }
  return diagonal;
}

}  // namespace saddle
