#include "core/methods/newton_system.h"

#include <cmath>

#include "core/base/abort.h"

namespace saddle {

namespace {

// An element with variance v adds at most s²·v to the identity. It is dropped
// if that is under kNegligible, with v kept between rounding and 1e-6.
constexpr double kNegligible = 1e-4;
constexpr Interval kDroppedVariance{1e-14, 1e-6};
// From this share of nonzero entries, BLAS beats products with the sparse loss.
constexpr double kDenseShare = 0.05;

}  // namespace

bool NewtonSystem::Serves(Survey& survey) {
  if (survey.size() > kMaxFractional || !survey.BothAreSmooth()) return false;
  const auto& smoothers = survey.smooth_play().smoothers;
  return smoothers[0]->NewDifferentiator() && smoothers[1]->NewDifferentiator();
}

NewtonSystem::NewtonSystem(Arena& arena)
    : arena_(arena), problem_(arena.problem) {
  for (const int p : {0, 1})
    sides_[p].differentiate =
        arena.survey.smooth_play().smoothers[p]->NewDifferentiator();
}

bool NewtonSystem::Factor(const VectorPair& scores, const VectorPair& points,
                          double s) {
  s_ = s;
  const double negligible = std::clamp(
      kNegligible / (s * s), kDroppedVariance.low, kDroppedVariance.high);
  for (const int p : {0, 1}) {
    std::vector<int>& elements = sides_[p].covariance.elements;
    elements.clear();
    for (int e = 0; e < problem_.size(p); ++e) {
      if (points[p][e] * (1 - points[p][e]) > negligible) elements.push_back(e);
    }
    if (Size(elements) > kMaxFractional) return false;
  }
  // The memory is for each side's covariance and factor, and five products of
  // them.
  memory_.Set(36 * (std::pow(Size(sides_[0].covariance.elements), 2) +
                    std::pow(Size(sides_[1].covariance.elements), 2)));
  const double work = 4.0 * Size(sides_[0].covariance.elements);
  arena_.Both(work, [&](int p) {
    Side& side = sides_[p];
    side.differentiate(scores[p], points[p], side.covariance);
    const int n = Size(side.covariance.elements);
    side.factor = SemidefiniteFactor({side.covariance.entries.data(), n, n, n},
                                     negligible, side.storage);
  });
  small_ = sides_[0].factor.cols <= sides_[1].factor.cols ? 0 : 1;
  const View<double> f = sides_[small_].factor;
  const View<double> g = sides_[1 - small_].factor;
  GatherCoupling();
  const View<double> coupled = Zeros(coupled_entries_, f.rows, g.cols);
  m_ = Zeros(m_entries_, f.cols, g.cols);
  gram_ = Zeros(gram_entries_, f.cols, f.cols);
  // Each thread takes half of M's columns, and has a Gram matrix of its own.
  const View<double> other = Zeros(second_gram_entries_, f.cols, f.cols);
  arena_.Both(work, [&](int half) {
    const int first = half * (g.cols / 2);
    const int count = half == 0 ? g.cols / 2 : g.cols - first;
    const auto mine = [&](View<double> a) {
      return a.Part(0, first, a.rows, count);
    };
    Couple(mine(g), mine(coupled));
    AddProduct(s, f, Op::kTransposed, mine(coupled), Op::kAsIs, mine(m_));
    AddGram(mine(m_), Op::kAsIs, half == 0 ? gram_ : other);
  });
  Axpy(1, second_gram_entries_, gram_entries_);
  // The extra share keeps the matrix definite when the 1 is lost in rounding.
  for (int i = 0; i < f.cols; ++i) gram_(i, i) += 1 + 1e-15 * gram_(i, i);
  return Cholesky(gram_);
}

void NewtonSystem::GatherCoupling() {
  const LinearMap& loss = problem_.loss();
  coupling_ = {};
  if (!loss.factors().empty() ||
      loss.work() < kDenseShare * problem_.size(0) * problem_.size(1))
    return;
  const std::vector<int>& rows = sides_[small_].covariance.elements;
  const std::vector<int>& cols = sides_[1 - small_].covariance.elements;
  std::vector<int> position(problem_.size(small_), -1);
  for (int i = 0; i < Size(rows); ++i) position[rows[i]] = i;
  coupling_ = Zeros(coupling_entries_, Size(rows), Size(cols));
  for (int j = 0; j < Size(cols); ++j) {
    loss.ForEachEntry(1 - small_, cols[j], [&](int e, double value) {
      if (position[e] >= 0)
        coupling_(position[e], j) = problem_.weight(small_) * value;
    });
  }
}

void NewtonSystem::Couple(View<double> columns, View<double> out) {
  if (coupling_.data != nullptr) {
    AddProduct(1, coupling_, Op::kAsIs, columns, Op::kAsIs, out);
    return;
  }
  const std::vector<int>& from = sides_[1 - small_].covariance.elements;
  const std::vector<int>& to = sides_[small_].covariance.elements;
  Vector in(problem_.size(1 - small_));
  Vector image(problem_.size(small_));
  WorkMeter meter;
  for (int j = 0; j < columns.cols; ++j) {
    for (int i = 0; i < Size(from); ++i) in[from[i]] = columns(i, j);
    problem_.Coupling(small_, in, image);
    for (int i = 0; i < Size(to); ++i) out(i, j) = image[to[i]];
    meter.Add(static_cast<size_t>(problem_.loss().work()));
  }
}

void NewtonSystem::Solve(VectorPair& b) {
  VectorPair a;
  Vector gathered;
  for (const int p : {0, 1}) {
    const Side& side = sides_[p];
    gathered.clear();
    for (const int e : side.covariance.elements) gathered.push_back(b[p][e]);
    for (int j = 0; j < side.factor.cols; ++j)
      a[p].push_back(Dot(side.factor.Column(j), gathered));
  }
  Vector& small = a[small_];
  Vector& large = a[1 - small_];
  for (int j = 0; j < m_.cols; ++j) Axpy(-large[j], m_.Column(j), small);
  const View<double> column{small.data(), m_.rows, 1, m_.rows};
  SolveLower(gram_, Op::kAsIs, column);
  SolveLower(gram_, Op::kTransposed, column);
  for (int j = 0; j < m_.cols; ++j) large[j] += Dot(m_.Column(j), small);
  for (const int p : {0, 1}) {
    const Side& side = sides_[p];
    gathered.resize(side.factor.rows);
    WeightedRowSum(side.factor.data, a[p], gathered);
    Vector change(problem_.size(p));
    for (int i = 0; i < Size(gathered); ++i)
      change[side.covariance.elements[i]] = gathered[i];
    Vector cost(problem_.size(1 - p));
    problem_.Coupling(1 - p, change, cost);
    Axpy(-s_, cost, b[1 - p]);
  }
}

}  // namespace saddle
