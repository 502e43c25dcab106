#include "core/selection/level_program.h"

#include <algorithm>

namespace saddle {

LevelProgram::LevelProgram(Arena& arena, const Description* description,
                           In levels)
    : problem_(arena.problem),
      size_(arena.memory),
      scale_(Magnification(problem_)),
      described_(description != nullptr) {
  for (int j = 0; j < Size(levels); ++j) {
    const bool free = levels[j] == kInfinity;
    const double level = free ? 0 : levels[j];
    program_.AddRow({-kInfinity, scale_ * (level + problem_.linear(1)[j])});
    last_step_.push_back(free ? kInfinity : 0);
  }
  // The row player's own linear term is one variable, in every item's row.
  own_row_ = program_.AddRow({0, 0});
  std::vector<SparseRows::Entry> entries{{own_row_, -1}};
  if (MaxAbs(problem_.linear(0)) > 0) {
    for (int j = 0; j < own_row_; ++j) entries.push_back({j, 1});
  }
  program_.AddColumn(0, {-kInfinity, kInfinity}, entries);
  if (description == nullptr) {
    program_.AddRow({1, 1});
  } else {
    AddConstraintsOf(*description, program_);
    for (int k = 0; k < description->num_variables(); ++k)
      Add(description->lift[k], description->columns[k], description->upper[k]);
  }
  OpenStep();
}

void LevelProgram::Add(LinearProgram::Entries amounts,
                       LinearProgram::Entries constraints, double upper) {
  std::vector<SparseRows::Entry> entries = LossesOf(amounts);
  double own = 0;
  for (const auto [e, amount] : amounts) own += amount * problem_.linear(0)[e];
  if (own != 0) entries.push_back({own_row_, scale_ * own});
  for (const auto [i, value] : constraints)
    entries.push_back({own_row_ + 1 + i, value});
  size_.Add(entries.size());
  columns_.push_back(program_.AddColumn(0, {0, upper}, entries));
}

Vector LevelProgram::Variables() const {
  Vector found;
  for (const int column : columns_)
    found.push_back(std::max(program_.values()[column], 0.0));
  return found;
}

Vector LevelProgram::Duals() const {
  Vector duals = Negated(program_.duals().first(own_row_));
  for (double& dual : duals) dual = std::max(dual, 0.0);
  return duals;
}

void LevelProgram::NextStep(In levels) {
  const double step = program_.values()[step_];
  // Fixing the step at a rounded value can leave a later LP infeasible, so with
  // a description the LP is kept to its optimal face instead. That would not
  // bind variables that are generated later, so without one the step is fixed.
  described_ ? program_.KeepToOptimalFace(kLeastDual)
             : program_.Fix(step_, step);
  held_ += step;
  for (int j = 0; j < Size(levels); ++j) {
    if (levels[j] < kInfinity)
      last_step_[j] = std::min<double>(last_step_[j], steps_);
  }
  OpenStep();
}

void LevelProgram::Transfer(Archive& archive) {
  int steps = steps_;
  archive.Value("leximin.steps", steps);
  archive.Value("leximin.held", held_);
  archive.Array("leximin.last_step", last_step_);
  if (steps > Size(last_step_)) Archive::Damaged("leximin has too many steps");
  while (steps_ < steps) OpenStep();
  Vector bounds = program_.Bounds();
  Vector basis = program_.Basis();
  archive.List("leximin.bounds", bounds);
  archive.List("leximin.basis", basis);
  if (!archive.loading()) return;
  program_.SetBounds(bounds);
  program_.SetBasis(basis);
}

void LevelProgram::OpenStep() {
  std::vector<SparseRows::Entry> entries;
  for (int j = 0; j < Size(last_step_); ++j) {
    if (last_step_[j] > steps_) entries.push_back({j, -1});
  }
  size_.Add(entries.size());
  if (steps_++ > 0) program_.SetCost(step_, 0);
  step_ = program_.AddColumn(1, {-kInfinity, kInfinity}, entries);
}

std::vector<SparseRows::Entry> LevelProgram::LossesOf(
    LinearProgram::Entries amounts) {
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

}  // namespace saddle
