#include "core/game/game_program.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/abort.h"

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

// Clp's tolerances are absolute, so payoffs are multiplied by a power of two
// that makes a typical term about 1. The largest term stays under about 2^20.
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

}  // namespace

GameProgram::GameProgram(const Problem& problem, Certificate& certificate,
                         MemoryLedger& memory, bool describe)
    : problem_(problem),
      certificate_(certificate),
      memory_(memory),
      magnification_(Magnification(problem)) {
  for (const int p : {0, 1}) {
    if (describe) descriptions_[p] = problem.set(p).Describe();
  }
  AddConstraints();
  if (description(0) != nullptr) {
    for (int i = 0; i < description(0)->num_variables(); ++i)
      AddRowVariable(i, {});
  }
  if (description(0) != nullptr && description(1) != nullptr) {
    Couple();
  } else if (description(1) != nullptr) {
    for (int j = 0; j < description(1)->num_variables(); ++j)
      AddColumnVariable(j, {});
  }
  Grow();
  method_ = LinearProgram::Method::kDual;
}

const SparseRows& GameProgram::Lift(int p) const {
  return description(p) != nullptr ? description(p)->lift
                                   : certificate_.pool(p).vertices();
}

void GameProgram::Count(size_t entries) {
  CheckInterrupt();
  const double total = entries_ + static_cast<double>(entries);
  if (total > kMaxEntries) {
    throw Abort{absl::ResourceExhaustedError(
        "the LP has reached its limit of 20 million coefficients. Use the auto "
        "engine, or a larger gap.")};
  }
  memory_.Set(kBytesPerEntry * total);
  entries_ = total;
}

// The row side's constraints are the first rows, and μ the first columns.
void GameProgram::AddConstraints() {
  if (const Description* row = description(0)) {
    for (int i = 0; i < Size(row->bounds); ++i)
      program_.AddRow(
          {row->is_equation[i] ? row->bounds[i] : -kInfinity, row->bounds[i]});
  } else {
    program_.AddRow({1, 1});
  }
  const Description* column = description(1);
  if (column == nullptr) {
    program_.AddColumn(1, kFree);
    return;
  }
  for (int i = 0; i < Size(column->bounds); ++i) {
    program_.AddColumn(column->bounds[i],
                       column->is_equation[i] ? kFree : Interval{0, kInfinity});
  }
  for (const double upper : column->upper) {
    capacity_columns_.push_back(
        upper < kInfinity ? program_.AddColumn(upper, {0, kInfinity}) : -1);
  }
}

void GameProgram::AddRowVariable(int i, Entries entries) {
  const Description* row = description(0);
  if (row == nullptr) {
    entries.push_back({0, 1});
  } else {
    entries.insert(entries.end(), row->columns[i].begin(),
                   row->columns[i].end());
  }
  Count(entries.size());
  lines_[0].push_back(program_.AddColumn(
      magnification_ * Lift(0).RowDot(i, problem_.linear(0)),
      {0, row == nullptr ? kInfinity : row->upper[i]}, entries));
}

void GameProgram::AddColumnVariable(int j, Entries entries) {
  const Description* column = description(1);
  if (column == nullptr) {
    entries.push_back({0, 1});
  } else {
    entries.insert(entries.end(), column->columns[j].begin(),
                   column->columns[j].end());
    if (capacity_columns_[j] >= 0) entries.push_back({capacity_columns_[j], 1});
  }
  Count(entries.size());
  lines_[1].push_back(program_.AddRow(
      {-magnification_ * Lift(1).RowDot(j, problem_.linear(1)), kInfinity},
      entries));
}

void GameProgram::AddVertex(int p) {
  const int number = Size(lines_[p]);
  Vector vertex(problem_.size(p));
  for (const auto [e, amount] : Lift(p)[number]) vertex[e] = amount;
  Vector coupling(problem_.size(1 - p));
  problem_.Coupling(1 - p, vertex, coupling);
  Entries entries;
  for (int k = 0; k < Size(lines_[1 - p]); ++k) {
    const double value = (p == 0 ? magnification_ : -magnification_) *
                         Lift(1 - p).RowDot(k, coupling);
    if (value != 0) entries.push_back({lines_[1 - p][k], value});
  }
  p == 0 ? AddRowVariable(number, std::move(entries))
         : AddColumnVariable(number, std::move(entries));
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
      Count(expressions[k].size());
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
      Count(next[f].size() / 8);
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

bool GameProgram::Grow() {
  bool grew = false;
  for (const int p : {0, 1}) {
    while (Size(lines_[p]) < Lift(p).rows()) {
      AddVertex(p);
      // A new column leaves the basis feasible, and a new row leaves it dual
      // feasible.
      method_ = p == 0 ? LinearProgram::Method::kPrimal
                       : LinearProgram::Method::kDual;
      grew = true;
    }
  }
  return grew;
}

LinearProgram::Status GameProgram::Solve(double budget) {
  return program_.Solve(method_, budget);
}

void GameProgram::SetVariables(int p, In variables, Out solution) const {
  for (int k = 0; k < Size(variables); ++k)
    solution[lines_[p][k]] = variables[k];
}

bool GameProgram::ToPoint(int p, In variables, Vector& point) const {
  point.resize(problem_.size(p));
  description(p)->lift.WeightedSum(variables, point);
  return description(p)->Holds(variables) &&
         !(description(p)->needs_membership_test &&
           problem_.set(p).NewMembershipTest()(point));
}

Vector GameProgram::Variables(int p, In solution) const {
  Vector w(lines_[p].size());
  for (int k = 0; k < Size(w); ++k) {
    w[k] = std::clamp(solution[lines_[p][k]], 0.0,
                      description(p) != nullptr ? description(p)->upper[k] : 1);
  }
  return w;
}

}  // namespace saddle
