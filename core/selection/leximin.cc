// The row strategy whose worst item is best, then its second worst, and so on.
//
// It is a chain of LPs. Each minimises the largest loss among the free items.
// An item with a positive dual has that loss in every optimum, so it is held to
// it from then on, and the next LP goes on with the rest.
//
// The LP's variables are those of the set's description, if it has one. Else
// they are those of its relaxation, and the answer is proven if it can then be
// written as a mixture of pure strategies. Failing that, they are pure
// strategies, which are generated as in column generation.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/game/game_program.h"
#include "core/selection/selection.h"
#include "saddle/operations.h"

namespace saddle {
namespace {

// A smaller dual may be Clp's rounding. The free items' duals add up to 1.
constexpr double kLeastDual = 1e-8;
// A new pure strategy must gain this much, in the LP's units.
constexpr double kWorthGenerating = 1e-9;
// If rounding makes an LP fail, the levels that are held are loosened by this,
// then by ten times as much, and so on up to kMostLoosening.
constexpr double kFirstLoosening = 1e-10;
constexpr double kMostLoosening = 1e-6;
// A mixture proves a relaxed point if it leaves at most this of the weight.
constexpr double kUnmixed = 2e-8;

// Minimises the sum of the steps, such that for each item j
//
//   loss(x, j) <= the sum of the steps that were added while j was free.
//
// Only the last step is open. So holding items keeps the basis feasible.
class LevelProgram {
 public:
  // `levels` has each held item's loss, and infinity for a free one.
  LevelProgram(Arena& arena, const Description* description, In levels)
      : problem_(arena.problem),
        size_(arena.memory),
        scale_(Magnification(problem_)),
        described_(description != nullptr) {
    for (int j = 0; j < Size(levels); ++j) {
      const double level = levels[j] < kInfinity ? levels[j] : 0;
      program_.AddRow({-kInfinity, scale_ * (level + problem_.linear(1)[j])});
    }
    // The row player's own linear term is one variable, in every item's row.
    own_row_ = program_.AddRow({0, 0});
    std::vector<SparseRows::Entry> entries{{own_row_, -1}};
    for (int j = 0; largest_linear_ > 0 && j < own_row_; ++j)
      entries.push_back({j, 1});
    program_.AddColumn(0, {-kInfinity, kInfinity}, entries);
    if (description == nullptr) {
      program_.AddRow({1, 1});
    } else {
      AddConstraintsOf(*description, program_);
      for (int k = 0; k < description->num_variables(); ++k)
        Add(description->lift[k], description->columns[k],
            description->upper[k]);
    }
    OpenStep(levels);
  }

  int variables() const { return Size(columns_); }
  double scale() const { return scale_; }

  // A variable that adds `amounts` to x, with entries in the set's constraints.
  void Add(LinearProgram::Entries amounts, LinearProgram::Entries constraints,
           double upper) {
    std::vector<SparseRows::Entry> entries = LossesOf(amounts);
    double own = 0;
    for (const auto [e, amount] : amounts)
      own += amount * problem_.linear(0)[e];
    if (own != 0) entries.push_back({own_row_, scale_ * own});
    for (const auto [i, value] : constraints)
      entries.push_back({own_row_ + 1 + i, value});
    size_.Add(entries.size());
    columns_.push_back(program_.AddColumn(0, {0, upper}, entries));
  }

  LinearProgram::Status Solve(double budget) {
    return program_.Solve(LinearProgram::Method::kPrimal, budget);
  }

  // These three are for after an optimal solve.
  double level() const { return (held_ + program_.values()[step_]) / scale_; }
  Vector Variables() const {
    Vector found;
    for (const int column : columns_)
      found.push_back(std::max(program_.values()[column], 0.0));
    return found;
  }
  Vector Duals() const {
    Vector duals = Negated(program_.duals().first(own_row_));
    for (double& dual : duals) dual = std::max(dual, 0.0);
    return duals;
  }

  // Closes the open step, and opens one for the items that are still free.
  void NextStep(In levels) {
    const double step = program_.values()[step_];
    // Fixing the step at a rounded value can leave a later LP infeasible. But
    // variables that are yet to be generated would escape the other way.
    described_ ? program_.KeepToOptimalFace(kLeastDual)
               : program_.Fix(step_, step);
    program_.SetCost(step_, 0);
    held_ += step;
    OpenStep(levels);
  }

 private:
  void OpenStep(In levels) {
    std::vector<SparseRows::Entry> entries;
    for (int j = 0; j < Size(levels); ++j) {
      if (levels[j] == kInfinity) entries.push_back({j, -1});
    }
    size_.Add(entries.size());
    step_ = program_.AddColumn(1, {-kInfinity, kInfinity}, entries);
  }

  std::vector<SparseRows::Entry> LossesOf(LinearProgram::Entries amounts) {
    const LinearMap& loss = problem_.loss();
    std::vector<SparseRows::Entry> entries;
    if (amounts.size() == 1 && loss.factors().empty()) {
      const double factor = scale_ * problem_.weight(0) * amounts[0].value;
      loss.ForEachEntry(0, amounts[0].index, [&](int j, double value) {
        entries.push_back({j, factor * value});
      });
      return entries;
    }
    Vector x(problem_.size(0));
    for (const auto [e, amount] : amounts) x[e] = amount;
    Vector gains(problem_.size(1));
    problem_.Coupling(1, x, gains);
    for (int j = 0; j < Size(gains); ++j) {
      if (gains[j] != 0) entries.push_back({j, -scale_ * gains[j]});
    }
    return entries;
  }

  const Problem& problem_;
  ProgramSize size_;
  double scale_;
  bool described_;
  double largest_linear_ = MaxAbs(problem_.linear(0));
  LinearProgram program_;
  int own_row_;
  std::vector<int> columns_;
  int step_ = 0;
  double held_ = 0;  // The sum of the closed steps.
};

class Leximin : public Selection {
 public:
  explicit Leximin(Arena& arena)
      : arena_(arena),
        problem_(arena.problem),
        certificate_(arena.certificate),
        levels_(problem_.size(1), kInfinity) {}

  void Step(Round& round) override {
    round.method = "leximin";
    if (!program_ && TakeLexBase()) return;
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
    if (!description_) {
      if (Generate(variables, duals)) return;
    } else if (first && Sum(duals) > 0) {
      Vector point(duals.size());
      Scale(1 / Sum(duals), duals, point);
      certificate_.OfferPoint(1, point);
    }
    Vector levels = levels_;
    for (int j = 0; j < Size(duals); ++j) {
      if (levels[j] == kInfinity && duals[j] >= kLeastDual)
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

  void Transfer(Archive& archive) override {
    if (archive.loading() && !archive.Has("leximin.levels")) return;
    archive.Array("leximin.levels", levels_);
    archive.Value("leximin.generates", generates_);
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
    // The face that held the items is not saved, so its chain starts again.
    if (description_) std::ranges::fill(levels_, kInfinity);
    program_ =
        std::make_unique<LevelProgram>(arena_, description_.get(), levels_);
  }

  void Loosen() {
    if (description_) return TurnToGenerating();
    if (loosening_ > kMostLoosening)
      throw Abort{absl::InternalError(
          "the LP for leximin is too ill-conditioned. The bounds hold, but the "
          "strategy is just an equilibrium. Round the payoffs.")};
    for (double& level : levels_) level += loosening_ / program_->scale();
    loosening_ *= 10;
    program_.reset();
  }

  // Returns false if no pure strategy can improve on the LP's solution.
  bool Generate(Out weights, Vector duals) {
    const Vector x = certificate_.pool(0).Mean(weights);
    certificate_.OfferPoint(0, x, weights);
    const double total = Sum(duals);
    Scale(1 / total, duals, duals);
    Vector cost(x.size());
    problem_.Cost(0, duals, cost);
    const double needed =
        Dot(cost, x) - kWorthGenerating / program_->scale() / total;
    const double bound =
        Dot(problem_.linear(1), duals) - certificate_.OfferPoint(1, duals);
    const int known = certificate_.pool(0).size();
    for (const Vector& response : certificate_.responses_to(1)) {
      if (Dot(cost, response) < needed) certificate_.pool(0).Intern(response);
    }
    const bool grew = certificate_.pool(0).size() > known;
    if (!grew && (certificate_.exact(1) || bound >= needed)) return false;
    if (certificate_.AdaptEffort(grew)) return true;
    throw Abort{absl::ResourceExhaustedError(
        "the search for a best response is too long to prove leximin. The "
        "bounds hold. Use a smaller set.")};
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
