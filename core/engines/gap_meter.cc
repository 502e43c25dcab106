#include "core/engines/gap_meter.h"

#include <algorithm>
#include <optional>
#include <string>

namespace saddle {
namespace {

// The meter has six vectors for each player, and a checkpoint copies three.
double GapMeterBytes(const Problem& problem) {
  return 9.0 * sizeof(double) * (problem.size(0) + problem.size(1));
}

void TransferIfPresent(Archive& archive, const std::string& name,
                       std::optional<double>& value) {
  if (archive.loading() ? !archive.Has(name) : !value) return;
  double number = value.value_or(0);
  archive.Value(name, number);
  value = number;
}

}  // namespace

GapMeter::GapMeter(Arena& arena, const char* method)
    : problem_(arena.problem),
      wanted_(arena.options.gaps),
      method_(method),
      memory_(arena.memory, wanted_ ? GapMeterBytes(problem_) : 0) {
  if (wanted_)
    sums_ = {RunningSum(problem_.size(0)), RunningSum(problem_.size(1))};
}

void GapMeter::Hold(const Round& round) {
  round_ = round;
  for (const int p : {0, 1}) {
    const In iterate = PlayerOf(round_, p).iterate;
    iterates_[p].assign(iterate.begin(), iterate.end());
    if (!sums_.empty()) sums_[p].Add(iterate);
  }
  holds_round_ = true;
}

Round GapMeter::Measure() {
  Round round = round_;
  round.method = method_;
  for (const int p : {0, 1}) PlayerOf(round, p).iterate = iterates_[p];
  if (wanted_) round.iterate_gap = Gap(iterates_);
  if (!sums_.empty()) {
    for (const int p : {0, 1}) {
      means_[p].resize(problem_.size(p));
      sums_[p].Mean(means_[p]);
    }
    round.average_gap = Gap(means_);
  }
  holds_round_ = false;
  return round;
}

// The gap is the sum of the most that each player's point can lose.
double GapMeter::Gap(const std::array<Vector, 2>& points) {
  double gap = 0;
  for (const int p : {0, 1}) {
    const int q = 1 - p;
    cost_.resize(problem_.size(q));
    response_.resize(problem_.size(q));
    problem_.Cost(q, points[p], cost_);
    if (problem_.set(p).traits().amounts_are_a_guess)
      problem_.CheckCosts(q, cost_);
    if (!responders_[q]) responders_[q] = problem_.set(q).NewResponder();
    responders_[q](cost_, response_);
    gap += Dot(problem_.linear(p), points[p]) - Dot(cost_, response_);
  }
  // Only rounding can make it negative.
  return std::max(0.0, gap);
}

void GapMeter::Transfer(Archive& archive, int64_t rounds) {
  if (archive.loading()) holds_round_ = archive.Has("gaps.held.row.iterate");
  if (holds_round_) TransferHeldRound(archive);
  if (!sums_.empty()) TransferSums(archive, rounds + (holds_round_ ? 1 : 0));
}

void GapMeter::TransferHeldRound(Archive& archive) {
  TransferIfPresent(archive, "gaps.held.gap_bound", round_.gap_bound);
  for (const int p : {0, 1}) {
    const std::string name = std::string("gaps.held.") + PlayerName(p);
    PlayerRound& player = PlayerOf(round_, p);
    TransferIfPresent(archive, name + ".regret", player.regret);
    TransferIfPresent(archive, name + ".regret_bound", player.regret_bound);
    TransferIfPresent(archive, name + ".probable_regret_bound",
                      player.probable_regret_bound);
    TransferIfPresent(archive, name + ".step_size", player.step_size);
    archive.Value(name + ".approximate", player.approximate);
    iterates_[p].resize(problem_.size(p));
    archive.Array(name + ".iterate", iterates_[p]);
  }
}

// Saves or loads `sums_`. A checkpoint that was saved without gaps lacks them,
// but may have the engine's own sums. Those are used if they count each round
// once.
void GapMeter::TransferSums(Archive& archive, int64_t rounds) {
  const bool borrowed = archive.loading() && !archive.Has("gaps.row.sum");
  for (const int p : {0, 1}) {
    const std::string name =
        std::string(borrowed ? "average." : "gaps.") + PlayerName(p);
    if (borrowed && !archive.Has(name + ".sum")) return sums_.clear();
    sums_[p].Transfer(name, archive);
    if (borrowed && sums_[p].weight() != static_cast<double>(rounds))
      return sums_.clear();
  }
}

}  // namespace saddle
