#include "core/methods/master.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/game/game_program.h"
#include "core/linear/matrix_game.h"

namespace saddle {
namespace {

// A whole side with more variables than this is sifted: the LP has only those
// that have been worth having. Each pass adds up to kSiftedBatch.
constexpr int kLeastSifted = 500;
constexpr int kSiftedBatch = 50;
// A variable is added if its reduced cost is below minus this, which equals
// Clp's own tolerance.
constexpr double kWorthAdding = 1e-9;

Vector Unpacked(std::span<const SparseRows::Entry> entries, int size) {
  Vector dense(size);
  for (const auto [e, amount] : entries) dense[e] = amount;
  return dense;
}

// With z the variables of player c, and a row for each vertex v of the other:
//
//   minimise  linear(c)·z + t,  such that  t >= z·Coupling(c, v) - linear·v.
//
// Column 0 is t, and c's own constraints are the first rows. The duals of the
// other rows are the opponent's weights.
class LinearMaster : public Master {
 public:
  LinearMaster(Arena& arena, int c, const Description* description)
      : problem_(arena.problem),
        certificate_(arena.certificate),
        turn_(arena.turn),
        size_(arena.memory),
        c_(c),
        description_(description),
        magnification_(Magnification(problem_)) {
    program_.AddColumn(1, {-kInfinity, kInfinity});
    if (description == nullptr) {
      first_row_ = program_.AddRow({1, 1}) + 1;
      return;
    }
    AddConstraintsOf(*description, program_);
    first_row_ = Size(description->bounds);
    column_of_.assign(description->num_variables(), -1);
    // A sifted LP starts with the variables of one vertex, which are enough to
    // meet the constraints.
    sifted_ = IsWorthSifting();
    const Vector& vertex = certificate_.response_to(1 - c);
    for (int j = 0; j < Size(column_of_); ++j) {
      if (!sifted_ || description->lift.RowDot(j, vertex) != 0) AddVariable(j);
    }
  }

  void Add(int p, int number) override {
    const auto vertex = certificate_.pool(p).vertices()[number];
    const double own =
        problem_.joint() != nullptr
            ? 0
            : magnification_ * certificate_.pool(p).vertices().RowDot(
                                   number, problem_.linear(p));
    // What the vertex makes c lose with each of the opposing variables.
    Vector losses;
    if (const JointPayoff* joint = problem_.joint()) {
      for (const int other : members_[1 - p]) {
        const auto opposing = certificate_.pool(1 - p).vertices()[other];
        losses.push_back(problem_.weight(c_) *
                         (p == 0 ? joint->Payoff(vertex, opposing)
                                 : joint->Payoff(opposing, vertex)));
      }
    } else {
      Vector coupling(problem_.size(1 - p));
      problem_.Coupling(1 - p, Unpacked(vertex, problem_.size(p)), coupling);
      for (const int other : members_[1 - p])
        losses.push_back(
            certificate_.pool(1 - p).vertices().RowDot(other, coupling));
      for (int j = 0; j < Size(column_of_); ++j)
        losses.push_back(description_->lift.RowDot(j, coupling));
      if (p == c_) Scale(-1, losses, losses);
    }
    Scale(magnification_, losses, losses);
    std::vector<SparseRows::Entry> entries{{0, 1}};
    for (int k = 0; k < Size(losses); ++k) {
      const int line = p == c_                   ? first_row_ + k
                       : description_ != nullptr ? column_of_[k]
                                                 : k + 1;
      if (line >= 0 && losses[k] != 0) entries.push_back({line, -losses[k]});
    }
    size_.Add(
        entries.size() +
        (sifted_ ? std::ranges::count_if(losses, std::identity()) / 4 : 0));
    if (sifted_) all_losses_.AddRow(losses);
    p == c_ ? program_.AddColumn(own, {0, kInfinity}, entries)
            : program_.AddRow({-own, kInfinity}, entries);
    members_[p].push_back(number);
    // A new column leaves the basis feasible, and a new row leaves it dual
    // feasible.
    if (p != c_) method_ = LinearProgram::Method::kDual;
  }

  LinearProgram::Status Solve() override {
    while (true) {
      const LinearProgram::Status status = program_.Solve(method_, turn_);
      if (status != LinearProgram::Status::kOptimal) return status;
      // After sifting, the dual method is up to five times as quick.
      if (!sifted_) method_ = LinearProgram::Method::kPrimal;
      if (!sifted_ || !Sift()) return status;
    }
  }

  Vector Solution(int p) const override {
    const In found = p == c_ ? program_.values().subspan(1)
                             : program_.duals().subspan(first_row_);
    Vector solution(found.begin(), found.end());
    if (p == c_ && description_ != nullptr) {
      solution.clear();
      for (int j = 0; j < Size(column_of_); ++j)
        solution.push_back(
            column_of_[j] < 0
                ? 0
                : std::min(found[column_of_[j] - 1], description_->upper[j]));
    }
    for (double& value : solution) value = std::max(value, 0.0);
    return solution;
  }

 private:
  // Whether the variables are just the elements, with few constraints.
  bool IsWorthSifting() const {
    const int n = description_->num_variables();
    bool plain = n == problem_.size(c_);
    for (int j = 0; plain && j < n; ++j)
      plain = description_->lift[j].size() == 1 &&
              description_->lift[j][0].value == 1;
    return plain && n > std::max(kLeastSifted, 10 * first_row_);
  }

  double CostOf(int j) const {
    return magnification_ * description_->lift.RowDot(j, problem_.linear(c_));
  }

  void AddVariable(int j) {
    std::vector<SparseRows::Entry> entries(description_->columns[j].begin(),
                                           description_->columns[j].end());
    for (int i = 0; i < all_losses_.rows(); ++i) {
      const auto found = std::ranges::lower_bound(all_losses_[i], j, {},
                                                  &SparseRows::Entry::index);
      if (found != all_losses_[i].end() && found->index == j)
        entries.push_back({first_row_ + i, -found->value});
    }
    size_.Add(entries.size());
    column_of_[j] =
        program_.AddColumn(CostOf(j), {0, description_->upper[j]}, entries);
  }

  // Adds the variables with the lowest reduced costs. Returns whether any was
  // worth adding.
  bool Sift() {
    const In duals = program_.duals();
    Vector losses(column_of_.size());
    all_losses_.WeightedSum(duals.subspan(first_row_), losses);
    CountWork(10.0 * Size(losses));
    std::vector<std::pair<double, int>> wanted;
    for (int j = 0; j < Size(losses); ++j) {
      const double reduced =
          CostOf(j) + losses[j] - description_->columns.RowDot(j, duals);
      if (column_of_[j] < 0 && reduced < -kWorthAdding)
        wanted.emplace_back(reduced, j);
    }
    const int count = std::min(Size(wanted), kSiftedBatch);
    std::ranges::partial_sort(wanted, wanted.begin() + count);
    for (int i = 0; i < count; ++i) AddVariable(wanted[i].second);
    return count > 0;
  }

  const Problem& problem_;
  Certificate& certificate_;
  const double& turn_;
  ProgramSize size_;
  int c_;
  const Description* description_;
  double magnification_;
  LinearProgram program_;
  LinearProgram::Method method_ = LinearProgram::Method::kDual;
  int first_row_;
  std::array<std::vector<int>, 2> members_;
  // The LP's column for each variable of the description, or -1 if it has none.
  std::vector<int> column_of_;
  bool sifted_ = false;
  SparseRows all_losses_;  // If sifted: each row's entries for every variable.
};

class PreciseMaster : public Master {
 public:
  PreciseMaster(Arena& arena, double margin)
      : problem_(arena.problem),
        certificate_(arena.certificate),
        margin_(margin) {}

  void Add(int p, int number) override { members_[p].push_back(number); }

  LinearProgram::Status Solve() override {
    const size_t rows = members_[0].size();
    const size_t columns = members_[1].size();
    std::array losses{std::vector(rows, Vector(columns)),
                      std::vector(columns, Vector(rows))};
    Vector cost(problem_.size(0));
    Vector size(problem_.size(0));
    for (size_t j = 0; j < columns; ++j) {
      const Vector v = Unpacked(certificate_.pool(1).vertices()[members_[1][j]],
                                problem_.size(1));
      problem_.Cost(0, v, cost);
      problem_.loss().ApplyAbsolute(1, v, size);
      const double own = Dot(problem_.linear(1), v);
      for (size_t i = 0; i < rows; ++i) {
        double loss = -own;
        double terms = std::abs(own);
        for (const auto [e, amount] :
             certificate_.pool(0).vertices()[members_[0][i]]) {
          loss += amount * cost[e];
          terms += std::abs(amount) * (size[e] / problem_.unit() +
                                       std::abs(problem_.linear(0)[e]));
        }
        losses[0][i][j] = loss + margin_ * terms;
        losses[1][j][i] = -loss + margin_ * terms;
      }
    }
    for (const int p : {0, 1})
      solutions_[p] = SolveMatrixGamePrecisely(losses[p]);
    return LinearProgram::Status::kOptimal;
  }

  Vector Solution(int p) const override { return solutions_[p]; }

 private:
  const Problem& problem_;
  Certificate& certificate_;
  double margin_;
  std::array<std::vector<int>, 2> members_;
  std::array<Vector, 2> solutions_;
};

}  // namespace

std::unique_ptr<Master> NewLinearMaster(Arena& arena, int whole,
                                        const Description* description) {
  return std::make_unique<LinearMaster>(arena, whole, description);
}

std::unique_ptr<Master> NewPreciseMaster(Arena& arena, double margin) {
  return std::make_unique<PreciseMaster>(arena, margin);
}

}  // namespace saddle
