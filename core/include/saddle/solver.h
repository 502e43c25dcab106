// Solves a game round by round, with certified bounds at every round.
#ifndef SADDLE_SOLVER_H_
#define SADDLE_SOLVER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "saddle/game.h"

namespace saddle {

struct Strategy {
  Vector marginals;
  // Pure strategies that average to the marginals, if the engine has them. It
  // always does for cuts and for paths on graphs with cycles. Under capture,
  // the guards of a large game may have none. Their bound then holds for the
  // draws of Sampler.
  Mixture mixture;
  // This is filled in when SolveOptions::select is set, for a player who picks
  // one item. It has the payoff of each item against the opponent's strategy.
  Vector ratings;
};

struct SolveOptions {
  // One of EngineNames() or MethodNames().
  std::string engine = "auto";
  // Stop when upper_bound - lower_bound <= gap. Zero turns the test off. When
  // unset, the target is relative_gap times the largest of |lower_bound|,
  // |upper_bound| and a typical payoff. That is the smaller of the median
  // nonzero |loss| entry and |x|'·|loss|·|y|; while the bounds enclose 0, it is
  // at least the least such entry. The target is at least
  // 1e-12·|x|'·|loss|·|y|.
  std::optional<double> gap;
  double relative_gap = 1e-6;
  std::optional<int64_t> max_rounds;
  double time_limit_seconds = 60;
  // Seeds the sampling oracles. Unset takes system entropy.
  std::optional<uint64_t> seed;

  // The next six are for the learning engines, whose steps adapt by default.
  // A constant step, in units of 1/payoff.
  std::optional<double> step_size;
  // If true, the step is the constant that the regret theorem prescribes for a
  // horizon of max_rounds.
  bool fixed_step = false;
  // If positive, MWU's marginals are averages of this many sampled strategies.
  int oracle_samples = 0;
  // If positive, the adversary's response may earn this much less than a best
  // response. The bounds still hold.
  double adversary_tolerance = 0;
  // From 0 to 1. The step in round t is step_size / t^step_decay.
  double step_decay = 0;
  // Who learns in `mwu` and the OMD engines. The other best-responds.
  Player learner = Player::kRow;

  // Strategies to begin from, such as the answer to a game with the same sets
  // and other payoffs. Either may be empty. The bounds begin at what these
  // strategies guarantee in this game, and the methods that can take a warm
  // start begin from them.
  Strategy row_start;
  Strategy column_start;

  // The most threads to use; 0 for one on each core. The answer is the same, to
  // the bit, for any number.
  int threads = 0;
  // Whether to find Result::capture_chance.
  bool find_capture_chance = false;

  // Which equilibrium to answer with: "leximin", "max-entropy", or empty for
  // any. The solve has converged only once that one is found.
  std::string select;
  // If positive, the planner's strategy mixes at most this many pure
  // strategies, called plans, and the planner's bound is what that mixture
  // guarantees. The plans are looked for once the solve has ended, which may
  // take a second past the time limit. With `select` set to "leximin", the
  // plans are compared in leximin order.
  int max_plans = 0;
  Player planner = Player::kRow;

  // Whether each round of a learning engine has iterate_gap and average_gap.
  bool gaps = false;
};

std::vector<std::string> EngineNames();
// Returns the methods that `auto` chooses among. Each can also run alone, on
// the games that it serves.
std::vector<std::string> MethodNames();

struct PlayerRound {
  // Regret so far, and a bound on it that is proven for this round. Absent for
  // a player who does not learn, or where no theorem applies.
  std::optional<double> regret;
  std::optional<double> regret_bound;
  // A bound on the regret that holds in all rounds at once with probability at
  // least 1 - 1e-6. It is present only for a sampling oracle with independent
  // draws.
  std::optional<double> probable_regret_bound;
  std::optional<double> step_size;
  // Whether the iterate came from an approximate oracle. It is still feasible.
  bool approximate = false;
  // This round's point, not the best so far. Valid until the next Step().
  std::span<const double> iterate;
};

struct Round {
  int64_t round = 0;  // From 1.
  // The best bounds so far, which enclose the value of the game.
  double lower_bound = 0;
  double upper_bound = 0;
  double elapsed_seconds = 0;
  const char* method = "";
  // A proven bound on the gap, from the regret bounds.
  std::optional<double> gap_bound;
  PlayerRound row;
  PlayerRound column;
  // These are present if SolveOptions::gaps is set. They are the gap between
  // this round's two iterates, and the gap between the plain averages of all
  // iterates so far. Either may rise from one round to the next.
  std::optional<double> iterate_gap;
  std::optional<double> average_gap;
};

enum class Outcome {
  kUnfinished,
  kConverged,
  kRoundLimit,
  kTimeLimit,
  // The engine has the optimum to rounding, but the gap asked for is smaller.
  kPrecisionLimit,
  // No method can narrow the bounds any further. That happens in a capture game
  // with constraints, and where the search for a best response is too large.
  kMethodLimit,
};

// Whatever the outcome, both strategies are feasible, and each guarantees its
// bound against every reply. A bound is what a best response gives or, if the
// search for one was cut short, the bound that the search had proven.
struct Result {
  Outcome outcome = Outcome::kUnfinished;
  double lower_bound = 0;
  double upper_bound = 0;
  int64_t rounds = 0;
  double elapsed_seconds = 0;
  std::string method;  // The last one to run.
  Strategy row;
  Strategy column;
  // The `auto` engine gives a line for each method, on whether it ran and why.
  std::vector<std::string> explanation;
  // A chance of capture that Sampler's plans for the column player guarantee
  // against every route. It is found on request, once the solve has ended, for
  // a bilinear game that has the shape of a capture game.
  std::optional<double> capture_chance;
  // The bound that the planner could guarantee with any number of plans. It is
  // present once max_plans has been applied.
  std::optional<double> unrestricted_guarantee;
  // Whether the time limit ended the search for max_plans plans. More time may
  // then find better ones.
  bool plan_search_cut_short = false;
};

// Runs one solve, a round at a time. It is not thread-safe, though successive
// calls may come from different threads.
class Solver {
 public:
  // Validates the game and the options and certifies a first pair of points.
  // The engine's memory is not allocated until the first round.
  static absl::StatusOr<std::unique_ptr<Solver>> Create(
      Game game, const SolveOptions& options);
  virtual ~Solver() = default;

  // Plays a round and returns it, or returns null once outcome() is decided.
  // After an error, an interruption included, the solver is still usable: it
  // can give its result, be saved, or go on. INTERNAL means that the engine can
  // get no further, or that its answer failed the solver's own check. The
  // result is then the last one that passed that check.
  virtual absl::StatusOr<const Round*> Step() = 0;

  virtual Outcome outcome() const = 0;
  virtual Result result() const = 0;
  // Returns about the most memory that the solve has needed so far, or will
  // need for its first round. It grows when a larger method starts, or an LP
  // grows.
  virtual double EstimatedBytes() const = 0;
  // Counts the caller's own work for this solve, such as saving it, toward the
  // elapsed time and its limit. Very short breaks between rounds always count.
  virtual void Charge(double seconds) = 0;
  // Has the same effect as AllowThreads(allow ? 2 : 1).
  virtual void AllowSecondThread(bool allow) = 0;

  // Save() returns the solver's state, for Restore() on a new solver of the
  // same game and engine. The stopping rules may differ; rounds and time go on
  // from where they were. Restore() checks the saved points again, and refuses
  // a checkpoint that was saved with other payoffs.
  virtual std::string Save() = 0;
  virtual absl::Status Restore(const std::string& checkpoint) = 0;

  // `gate` is asked before EstimatedBytes() grows to `bytes`. If it answers
  // RESOURCE_EXHAUSTED, `auto` goes on without the method that asked, and any
  // other engine fails. Any other error interrupts the Step() or Restore().
  virtual void SetMemoryGate(
      const std::function<absl::Status(double bytes)>& /*gate*/) {}

  // Lowers the number of threads from that of the options, or raises it again.
  // It may also be called from an InterruptScope, in the middle of a round.
  virtual void AllowThreads(int count) { AllowSecondThread(count > 1); }
};

// Creates a solver, runs it until its outcome is decided, and returns the
// result.
absl::StatusOr<Result> Solve(Game game, const SolveOptions& options = {});

}  // namespace saddle

#endif  // SADDLE_SOLVER_H_
