// Calls on a whole game.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/base/status.h"
#include "core/capabilities/requirements.h"
#include "core/engines/engines.h"
#include "core/engines/objectives.h"
#include "core/game/given_strategy.h"
#include "core/rounding/draws.h"
#include "saddle/operations.h"

namespace saddle {
namespace {

// The search effort of an evaluation. It is very large, since an evaluation has
// no time limit of its own and can be cancelled.
constexpr double kEvaluationBudget = 1e12;

// Fills in the implied elements of `pure` if it gives none, and checks that it
// is in the set. `number` is its index in the mixture, for the error message.
absl::Status Complete(const StrategySet& set, int number, PureStrategy& pure) {
  Vector vertex(set.size());
  ToVertex(pure, vertex);
  RETURN_IF_ERROR(CheckNumbers("mixture's amounts", vertex, kMaxAmount));
  const int implied = set.traits().implied;
  if (implied > 0 && MaxAbs(In(vertex).last(implied)) == 0)
    set.FillImplied(vertex);
  if (const std::optional<Breach> breach = set.NewMembershipTest()(vertex))
    return Invalid("mixture[", number,
                   "] is no plan of this player: ", breach->what,
                   ". Correct it.");
  const double probability = pure.probability;
  pure = ToPureStrategy(vertex, false);
  pure.probability = probability;
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<Solver>> Solver::Create(
    Game game, const SolveOptions& options) {
  return NewSolver(std::move(game), options, EngineKinds());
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
    ASSIGN_OR_RETURN(const auto problem, PoseProblem(std::move(game)));
    RETURN_IF_ERROR(CheckMixture(set, strategy.mixture));
    Vector& point = strategy.marginals;
    Vector vertex(set->size());
    const bool by_parts = set->traits().costly && !strategy.mixture.empty();
    for (int i = 0; by_parts && i < Size(strategy.mixture); ++i)
      RETURN_IF_ERROR(Complete(*set, i, strategy.mixture[i]));
    if (!strategy.mixture.empty()) {
      double total = 0;
      for (const PureStrategy& pure : strategy.mixture)
        total += pure.probability;
      if (std::abs(total - 1) > kFeasibility)
        return Invalid("mixture has probabilities that add up to ", total,
                       ". Make that 1.");
      point = NewMixtureRounder(strategy.mixture, set->size()).mean;
    }
    if (!by_parts) RETURN_IF_ERROR(CheckPlan(*set, point));
    if (capture && strategy.mixture.empty()) {
      if (std::ranges::any_of(
              point, [](double amount) { return amount != 0 && amount != 1; }))
        return Invalid(
            "marginals do not settle the chance of capture, which depends on "
            "what is picked together. Give the mixture (as in an answer that "
            "lists it), or a rota.");
      strategy.mixture = {ToPureStrategy(point, true)};
    }
    Certificate certificate(*problem);
    certificate.search().effort = kEvaluationBudget;
    Vector weights;
    for (const PureStrategy& pure : capture ? strategy.mixture : Mixture()) {
      ToVertex(pure, vertex);
      RETURN_IF_ERROR(CheckPlan(
          set->unconstrained() ? *set->unconstrained() : *set, vertex));
      certificate.pool(p).AddWeight(vertex, pure.probability, weights);
    }
    if (capture) certificate.pool(p).Mean(weights);
    const double loss =
        certificate.Evaluate(p, point, weights) * problem->unit();
    if (!certificate.exact(p))
      return absl::ResourceExhaustedError(
          "the search for the best reply is too large, or the other side has "
          "limits. Give a mixture of fewer "
          "plans, or leave the limits out.");
    const bool pays = (p == 0) != problem->row_maximizes();
    return Evaluation{pays ? loss : 0 - loss,
                      ToPureStrategy(certificate.response_to(p),
                                     problem->set(1 - p).traits().zero_one)};
  });
}

}  // namespace saddle
