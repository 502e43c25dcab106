#ifndef CORE_ENGINES_GAP_METER_H_
#define CORE_ENGINES_GAP_METER_H_

#include <array>
#include <vector>

#include "core/base/running_sum.h"
#include "core/game/engine.h"

namespace saddle {

// Finds the gaps of SolveOptions::gaps from a learning engine's iterates. It
// offers nothing to the certificate, so the solve is the same with or without.
//
// An engine cannot take back a round, and the best responses here can be
// interrupted. So the round is held, in a checkpoint too, until it is measured.
class GapMeter {
 public:
  // `method` is the engine's name, and must be static.
  GapMeter(Arena& arena, const char* method);

  // Takes in a round that the engine has just played. It is not interrupted.
  void Hold(const Round& round);
  bool holds_round() const { return holds_round_; }
  // Gives back the round, with its gaps in the problem's units. Its iterates
  // are valid until the next Hold(). If this throws, the round is still held.
  Round Measure();

  // Saves or loads the meter. `rounds` is how many rounds the solver has
  // reported.
  void Transfer(Archive& archive, int64_t rounds);

 private:
  double Gap(const std::array<Vector, 2>& points);
  void TransferHeldRound(Archive& archive);
  void TransferSums(Archive& archive, int64_t rounds);

  const Problem& problem_;
  bool wanted_;
  const char* method_;
  MemoryCharge memory_;
  // The sum of each player's iterates so far. It is empty if gaps are not
  // wanted, or if some iterates are unknown.
  std::vector<RunningSum> sums_;
  bool holds_round_ = false;
  Round round_;
  std::array<Vector, 2> iterates_;
  std::array<Vector, 2> means_;
  std::array<Responder, 2> responders_;
  Vector cost_;
  Vector response_;
};

}  // namespace saddle

#endif  // CORE_ENGINES_GAP_METER_H_
