// The row strategy whose worst item is best, then its second worst, and so on.
//
// It is a chain of LPs. Each minimises the largest loss among the free items.
// An item with a positive dual has that loss in every optimum, so it is held to
// it from then on, and the next LP goes on with the rest.
//
// The LP's variables are those of the set's description, if it has one. Else
// they are those of its relaxation, and the answer is proven if it can then be
// written as a mixture of pure strategies. Failing that, they are pure
// strategies, which are generated as in column generation. Where Clp's
// precision is not enough, that chain is run with 62 digits.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/matrix_leximin.h"
#include "core/selection/level_program.h"
#include "core/selection/selection.h"
#include "saddle/operations.h"

namespace saddle {
namespace {

// A new pure strategy must gain this much, in the LP's units.
constexpr double kWorthGenerating = 1e-9;
// If rounding makes an LP fail, the levels that are held are loosened by this,
// then by ten times as much, and so on up to kMostLoosening.
constexpr double kFirstLoosening = 1e-10;
constexpr double kMostLoosening = 1e-6;
// A point of the relaxation counts as a mixture of pure strategies if those
// account for all but this share of its weight.
constexpr double kUnmixed = 2e-8;
// Clp may get a later level wrong unnoticed if the largest loss is more than
// kWidestForClp times the least. Such a game is solved with 62 digits from the
// start, if it has at most kFewItems items.
constexpr double kWidestForClp = 1e5;
constexpr int kFewItems = 12;
// With more plans times items than kMostPreciseCells, an LP of 62 digits takes
// seconds. kMostPreciseLosses limits the elements times the items.
constexpr double kMostPreciseCells = 2e4;
constexpr double kMostPreciseLosses = 1e6;

bool IsTooWideForClp(const Problem& problem) {
  Interval sizes{kInfinity, 0};
  const auto add = [&](double term) {
    if (term != 0)
      sizes = {std::min(sizes.low, std::abs(term)),
               std::max(sizes.high, std::abs(term))};
  };
  add(problem.least_entry());
  add(problem.max_entry());
  for (const int p : {0, 1}) std::ranges::for_each(problem.linear(p), add);
  return sizes.high > kWidestForClp * sizes.low;
}

class Leximin : public Selection {
 public:
  explicit Leximin(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        levels_(problem_.size(1), kInfinity),
        precise_(problem_.size(1) <= kFewItems &&
                 problem_.size(0) <= kFewItems * kFewItems &&
                 IsTooWideForClp(problem_)) {}

  void Step(Round& round) override {
    round.method = "leximin";
    if (!program_ && TakeLexBase()) return;
    if (precise_) return SolvePrecisely();
    if (!program_) Start();
    const SparseRows& pool = certificate_.pool(0).vertices();
    const std::array<SparseRows::Entry, 1> in_mixture{{{0, 1}}};
    while (!description_ && program_->variables() < pool.rows())
      program_->Add(pool[program_->variables()], in_mixture, kInfinity);
    const LinearProgram::Status status = program_->Solve(arena_.turn);
    if (status == LinearProgram::Status::kUnfinished) return;
    if (status != LinearProgram::Status::kOptimal) return Loosen();

    Vector variables = program_->Variables();
    Vector duals = program_->Duals();
    const bool first = RangeOf(levels_).low == kInfinity;
    if (Sum(duals) == 0 || (!description_ && Sum(variables) == 0))
      return Loosen();
    if (!description_) {
      const double worth = kWorthGenerating / program_->scale();
      if (Generate(variables, duals, worth, certificate_.pool(0))) return;
    } else if (first) {
      Vector point(duals.size());
      Scale(1 / Sum(duals), duals, point);
      certificate_.OfferPoint(1, point);
    }
    Vector levels = levels_;
    for (int j = 0; j < Size(duals); ++j) {
      if (levels[j] == kInfinity && duals[j] >= LevelProgram::kLeastDual)
        levels[j] = program_->level();
    }
    if (levels == levels_) return Loosen();
    if (RangeOf(levels).high < kInfinity) return Finish(variables);
    // An interruption in the next step must find an LP that fits the levels.
    std::unique_ptr<LevelProgram> program = std::move(program_);
    program->NextStep(levels);
    program_ = std::move(program);
    levels_ = std::move(levels);
  }

  bool finished() const override { return chosen[0].has_value(); }

  bool Recover(std::array<bool, 2> /*withdrawn*/) override {
    if (std::exchange(precise_, true)) return false;
    chosen = {};
    program_.reset();
    return true;
  }

  void Transfer(Archive& archive) override {
    if (archive.loading() && !archive.Has("leximin.levels")) return;
    archive.Value("leximin.generates", generates_);
    archive.OptionalValue("leximin.precise", precise_);
    archive.OptionalValue("leximin.loosening", loosening_);
    const bool has_program = archive.loading() ? archive.Has("leximin.steps")
                                               : program_ && description_;
    if (has_program && archive.loading()) Start();
    if (has_program) program_->Transfer(archive);
    archive.Array("leximin.levels", levels_);
  }

 private:
  // On a polymatroid with a diagonal loss of one sign, the answer is the
  // paper's lexicographically optimal base.
  bool TakeLexBase() {
    const Vector* diagonal = problem_.loss().diagonal();
    if (diagonal == nullptr || problem_.set(0).polymatroid() == nullptr ||
        MaxAbs(problem_.linear(0)) + MaxAbs(problem_.linear(1)) > 0)
      return false;
    const auto [low, high] = RangeOf(*diagonal);
    if (low <= 0 && high >= 0) return false;
    Vector weights;
    for (const double entry : *diagonal)
      weights.push_back(problem_.unit() / std::abs(entry));
    absl::StatusOr<Vector> base = LexBase(problem_.shared_set(0), weights);
    if (absl::IsInvalidArgument(base.status())) return false;
    if (!base.ok()) throw Abort{base.status(), /*interruption=*/true};
    Choose(*std::move(base), {});
    return true;
  }

  void Start() {
    const StrategySet& set = problem_.set(0);
    description_ = generates_ ? nullptr : set.Describe();
    if (!description_ && !generates_) description_ = set.Relax();
    // With a description, items are held by keeping the LP to its optimal face.
    // A new LP has lost that, so every item is free again.
    if (description_) std::ranges::fill(levels_, kInfinity);
    program_ =
        std::make_unique<LevelProgram>(arena_, description_.get(), levels_);
  }

  // Recovers from an LP that failed. It gives up the description if there is
  // one, and otherwise relaxes the levels that are held.
  void Loosen() {
    if (description_) return TurnToGenerating();
    precise_ = loosening_ > kMostLoosening;
    for (double& level : levels_) level += loosening_ / program_->scale();
    loosening_ *= 10;
    program_.reset();
  }

  // Adds to `plans` the pure strategies that improve on their mixture by
  // `worth`. Returns false if it is proven that there is none.
  bool Generate(Out weights, Vector duals, double worth, VertexPool& plans) {
    const Vector x = plans.Mean(weights);
    certificate_.OfferPoint(0, x, OverPool(plans, weights));
    const double total = Sum(duals);
    Scale(1 / total, duals, duals);
    Vector cost(x.size());
    problem_.Cost(0, duals, cost);
    const double needed = Dot(cost, x) - worth / total;
    const double bound =
        Dot(problem_.linear(1), duals) - certificate_.OfferPoint(1, duals);
    const int known = plans.size();
    for (const Vector& response : certificate_.responses_to(1)) {
      if (Dot(cost, response) < needed) plans.Intern(response);
    }
    const bool grew = plans.size() > known;
    if (!grew && (certificate_.exact(1) || bound >= needed)) return false;
    if (certificate_.AdaptEffort(grew)) return true;
    throw Abort{absl::ResourceExhaustedError(
        "the search for a best response is too long to prove leximin. The "
        "bounds hold. Use a smaller set.")};
  }

  // Converts `weights` over `plans` to weights over the certificate's pool.
  Vector OverPool(const VertexPool& plans, In weights) {
    VertexPool& pool = certificate_.pool(0);
    if (&plans == &pool) return {weights.begin(), weights.end()};
    Vector pooled;
    for (int i = 0; i < Size(weights); ++i) {
      if (weights[i] == 0) continue;
      const int number = pool.Intern(plans.vertices()[i]);
      pooled.resize(pool.size());
      pooled[number] = weights[i];
    }
    return pooled;
  }

  // Solves the whole chain with 62 digits, in one round. It starts from one
  // plan, since few can be afforded. Doubles cannot tell if a best response
  // helps, so each one is added.
  void SolvePrecisely() {
    const int n = problem_.size(0);
    const double items = problem_.size(1);
    const auto check_size = [](bool is_affordable) {
      if (is_affordable) return;
      throw Abort{absl::ResourceExhaustedError(
          "the payoffs differ too much in size for leximin on a game this "
          "large. The bounds hold, but the strategy is just an equilibrium. "
          "Round the payoffs, or cap the largest.")};
    };
    check_size(n * items <= kMostPreciseLosses);
    std::vector<Vector> losses;
    for (int e = 0; e < n; ++e) {
      CheckInterrupt();
      Vector element(n);
      element[e] = -1;
      Vector& row = losses.emplace_back(problem_.size(1));
      problem_.Coupling(1, element, row);
      for (double& loss : row) loss += problem_.linear(0)[e];
    }
    VertexPool plans(n);
    certificate_.Evaluate(1, certificate_.best(1));
    plans.Intern(certificate_.response_to(1));
    Vector weights = LeximinPrecisely(
        plans.vertices(), losses, Negated(problem_.linear(1)),
        [&](In found, In duals) {
          check_size(plans.size() * items <= kMostPreciseCells);
          Vector shares(found.begin(), found.end());
          while (Sum(duals) > 0 && plans.size() == Size(shares) &&
                 Generate(shares, {duals.begin(), duals.end()}, -kInfinity,
                          plans)) {
          }
        });
    const Vector point = plans.Mean(weights);
    Choose(point, OverPool(plans, weights));
  }

  void Finish(Vector& variables) {
    VertexPool& pool = certificate_.pool(0);
    if (!description_) {
      const Vector point = pool.Mean(variables);
      return Choose(point, variables);
    }
    Vector point;
    if (!description_->to_mixture) {
      if (ToPoint(problem_.set(0), *description_, variables, point))
        return Choose(point, {});
    } else if (Vector weights = description_->to_mixture(variables, pool);
               Sum(weights) > 0) {
      const bool whole =
          !problem_.set(0).traits().costly || Sum(weights) >= 1 - kUnmixed;
      point = pool.Mean(weights);
      if (whole) return Choose(point, weights);
      certificate_.OfferPoint(0, point, weights);
    }
    TurnToGenerating();
  }

  void TurnToGenerating() {
    generates_ = true;
    std::ranges::fill(levels_, kInfinity);
    program_.reset();
  }

  void Choose(const Vector& point, const Vector& weights) {
    const double guarantee = certificate_.OfferPoint(0, point, weights);
    chosen[0] = {point, weights, guarantee};
  }

  Arena& arena_;
  const Problem& problem_;
  Certificate& certificate_;
  Vector levels_;
  bool precise_;
  bool generates_ = false;  // Whether a description has been tried in vain.
  double loosening_ = kFirstLoosening;
  std::unique_ptr<Description> description_;
  std::unique_ptr<LevelProgram> program_;
};

}  // namespace

std::unique_ptr<Selection> NewLeximin(Arena& arena) {
  return std::make_unique<Leximin>(arena);
}

}  // namespace saddle
