// Calls on a whole game, which go by its objective.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/base/status.h"
#include "core/capabilities/requirements.h"
#include "core/capture/capture_solver.h"
#include "core/capture/replies.h"
#include "core/engines/engines.h"
#include "core/game/given_strategy.h"
#include "core/rounding/draws.h"
#include "saddle/operations.h"

namespace saddle {
namespace {

// An evaluation has no time limit of its own, and can be cancelled.
constexpr double kEvaluationBudget = 1e12;

absl::StatusOr<Evaluation> EvaluateCapture(const Problem& problem,
                                           const Set& set, int p,
                                           const Mixture& mixture) {
  ASSIGN_OR_RETURN(const CaptureGame game, CaptureGame::Create(problem));
  VertexPool pool(problem.size(p));
  Vector weights;
  Vector vertex(problem.size(p));
  for (const PureStrategy& strategy : mixture) {
    ToVertex(strategy, vertex);
    RETURN_IF_ERROR(CheckPlan(*set, vertex));
    pool.AddWeight(vertex, strategy.probability, weights);
  }
  pool.Mean(weights);
  const Reply reply =
      p == 0 ? BestPlan(game, pool, weights, kEvaluationBudget)
             : BestRoute(game, pool, weights, Vector(problem.size(0)),
                         kEvaluationBudget);
  if (!reply.exact)
    return absl::ResourceExhaustedError(
        "the search for the best reply is too large. Give a mixture of fewer "
        "plans.");
  return Evaluation{reply.bound, ToPureStrategy(reply.vertex, true)};
}

}  // namespace

absl::StatusOr<std::unique_ptr<Solver>> Solver::Create(
    Game game, const SolveOptions& options) {
  return game.objective == Objective::kCapture
             ? NewCaptureSolver(std::move(game), options)
             : NewSolver(std::move(game), options, EngineKinds());
}

absl::StatusOr<Result> Solve(Game game, const SolveOptions& options) {
  ASSIGN_OR_RETURN(const auto solver, Solver::Create(std::move(game), options));
  while (solver->outcome() == Outcome::kUnfinished)
    RETURN_IF_ERROR(solver->Step().status());
  return solver->result();
}

absl::StatusOr<Evaluation> Evaluate(Game game, Player player,
                                    Strategy strategy) {
  const int p = player == Player::kRow ? 0 : 1;
  const Set set = p == 0 ? game.row : game.column;
  const bool capture = game.objective == Objective::kCapture;
  return Guarded([&]() -> absl::StatusOr<Evaluation> {
    ASSIGN_OR_RETURN(const auto problem, Problem::Create(std::move(game)));
    RETURN_IF_ERROR(CheckMixture(set, strategy.mixture));
    Vector& point = strategy.marginals;
    if (!strategy.mixture.empty()) {
      double total = 0;
      for (const PureStrategy& pure : strategy.mixture)
        total += pure.probability;
      if (std::abs(total - 1) > kFeasibility)
        return Invalid("mixture has probabilities that add up to ", total,
                       ". Make that 1.");
      point = NewMixtureRounder(strategy.mixture, set->size()).mean;
    }
    RETURN_IF_ERROR(CheckPlan(*set, point));
    if (capture && strategy.mixture.empty()) {
      if (std::ranges::any_of(
              point, [](double amount) { return amount != 0 && amount != 1; }))
        return Invalid(
            "marginals do not settle the chance of capture, which depends on "
            "what is picked together. Give the mixture (as in an answer that "
            "lists it), or a rota.");
      strategy.mixture = {ToPureStrategy(point, true)};
    }
    if (capture) return EvaluateCapture(*problem, set, p, strategy.mixture);
    Certificate certificate(*problem);
    const double loss = certificate.Evaluate(p, point) * problem->unit();
    const bool pays = (p == 0) != problem->row_maximizes();
    return Evaluation{pays ? loss : 0 - loss,
                      ToPureStrategy(certificate.response_to(p),
                                     problem->set(1 - p).traits().zero_one)};
  });
}

}  // namespace saddle
