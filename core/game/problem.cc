#include "core/game/problem.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/base/checks.h"
#include "core/base/hash.h"
#include "core/linear/matrix.h"

namespace saddle {
namespace {

absl::Status CheckLinear(absl::string_view field, int size, Vector& values) {
  if (values.empty()) values.resize(size);
  RETURN_IF_ERROR(CheckLength(field, values.size(), size, "element, or none"));
  return CheckNumbers(field, values);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Problem>> Problem::Create(Game game) {
  if (!game.row || !game.column) {
    return Invalid(game.row ? "column" : "row",
                   " is not set. Give a strategy set.");
  }
  const int rows = game.row->size();
  const int cols = game.column->size();
  RETURN_IF_ERROR(CheckMatrix("loss", rows, game.loss));
  if (game.loss.rows != rows || game.loss.cols != cols) {
    return Invalid("loss is ", game.loss.rows, " by ", game.loss.cols,
                   ", but row has ", rows, " elements and column has ", cols,
                   ". Give a ", rows, " by ", cols, " matrix.");
  }
  RETURN_IF_ERROR(CheckLinear("row_linear", rows, game.row_linear));
  RETURN_IF_ERROR(CheckLinear("column_linear", cols, game.column_linear));
  // In a game of capture with stakes, the linear terms are not costs of
  // elements. The searches of capture check their own costs.
  const bool stakes =
      game.objective == Objective::kCapture && game.row_maximizes;
  std::unique_ptr<Problem> problem(new Problem(std::move(game)));
  if (stakes) return problem;
  for (const int p : {0, 1})
    RETURN_IF_ERROR(problem->CheckCostsAreNotNegative(p));
  return problem;
}

Problem::Problem(Game game)
    : sets_{std::move(game.row), std::move(game.column)},
      loss_(std::move(game.loss)),
      linear_{std::move(game.row_linear), std::move(game.column_linear)} {
  const double largest =
      std::max({loss_.max_entry(), MaxAbs(linear_[0]), MaxAbs(linear_[1])});
  if (largest > 0) unit_ = std::ldexp(1, std::max(std::ilogb(largest), -1000));
  weight_ = (game.row_maximizes ? -1 : 1) / unit_;
  for (const int p : {0, 1}) Scale(weight(p), linear_[p], linear_[p]);
}

void Problem::Coupling(int p, In w, Out out) const {
  loss_.Apply(1 - p, w, out);
  Scale(weight(p), out, out);
}

void Problem::Cost(int p, In w, Out out) const {
  loss_.Apply(1 - p, w, out);
  Combine(weight(p), out, 1, linear_[p], out);
}

void Problem::Costs(std::array<In, 2> points, std::array<Out, 2> costs) const {
  loss_.ApplyBoth(points, costs);
  for (const int p : {0, 1})
    Combine(weight(p), costs[p], 1, linear_[p], costs[p]);
}

double Problem::amounts() const {
  return set(0).traits().LargestAmount() * set(1).traits().LargestAmount();
}

double Problem::Terms(int p, In z, In w) const {
  Vector coupling(w.size());
  loss_.ApplyAbsolute(p, z, coupling);
  double terms = 0;
  for (size_t e = 0; e < z.size(); ++e) terms += std::abs(linear_[p][e] * z[e]);
  for (size_t e = 0; e < w.size(); ++e)
    terms +=
        (coupling[e] / unit_ + std::abs(linear_[1 - p][e])) * std::abs(w[e]);
  return terms;
}

double Problem::TermsBound(int p, In z, In w) const {
  return (max_entry() * AbsSum(w) + MaxAbs(linear_[p])) * AbsSum(z) +
         MaxAbs(linear_[1 - p]) * AbsSum(w);
}

uint64_t Problem::Fingerprint() const {
  uint64_t hash = MixIn(loss_.Fingerprint(), row_maximizes() ? 1 : 0);
  for (const int p : {0, 1}) {
    // Adding 0 turns -0 into 0.
    for (const double value : linear_[p])
      hash = MixIn(hash, std::bit_cast<uint64_t>(value / weight(p) + 0.0));
  }
  return hash;
}

Vector Problem::CouplingBounds(int p) const {
  const Traits& other = set(1 - p).traits();
  Vector bounds(size(p));
  loss_.ApplyAbsolute(1 - p, Vector(size(1 - p), other.LargestAmount()),
                      bounds);
  const double by_mass = max_entry() * set(1 - p).LargestNorm();
  for (double& bound : bounds) bound = std::min(bound / unit_, by_mass);
  return bounds;
}

void Problem::CheckCosts(int p, In cost) const {
  const double least = RangeOf(cost).low;
  if (set(p).traits().needs_nonnegative_costs && least < -1e-13 * MaxAbs(cost))
    throw Abort{Invalid(
        PlayerName(p), ": an element can cost this player ", least * unit_,
        ". With negative costs the best cut, or path in a graph "
        "with cycles, is NP-hard to find. Raise its costs with ",
        PlayerName(p), "_linear.")};
}

absl::Status Problem::CheckCostsAreNotNegative(int p) const {
  if (!set(p).traits().needs_nonnegative_costs) return absl::OkStatus();
  // First bound each cost from below over the box around the opponent's set.
  // Only an element that fails this needs a best response of its own.
  const StrategySet& other = set(1 - p);
  const Interval box = other.traits().amounts;
  Vector middle(size(p));
  Vector swing(size(p));
  Coupling(p, Vector(other.size(), (box.high + box.low) / 2), middle);
  loss_.ApplyAbsolute(1 - p, Vector(other.size(), (box.high - box.low) / 2),
                      swing);
  const Responder respond = other.NewResponder();
  Vector element(size(p));
  Vector row(other.size());
  Vector worst(other.size());
  for (int e = 0; e < size(p); ++e) {
    const double slack = 1e-13 * (swing[e] / unit_ + std::abs(linear_[p][e]));
    double least = middle[e] - swing[e] / unit_ + linear_[p][e];
    if (least >= -slack) continue;
    CheckInterrupt();
    element[e] = -1;
    Coupling(1 - p, element, row);
    element[e] = 0;
    if (!other.traits().needs_nonnegative_costs || RangeOf(row).low >= 0) {
      respond(row, worst);
    } else {
      // The heaviest cut or path is NP-hard to find, so bound it by letting the
      // opponent use any set of edges.
      for (int f = 0; f < Size(row); ++f)
        worst[f] = row[f] < 0 ? box.high : box.low;
    }
    least = Dot(row, worst) + linear_[p][e];
    if (least >= -slack) continue;
    return Invalid(
        PlayerName(p), ": element ", e, " can cost this player ", least * unit_,
        ". With negative costs the best cut, or path in "
        "a graph with cycles, is NP-hard to find. Give this set to the "
        "player who pays, or raise its costs with ",
        PlayerName(p), "_linear.");
  }
  return absl::OkStatus();
}

}  // namespace saddle
