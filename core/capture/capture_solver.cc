// A double oracle. A round solves the matrix game of the routes and plans known
// so far, and adds the best replies to its solution. Those replies' bounds are
// the certificate. The first round tries the seeds instead.
#include "core/capture/capture_solver.h"

#include <algorithm>
#include <utility>

#include "core/base/memory_ledger.h"
#include "core/base/status.h"
#include "core/capture/seeds.h"
#include "core/engines/options.h"
#include "core/engines/timed.h"
#include "core/linear/linear_program.h"

namespace saddle {
namespace {

constexpr const char* kMethod = "double-oracle";
// Each search gets about 30 ms at first. That grows a little whenever it was
// too short, and fourfold when a round finds nothing new.
constexpr double kFirstBudget = 3e7;
constexpr double kBudgetGrowth = 1.01;
constexpr double kMostBudget = 1e11;
// Smaller weights are the LP's rounding.
constexpr double kLeastWeight = 1e-12;

class CaptureSolver : public Solver {
 public:
  CaptureSolver(Game additive, std::unique_ptr<const Problem> problem,
                CaptureGame game, SolveOptions options)
      : additive_(std::move(additive)),
        problem_(std::move(problem)),
        game_(std::move(game)),
        options_(std::move(options)),
        pools_{VertexPool(problem_->size(0)), VertexPool(problem_->size(1))} {
    ChargeMemory();
    program_.AddRow({1, 1});
    program_.AddColumn(1, {-kInfinity, kInfinity});
    Vector route(problem_->size(0));
    problem_->set(0).NewResponder()(Vector(route.size(), 1), route);
    pools_[0].Intern(route);
    Offer(0, {1});
    Offer(1, {1});
  }

  absl::StatusOr<const Round*> Step() override {
    if (rounds_ > 0) RETURN_IF_ERROR(Decide());
    if (outcome_ != Outcome::kUnfinished) return nullptr;
    const absl::Status status = Guarded([&] {
      const Timed timed(elapsed_, options_.time_limit_seconds, since_);
      Play();
      return absl::OkStatus();
    });
    if (absl::IsDeadlineExceeded(status) &&
        elapsed_ >= options_.time_limit_seconds) {
      RETURN_IF_ERROR(Decide());
      return nullptr;
    }
    RETURN_IF_ERROR(status);
    round_ = {.round = ++rounds_,
              .lower_bound = Lower(),
              .upper_bound = Upper(),
              .elapsed_seconds = elapsed_,
              .method = kMethod,
              .row = {.iterate = points_[0]},
              .column = {.iterate = points_[1]}};
    return &round_;
  }

  Outcome outcome() const override { return outcome_; }
  Result result() const override {
    return {outcome_, Lower(), Upper(),       rounds_,
            elapsed_, kMethod, StrategyOf(0), StrategyOf(1)};
  }
  double EstimatedBytes() const override { return ledger_.peak(); }
  void SetMemoryGate(const MemoryLedger::Gate& gate) override {
    ledger_.set_gate(gate);
  }
  void Charge(double seconds) override {
    elapsed_ += seconds;
    since_ = Timed::Clock::now();
  }
  void AllowSecondThread(bool /*allow*/) override {}

  std::string Save() override {
    Archive archive;
    Transfer(archive);
    return std::move(archive).Finish();
  }

  absl::Status Restore(const std::string& checkpoint) override {
    return Guarded([&] {
      Archive archive(checkpoint);
      Transfer(archive);
      return absl::OkStatus();
    });
  }

 private:
  // The best mixture so far, and what it guarantees.
  struct Claim {
    Vector weights;
    double bound;
  };

  // Rounding may make the claims cross a little, but not the bounds.
  double Lower() const { return std::min(best_[1].bound, Upper()); }
  double Upper() const { return best_[0].bound; }

  Strategy StrategyOf(int p) const {
    Vector weights = best_[p].weights;
    return {pools_[p].Mean(weights),
            pools_[p].ToMixture(best_[p].weights, true)};
  }

  void ChargeMemory() {
    const auto entries =
        static_cast<double>(pools_[0].vertices().num_entries());
    memory_.Set(2 * problem_->set(0).EstimatedBytes() +
                500.0 * problem_->size(0) + 60 * entries +
                90.0 * pools_[0].size() * pools_[1].size());
  }

  void Play() {
    ChargeMemory();
    const int known = pools_[0].size() + pools_[1].size();
    std::array<Vector, 2> weights = rounds_ == 0
                                        ? SeedMixtures(game_, additive_, pools_)
                                        : SolveKnownGame();
    bool exact = true;
    for (const int p : {0, 1}) exact = Offer(p, std::move(weights[p])) && exact;
    if (!exact) budget_ = std::min(kMostBudget, kBudgetGrowth * budget_);
    if (rounds_ == 0 || pools_[0].size() + pools_[1].size() > known) return;
    budget_ *= 4;
    stuck_ = exact || budget_ > kMostBudget;
  }

  // Scores p's mixture, and adds the reply to the opponent's pool. Returns
  // whether the reply is a best one.
  bool Offer(int p, Vector weights) {
    for (double& weight : weights) weight = weight < kLeastWeight ? 0 : weight;
    SADDLE_ASSERT(Sum(weights) > 0);
    points_[p] = pools_[p].Mean(weights);
    const Reply reply =
        p == 0 ? BestPlan(game_, pools_[0], weights, budget_)
               : BestRoute(game_, pools_[1], weights, points_[0], budget_);
    if (p == 0 ? reply.bound < best_[0].bound : reply.bound > best_[1].bound)
      best_[p] = {std::move(weights), reply.bound};
    pools_[1 - p].Intern(reply.vertex);
    return reply.exact;
  }

  // Row 0 makes the routes' weights add up to 1, and column 0 is the value.
  // Route r is column r + 1, and plan s is row s + 1.
  std::array<Vector, 2> SolveKnownGame() {
    const SparseRows& routes = pools_[0].vertices();
    const SparseRows& plans = pools_[1].vertices();
    const auto add_payoff = [&](int r, int s, int index,
                                std::vector<SparseRows::Entry>& entries) {
      if (const double payoff = game_.Payoff(routes[r], plans[s]); payoff > 0)
        entries.push_back({index, payoff});
    };
    for (; lines_[0] < routes.rows(); ++lines_[0]) {
      CheckInterrupt();
      std::vector<SparseRows::Entry> entries{{0, 1}};
      for (int s = 0; s < lines_[1]; ++s)
        add_payoff(lines_[0], s, s + 1, entries);
      program_.AddColumn(0, {0, kInfinity}, entries);
    }
    for (; lines_[1] < plans.rows(); ++lines_[1]) {
      CheckInterrupt();
      std::vector<SparseRows::Entry> entries{{0, -1}};
      for (int r = 0; r < lines_[0]; ++r)
        add_payoff(r, lines_[1], r + 1, entries);
      program_.AddRow({-kInfinity, 0}, entries);
    }
    SADDLE_ASSERT(program_.Solve(LinearProgram::Method::kDual) ==
                  LinearProgram::Status::kOptimal);
    const In values = program_.values().subspan(1);
    return {Vector(values.begin(), values.end()),
            Negated(program_.duals().subspan(1))};
  }

  absl::Status Decide() {
    const double gap = Upper() - Lower();
    const double relative = options_.relative_gap * Upper();
    if (options_.gap ? *options_.gap > 0 && gap <= *options_.gap
                     : gap <= std::max(relative, 1e-12)) {
      outcome_ = Outcome::kConverged;
    } else if (stuck_ && gap <= 1e-10) {
      outcome_ = Outcome::kPrecisionLimit;
    } else if (rounds_ >= options_.max_rounds.value_or(INT64_MAX)) {
      outcome_ = Outcome::kRoundLimit;
    } else if (elapsed_ >= options_.time_limit_seconds) {
      outcome_ = Outcome::kTimeLimit;
    } else if (stuck_) {
      return absl::InternalError(absl::StrCat(
          "the method ", kMethod, " can get no further than a gap of ", gap,
          ". The bounds hold. Ask for a larger gap."));
    }
    return absl::OkStatus();
  }

  void Transfer(Archive& archive) {
    const uint64_t own =
        problem_->Fingerprint() >> 11;  // A double holds 53 bits of it.
    uint64_t stored = own;
    archive.Value("capture.game", stored);
    if (stored != own) Archive::Damaged("it is of another game");
    archive.Value("capture.rounds", rounds_);
    archive.Value("capture.elapsed", elapsed_);
    archive.Value("capture.budget", budget_);
    for (const int p : {0, 1}) {
      const std::string name = std::string("capture.") + PlayerName(p);
      pools_[p].Transfer(name + ".pool", archive);
      archive.List(name + ".weights", best_[p].weights);
      archive.Value(name + ".bound", best_[p].bound);
      if (Size(best_[p].weights) > pools_[p].size())
        Archive::Damaged(name + " mixes unknown strategies");
    }
  }

  Game additive_;
  std::unique_ptr<const Problem> problem_;
  CaptureGame game_;
  SolveOptions options_;
  MemoryLedger ledger_;
  MemoryCharge memory_{ledger_};
  std::array<VertexPool, 2> pools_;
  std::array<Claim, 2> best_{{{{}, kInfinity}, {{}, -kInfinity}}};
  LinearProgram program_;
  std::array<int, 2> lines_{};  // How much of each pool the LP has.
  std::array<Vector, 2> points_;
  double budget_ = kFirstBudget;
  bool stuck_ = false;
  int64_t rounds_ = 0;
  double elapsed_ = 0;
  Timed::Clock::time_point since_;
  Outcome outcome_ = Outcome::kUnfinished;
  Round round_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Solver>> NewCaptureSolver(
    Game game, const SolveOptions& options) {
  if (options.engine != "auto")
    return Invalid("options.engine is ", options.engine,
                   ", which does not serve the objective capture. Use auto, or "
                   "leave the objective out to learn the expected catches.");
  if (!options.row_start.marginals.empty() ||
      !options.column_start.marginals.empty())
    return Invalid(
        "start is set, but the objective capture takes none. Leave it out.");
  game.objective = Objective::kBilinear;
  return Guarded([&]() -> absl::StatusOr<std::unique_ptr<Solver>> {
    ASSIGN_OR_RETURN(auto problem, Problem::Create(game));
    RETURN_IF_ERROR(InField(
        "options", ChooseEngine(*problem, options, EngineKinds()).status()));
    ASSIGN_OR_RETURN(CaptureGame capture, CaptureGame::Create(*problem));
    return std::make_unique<CaptureSolver>(std::move(game), std::move(problem),
                                           std::move(capture), options);
  });
}

}  // namespace saddle
