#include "core/game/game_program.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"
#include "core/rounding/mixtures.h"

namespace saddle {
namespace {

constexpr Interval kFree{-kInfinity, kInfinity};

// Sums multiples of sparse vectors.
class Accumulator {
 public:
  void Add(double factor, std::span<const SparseRows::Entry> entries) {
    for (const auto [index, value] : entries) {
      if (index >= Size(position_)) position_.resize(index + 1, -1);
      if (position_[index] < 0) {
        position_[index] = Size(sum_);
        sum_.push_back({index, 0});
      }
      sum_[position_[index]].value += factor * value;
    }
  }

  std::vector<SparseRows::Entry> Take() {
    for (const auto [index, value] : sum_) position_[index] = -1;
    std::erase_if(sum_, [](const auto& entry) { return entry.value == 0; });
    return std::exchange(sum_, {});
  }

 private:
  std::vector<int> position_;
  std::vector<SparseRows::Entry> sum_;
};

// Clp keeps the matrix by rows and by columns, a scaled copy, and a basis.
constexpr double kBytesPerEntry = 90;
constexpr double kMaxLpEntries = 2e7;
// The work of finding an entry and giving it to Clp.
constexpr double kEntryWork = 40;
// An LP solution with at most this many fractional elements is rewritten as a
// mixture of vertices, which is feasible to rounding and not merely to Clp's
// tolerance.
constexpr int kMostFractionalToDecompose = 60;

}  // namespace

// The factor is a power of two that makes a typical term about 1, while the
// largest term stays under about 2^20.
double Magnification(const Problem& problem) {
  double largest = problem.max_entry() * problem.amounts();
  for (const int p : {0, 1}) {
    largest = std::max(largest, MaxAbs(problem.linear(p)) *
                                    problem.set(p).traits().LargestAmount());
  }
  if (!(largest > 1e-250)) return 1;
  const double median = problem.median_entry() * problem.amounts();
  const double typical = median > 0 ? median : largest;
  return std::ldexp(1, -std::ilogb(std::max(typical, 0x1p-20 * largest)));
}

void AddConstraintsOf(const Description& description, LinearProgram& program) {
  for (int i = 0; i < Size(description.bounds); ++i) {
    const double bound = description.bounds[i];
    program.AddRow({description.is_equation[i] ? bound : -kInfinity, bound});
  }
}

bool OfferVariables(const Problem& problem, Certificate& certificate, int p,
                    const Description& description, In variables,
                    Vector& point) {
  const StrategySet& set = problem.set(p);
  VertexPool& pool = certificate.pool(p);
  const bool in_set = ToPoint(set, description, variables, point);
  Vector weights;
  if (description.to_mixture) {
    weights = description.to_mixture(variables, pool);
  } else if (Size(FractionalElements(set, point)) <=
             kMostFractionalToDecompose) {
    weights = DecomposeInto(set, point, pool);
  } else {
    if (in_set) certificate.OfferPoint(p, point);
    return in_set;
  }
  if (!(Sum(weights) > 0)) return false;
  point = pool.Mean(weights);
  certificate.OfferPoint(p, point, weights);
  return true;
}

void ProgramSize::Add(size_t entries) {
  CheckInterrupt();
  const double total = entries_ + static_cast<double>(entries);
  if (total > kMaxLpEntries) {
    throw Abort{absl::ResourceExhaustedError(
        "the LP has reached its limit of 20 million coefficients. Use the auto "
        "engine, or a larger gap.")};
  }
  memory_.Set(kBytesPerEntry * total);
  CountWork(kEntryWork * (total - entries_));
  entries_ = total;
}

GameDescriptions::GameDescriptions(const Problem& problem)
    : sides{GrowingDescription(problem.set(0),
                               std::move(*problem.set(0).Describe())),
            GrowingDescription(problem.set(1),
                               std::move(*problem.set(1).Describe()))} {}

void GameDescriptions::Grow() {
  for (GrowingDescription& side : sides) side.Grow();
}

void GameDescriptions::Transfer(const std::string& name, Archive& archive) {
  for (const int p : {0, 1})
    sides[p].Transfer(name + "." + PlayerName(p), archive);
}

// The row side's constraints are the first rows, and μ the first columns.
GameProgram::GameProgram(const Problem& problem,
                         const GameDescriptions& descriptions,
                         MemoryLedger& memory)
    : problem_(problem),
      size_(memory),
      descriptions_(descriptions),
      magnification_(Magnification(problem)) {
  const Description& row = description(0);
  const Description& column = description(1);
  AddConstraintsOf(row, program_);
  for (int i = 0; i < Size(column.bounds); ++i) {
    program_.AddColumn(column.bounds[i],
                       column.is_equation[i] ? kFree : Interval{0, kInfinity});
  }
  for (const double upper : column.upper) {
    capacity_columns_.push_back(
        upper < kInfinity ? program_.AddColumn(upper, {0, kInfinity}) : -1);
  }
  for (int i = 0; i < row.num_variables(); ++i) {
    size_.Add(row.columns[i].size());
    lines_[0].push_back(program_.AddColumn(
        magnification_ * row.lift.RowDot(i, problem.linear(0)),
        {0, row.upper[i]}, row.columns[i]));
  }
  Couple();
}

void GameProgram::AddColumnVariable(int j, Entries entries) {
  const auto own = description(1).columns[j];
  entries.insert(entries.end(), own.begin(), own.end());
  if (capacity_columns_[j] >= 0) entries.push_back({capacity_columns_[j], 1});
  size_.Add(entries.size());
  lines_[1].push_back(program_.AddRow(
      {-magnification_ * Lift(1).RowDot(j, problem_.linear(1)), kInfinity},
      entries));
}

// Carries the row variables through the row's lift, the factors of the loss and
// the column's lift, as one linear expression for each coordinate on the way.
// An expression that is long and used often gets a variable of its own.
void GameProgram::Couple() {
  std::vector<Entries> expressions(problem_.size(0));
  for (int i = 0; i < Lift(0).rows(); ++i) {
    for (const auto [e, amount] : Lift(0)[i])
      expressions[e].push_back({lines_[0][i], amount});
  }
  const auto name_the_shared = [&](const std::vector<int>& uses) {
    std::vector<std::pair<int, int>> named;
    for (int k = 0; k < Size(uses); ++k) {
      if (uses[k] > 2 && expressions[k].size() > 2)
        named.emplace_back(k, program_.AddColumn(0, kFree));
    }
    for (const auto& [k, variable] : named) {
      expressions[k].push_back({variable, -1});
      size_.Add(expressions[k].size());
      program_.AddRow({0, 0}, std::exchange(expressions[k], {{variable, 1}}));
    }
  };
  const LinearMap& loss = problem_.loss();
  Accumulator sum;
  for (const LinearMap& factor : loss.factors().empty()
                                     ? std::span(&loss, 1)
                                     : std::span(loss.factors())) {
    std::vector<int> uses(factor.size(0));
    for (int k = 0; k < Size(uses); ++k)
      factor.ForEachEntry(0, k, [&](int, double) { ++uses[k]; });
    name_the_shared(uses);
    std::vector<Entries> next(factor.size(1));
    for (int f = 0; f < Size(next); ++f) {
      factor.ForEachEntry(
          1, f, [&](int k, double value) { sum.Add(value, expressions[k]); });
      next[f] = sum.Take();
      size_.Add(next[f].size() / 8);
    }
    expressions = std::move(next);
  }
  for (Entries& expression : expressions) {
    for (auto& entry : expression)
      entry.value *= magnification_ * problem_.weight(1);
  }
  std::vector<int> uses(problem_.size(1));
  for (int j = 0; j < Lift(1).rows(); ++j) {
    for (const auto [f, amount] : Lift(1)[j]) ++uses[f];
  }
  name_the_shared(uses);
  for (int j = 0; j < Lift(1).rows(); ++j) {
    for (const auto [f, amount] : Lift(1)[j]) sum.Add(amount, expressions[f]);
    AddColumnVariable(j, sum.Take());
  }
}

void GameProgram::SetVariables(int p, In variables, Out solution) const {
  for (int k = 0; k < Size(variables); ++k)
    solution[lines_[p][k]] = variables[k];
}

Vector GameProgram::Variables(int p, In solution) const {
  Vector w(lines_[p].size());
  for (int k = 0; k < Size(w); ++k) {
    w[k] = std::clamp(solution[lines_[p][k]], 0.0, description(p).upper[k]);
  }
  return w;
}

}  // namespace saddle
