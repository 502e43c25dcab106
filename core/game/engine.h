// An engine is a small stepper that proposes points to the certificate.
#ifndef CORE_GAME_ENGINE_H_
#define CORE_GAME_ENGINE_H_

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/archive.h"
#include "core/base/memory_ledger.h"
#include "core/base/parallel.h"
#include "core/game/certificate.h"
#include "core/game/problem.h"
#include "core/game/survey.h"
#include "saddle/solver.h"

namespace saddle {

// What an engine works with. It all outlives the engine.
struct Arena {
  // On fewer elements, handing a player to another thread costs more than it
  // saves.
  static constexpr double kLeastShared = 200;

  Arena(const Problem& problem, const SolveOptions& options)
      : problem(problem),
        options(options),
        survey(problem, options.learner),
        certificate(problem) {}

  // Runs task(0) and task(1), at once if `work`, a rough count of the
  // elements that each handles, repays the hand-over.
  void Both(double work, absl::FunctionRef<void(int)> task) {
    if (work >= kLeastShared) {
      ParallelFor(2, task);
    } else {
      task(0);
      task(1);
    }
  }

  // The point that the caller gave p to begin from; empty if none.
  In start(int p) const {
    return (p == 0 ? options.row_start : options.column_start).marginals;
  }
  bool BothHaveStarts() const { return !start(0).empty() && !start(1).empty(); }

  const Problem& problem;
  const SolveOptions& options;
  Survey survey;
  Certificate certificate;
  // An engine that holds more than a few vectors charges their memory here.
  MemoryLedger memory;
  // A long solve of an LP is cut into rounds of `turn` units of work, so that
  // it can be saved and can share the time with other methods. kLongestTurn is
  // about half a second.
  static constexpr double kLongestTurn = 5e8;
  double turn = kLongestTurn;
  // The gap at which the solve will stop, as far as is known; 0 for never.
  double target = 0;
};

class Engine {
 public:
  virtual ~Engine() = default;

  // Plays a round, and fills in its method and players, in the problem's units.
  // If it throws, the engine is still fit to be saved or stepped.
  virtual void Step(Round& round) = 0;
  // Whether more rounds would bring nothing.
  virtual bool finished() const { return false; }
  // The audit has withdrawn these players' points. Returns whether the engine
  // has dropped the cause and has another way to go on.
  virtual bool Recover(std::array<bool, 2> /*withdrawn*/) { return false; }
  // Returns an estimate of the work of a whole solve, if the engine can tell
  // before it begins.
  virtual std::optional<double> Forecast() const { return std::nullopt; }
  // Returns the lines of Result::explanation.
  virtual std::vector<std::string> Explain() const { return {}; }
  virtual void Transfer(Archive& archive) = 0;
};

inline PlayerRound& PlayerOf(Round& round, int p) {
  return p == 0 ? round.row : round.column;
}

}  // namespace saddle

#endif  // CORE_GAME_ENGINE_H_
