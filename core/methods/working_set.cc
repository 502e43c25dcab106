// An interior-point method for matrix games, on a working set of rows and
// columns.
//
// A game that discretises a smooth one is solved by a few of its pure
// strategies. So this solves a small game of evenly spaced rows and columns,
// keeps those in use, adds the best replies from the whole game, and solves
// again. If that does not close the gap quickly, as on noise, it takes the
// whole game. A round is one step of the interior-point method.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/base/abort.h"
#include "core/linear/matrix_barrier.h"
#include "core/methods/method.h"

namespace saddle {
namespace {

// The numbers were tuned on search games, duels and noise of 300 to 3,000 rows.

// The first working set has this many of each player's strategies, and each
// later one adds up to this many.
constexpr int kBatch = 96;
// A working set is solved once its own gap is this share of the whole game's.
constexpr double kSolved = 0.02;
// A strategy stays if its probability is at least this times its slack.
constexpr double kInUse = 0.01;
// A working set has failed if the whole gap is not cut to this share. After so
// many failures the method takes the whole game.
constexpr double kProgress = 0.3;
constexpr int kMaxFailures = 2;
// The most multiplications in a step, about a second's worth.
constexpr double kMaxStepWork = 2e10;
// It takes 10 to 35 steps on one game when it works.
constexpr int kMaxMatrixSteps = 70;

double StepWork(double rows, double cols) {
  return std::min(rows, cols) * rows * cols * 0.7;
}

// Returns `count` of the items, evenly spaced, or all of them if there are no
// more than that.
std::vector<int> Spaced(std::span<const int> items, int count) {
  if (Size(items) <= count) return {items.begin(), items.end()};
  std::vector<int> chosen(count);
  for (int i = 0; i < count; ++i)
    chosen[i] = items[(items.size() - 1) * i / (count - 1)];
  return chosen;
}

class WorkingSet : public Engine {
 public:
  explicit WorkingSet(Arena& arena) : arena_(arena), problem_(arena.problem) {
    for (const int p : {0, 1}) {
      members_[p] = Spaced(All(p), kBatch);
      points_[p].resize(problem_.size(p));
      costs_[p].resize(problem_.size(p));
    }
    if (problem_.size(0) <= 2 * kBatch || problem_.size(1) <= 2 * kBatch)
      TakeAll();
  }

  void Step(Round& round) override {
    round.method = "dense-interior-point";
    if (!barrier_) Start();
    const bool stalled = !barrier_->Step() || ++steps_ >= kMaxMatrixSteps;
    std::array<double, 2> guarantees{};
    arena_.Both(problem_.size(0), [&](int p) {
      const In strategy = barrier_->strategy(p ^ first_);
      const double total = Sum(strategy);
      std::ranges::fill(points_[p], 0.0);
      for (int i = 0; i < Size(strategy); ++i)
        points_[p][members_[p][i]] = strategy[i] / total;
      problem_.Cost(1 - p, points_[p], costs_[1 - p]);
      guarantees[p] = arena_.certificate.Offer(p, points_[p], costs_[1 - p]);
    });
    for (const int p : {0, 1}) PlayerOf(round, p).iterate = points_[p];
    const double gap = guarantees[0] + guarantees[1];
    if (Size(members_[0]) == problem_.size(0) &&
        Size(members_[1]) == problem_.size(1)) {
      finished_ = stalled;
    } else if (stalled || barrier_->gap() <= kSolved * gap) {
      Advance(gap);
    }
  }

  bool finished() const override { return finished_; }

  void Transfer(Archive& archive) override {
    for (const int p : {0, 1}) {
      Vector members(members_[p].begin(), members_[p].end());
      archive.List(std::string("working.") + PlayerName(p), members);
      if (members.empty() || RangeOf(members).high >= problem_.size(p))
        Archive::Damaged("its working set is of another game");
      members_[p].assign(members.begin(), members.end());
    }
    bool started = barrier_.has_value();
    archive.Value("working.started", started);
    if (started && !barrier_) Start();
    if (started) barrier_->Transfer("working.barrier", archive);
    archive.Value("working.steps", steps_);
    archive.Value("working.failures", failures_);
    archive.Value("working.last_gap", last_gap_);
    archive.Value("working.finished", finished_);
  }

 private:
  std::vector<int> All(int p) const {
    std::vector<int> all(problem_.size(p));
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  void TakeAll() {
    finished_ = StepWork(problem_.size(0), problem_.size(1)) > kMaxStepWork;
    if (!finished_) members_ = {All(0), All(1)};
  }

  // Sets up the interior-point method on the working set. The rows of its
  // matrix belong to the player with fewer members.
  void Start() {
    first_ = Size(members_[0]) <= Size(members_[1]) ? 0 : 1;
    const std::vector<int>& rows = members_[first_];
    const std::vector<int>& cols = members_[1 - first_];
    // The memory is for the entries, a scaled copy of them, and a square matrix
    // of the shorter side.
    memory_.Set(8.0 * Size(rows) * (2 * Size(cols) + Size(rows)));
    Vector entries;
    entries.reserve(rows.size() * cols.size());
    Vector line(problem_.size(first_));
    WorkMeter meter;
    for (const int j : cols) {
      meter.Add(3 * line.size());
      Copy(problem_.linear(first_), line);
      problem_.loss().ForEachEntry(
          1 - first_, j,
          [&, weight = problem_.weight(first_)](int i, double value) {
            line[i] += weight * value;
          });
      for (const int i : rows)
        entries.push_back(line[i] - problem_.linear(1 - first_)[j]);
    }
    barrier_.emplace(Size(rows), Size(cols), std::move(entries));
    steps_ = 0;
  }

  // Returns the gap of uniform play. A working set that does no better says
  // nothing about the game.
  double UniformGap() {
    std::array<double, 2> guarantees{};
    arena_.Both(problem_.size(0), [&](int p) {
      guarantees[p] = arena_.certificate.OfferPoint(
          p, Vector(problem_.size(p), 1.0 / problem_.size(p)));
    });
    return guarantees[0] + guarantees[1];
  }

  // Moves on to the next working set, or to the whole game after kMaxFailures.
  // `gap` is the whole game's gap at the last solution.
  void Advance(double gap) {
    std::array<std::vector<int>, 2> next{NextMembers(0), NextMembers(1)};
    if (last_gap_ == kInfinity && gap >= UniformGap()) failures_ = kMaxFailures;
    if (!(gap < kProgress * last_gap_)) ++failures_;
    last_gap_ = std::min(last_gap_, gap);
    members_ = std::move(next);
    barrier_.reset();
    if (failures_ >= kMaxFailures) TakeAll();
  }

  // Returns p's next working set: the members in use, the best reply, and an
  // evenly spaced batch of the replies that beat every member. The batch is
  // spread out because in a smooth game the best replies tend to be neighbours.
  std::vector<int> NextMembers(int p) const {
    const Vector& cost = costs_[p];
    std::vector<int> next;
    double best_member = kInfinity;
    for (int i = 0; i < Size(members_[p]); ++i) {
      best_member = std::min(best_member, cost[members_[p][i]]);
      if (barrier_->strategy(p ^ first_)[i] >=
          kInUse * barrier_->slack(p ^ first_)[i])
        next.push_back(members_[p][i]);
    }
    std::vector<int> better;
    for (int e = 0; e < Size(cost); ++e) {
      if (cost[e] < best_member) better.push_back(e);
    }
    for (const int e : Spaced(better, kBatch)) next.push_back(e);
    next.push_back(
        static_cast<int>(std::ranges::min_element(cost) - cost.begin()));
    std::ranges::sort(next);
    next.erase(std::unique(next.begin(), next.end()), next.end());
    return next;
  }

  Arena& arena_;
  MemoryCharge memory_{arena_.memory};
  const Problem& problem_;
  std::array<std::vector<int>, 2> members_;
  int first_ = 0;
  std::optional<MatrixBarrier> barrier_;
  std::array<Vector, 2> points_;
  // Each player's costs against the opponent's point.
  std::array<Vector, 2> costs_;
  int steps_ = 0;
  int failures_ = 0;
  double last_gap_ = kInfinity;
  bool finished_ = false;
};

const char* WorkingSetLacks(Survey& survey) {
  return survey.BothPickOne() && survey.problem().loss().factors().empty()
             ? nullptr
             : "one item against one, and a loss that is not a product";
}

}  // namespace

Method WorkingSetMethod() {
  return {"dense-interior-point", WorkingSetLacks, MakeEngine<WorkingSet>};
}

}  // namespace saddle
