// Online learning against losses that the caller chooses.
#ifndef SADDLE_LEARNER_H_
#define SADDLE_LEARNER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "saddle/game.h"
#include "saddle/solver.h"

namespace saddle {

struct LearnerOptions {
  // "mwu", "omd-euclidean" or "omd-entropy". Empty takes the first that serves
  // the set.
  std::string engine;
  // As in SolveOptions.
  std::optional<double> step_size;
  int oracle_samples = 0;
  std::optional<uint64_t> seed;
  double step_decay = 0;
  // Each strategy then allows for a guess of the coming loss, which is the last
  // loss unless Expect() gives another. The regret bound grows only with the
  // guesses' errors.
  bool optimistic = false;
  // Create() asks this before the learner's memory, beyond EstimatedBytes() of
  // its set, grows to `bytes`. It fails with any error that the gate gives.
  std::function<absl::Status(double bytes)> memory_gate;
};

// Not thread-safe.
class Learner {
 public:
  static absl::StatusOr<std::unique_ptr<Learner>> Create(
      Set set, const LearnerOptions& options = {});
  virtual ~Learner() = default;

  // The regret over the losses so far. Its `iterate` is the mixed strategy for
  // the next round, valid until Observe().
  virtual PlayerRound state() const = 0;
  virtual int64_t rounds() const = 0;
  // Draws a pure strategy from that mixed strategy.
  virtual absl::StatusOr<PureStrategy> Sample() = 0;
  // Takes what each element cost in this round, at most 1e100 in magnitude.
  // After an error the learner is as it was.
  virtual absl::Status Observe(std::span<const double> loss) = 0;
  // For an optimistic learner: takes a guess of the next loss, and chooses the
  // strategy for the next round again. After an error the learner is as it was.
  virtual absl::Status Expect(std::span<const double> /*guess*/) {
    return absl::UnimplementedError("this learner takes no guess.");
  }
};

}  // namespace saddle

#endif  // SADDLE_LEARNER_H_
