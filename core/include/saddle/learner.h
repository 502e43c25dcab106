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
  // The next four fields mean what they do in SolveOptions.
  std::optional<double> step_size;
  int oracle_samples = 0;
  std::optional<uint64_t> seed;
  double step_decay = 0;
  // If true, each strategy allows for a guess of the coming loss, which is the
  // last loss unless Expect() gives another. The regret bound then grows only
  // with the guesses' errors.
  bool optimistic = false;
  // Create() calls this before the learner's memory, beyond EstimatedBytes() of
  // its set, grows to `bytes`. If the gate returns an error, Create() fails
  // with it.
  std::function<absl::Status(double bytes)> memory_gate;
};

// Plays a mixed strategy in each round, and adapts it to the losses that it
// observes. It is not thread-safe.
class Learner {
 public:
  static absl::StatusOr<std::unique_ptr<Learner>> Create(
      Set set, const LearnerOptions& options = {});
  virtual ~Learner() = default;

  // Returns the regret over the losses so far. The result's `iterate` is the
  // mixed strategy for the next round, and is valid until Observe().
  virtual PlayerRound state() const = 0;
  virtual int64_t rounds() const = 0;
  // Draws a pure strategy from the mixed strategy for the next round.
  virtual absl::StatusOr<PureStrategy> Sample() = 0;
  // Takes what each element cost in this round, at most 1e100 in magnitude.
  // After an error the learner is as it was.
  virtual absl::Status Observe(std::span<const double> loss) = 0;
  // Gives an optimistic learner a guess of the next loss, after which it
  // chooses the strategy for the next round again. After an error the learner
  // is as it was.
  virtual absl::Status Expect(std::span<const double> /*guess*/) {
    return absl::UnimplementedError("this learner takes no guess.");
  }
};

}  // namespace saddle

#endif  // SADDLE_LEARNER_H_
