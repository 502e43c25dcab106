#include "core/linear/cbc_search.h"

#include <algorithm>
#include <cmath>
#include <coin/CbcEventHandler.hpp>
#include <coin/CbcHeuristic.hpp>
#include <coin/CbcModel.hpp>
#include <coin/CbcStrategy.hpp>
#include <coin/CbcTree.hpp>
#include <coin/ClpEventHandler.hpp>
#include <coin/CoinError.hpp>
#include <coin/OsiClpSolverInterface.hpp>
#include <utility>

#include "core/base/abort.h"
#include "core/linear/blas.h"
#include "core/linear/swap_search.h"
#include "saddle/interrupt.h"

namespace saddle {
namespace {

// Cbc's tolerances are absolute. The largest cost is scaled to about 2^20, and
// a branch is pruned unless it promises kLeastPromise. So costs are told apart
// to about 1e-13 of the largest.
constexpr int kCostExponent = 20;
constexpr double kLeastPromise = 1e-7;
constexpr double kIntegerTolerance = 1e-9;
// Cutting planes treble the time of an easy program, so they are used only when
// the effort is at least this.
constexpr double kLeastForCuts = 2e8;
// With less effort than this, Cbc gets through a few dozen nodes. Swaps find
// better vectors in a fraction of that time, so they run in its place.
constexpr double kLeastForBranching = 4e6;
// After a search by Cbc that was cut short, swaps get at most this much work.
constexpr double kMostForSwaps = 2e8;
// The work of starting a search, and of one node. Both were fitted to knapsacks
// and covers of 80 to 2,000 elements.
constexpr double kSetUpWork = 3e5;
constexpr double kNodeWork = 3e4;
// A search stops when the nodes that wait take this much memory.
constexpr double kTreeBytes = 64e6;
// Besides its best vector, a search gives up to this many that it met earlier.
constexpr int kMostSaved = 8;
// Cbc's strong branching fails an assertion on a program with at most two rows
// and two columns, so empty rows are added up to this many.
constexpr int kLeastRows = 3;
// Cbc keeps some of its bounds as ints.
constexpr double kLargestInteger = 1e9;
// A cost under this share of the largest is near Cbc's tolerances.
constexpr double kFaintCost = 1e-9;
// A bound within this share of the best cost is as good as rounding allows.
constexpr double kNegligibleGap = 1e-12;
// How often a search is repeated without a vector that failed the check.
constexpr int kMostRejected = 30;

double NodeBytes(const IntegerProgram& program) {
  return 800 + 0.5 * (program.size() + Size(program.limits));
}

// The work budget that Cbc's and Clp's event handlers share. An exception must
// not pass through either library, so on an interruption the handlers stop it
// and keep the status here.
struct Allowance {
  void Spend(double work) {
    CountWork(work);
    left -= work;
    interruption.Update(InterruptScope::Poll());
  }

  double left;
  double pivot_work;
  double most_nodes;
  absl::Status interruption;
};

class PivotWatch : public ClpEventHandler {
 public:
  explicit PivotWatch(Allowance& allowance) : allowance_(&allowance) {}

  int event(Event which) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (which != endOfIteration) return kGoOn;
    allowance_->Spend(allowance_->pivot_work);
    return allowance_->interruption.ok() ? kGoOn : kStop;
  }
  ClpEventHandler* clone() const override { return new PivotWatch(*this); }

 private:
  Allowance* allowance_;
};

class NodeWatch : public CbcEventHandler {
 public:
  explicit NodeWatch(Allowance& allowance) : allowance_(&allowance) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (which != node) return noAction;
    allowance_->Spend(kNodeWork + 5 * allowance_->pivot_work);
    const bool goes_on = allowance_->interruption.ok() &&
                         allowance_->left > 0 &&
                         model_->tree()->size() < allowance_->most_nodes;
    return goes_on ? noAction : stop;
  }
  CbcEventHandler* clone() const override { return new NodeWatch(*this); }

 private:
  Allowance* allowance_;
};

// Returns the power of two by which row i is multiplied for Clp, which brings
// its largest entry to about 1.
double ScaleOfRow(const IntegerProgram& program, int i) {
  double largest = 1e-300;
  for (const auto [j, value] : program.rows[i])
    largest = std::max(largest, std::abs(value));
  return std::ldexp(1, -std::ilogb(largest));
}

// Loads the program and the costs into `solver`. Clp and Cbc assert things of
// their input, and a failure there would end the process. So this asserts them
// first, which ends only the call.
void Load(const IntegerProgram& program, In cost,
          OsiClpSolverInterface& solver) {
  std::vector<int> starts{0};
  std::vector<int> indices;
  Vector values;
  std::array<Vector, 2> limits;
  for (int i = 0; i < program.rows.rows(); ++i) {
    for (const auto [j, value] : program.rows[i])
      SADDLE_ASSERT(std::isfinite(value) && j >= 0 && j < program.size());
    SADDLE_ASSERT(program.limits[i].low < kInfinity &&
                  program.limits[i].high > -kInfinity);
    const double scale = ScaleOfRow(program, i);
    for (const auto [j, value] : program.rows[i]) {
      indices.push_back(j);
      values.push_back(scale * value);
    }
    starts.push_back(Size(indices));
    // No row's sum comes near these, and Clp refuses larger finite ones.
    const auto finite = [&](double limit) {
      return std::isinf(limit) ? std::copysign(COIN_DBL_MAX, limit)
                               : std::clamp(scale * limit, -1e18, 1e18);
    };
    limits[0].push_back(finite(program.limits[i].low));
    limits[1].push_back(finite(program.limits[i].high));
  }
  while (Size(limits[0]) < kLeastRows) {
    starts.push_back(Size(indices));
    limits[0].push_back(-COIN_DBL_MAX);
    limits[1].push_back(COIN_DBL_MAX);
  }
  std::array<Vector, 2> box;
  for (const auto [low, high] : program.box) {
    SADDLE_ASSERT(-kLargestInteger <= low && low <= high &&
                  high <= kLargestInteger);
    box[0].push_back(low);
    box[1].push_back(high);
  }
  const CoinPackedMatrix matrix(false, program.size(), Size(limits[0]),
                                Size(indices), values.data(), indices.data(),
                                starts.data(), nullptr);
  solver.loadProblem(matrix, box[0].data(), box[1].data(), cost.data(),
                     limits[0].data(), limits[1].data());
  for (int j = 0; j < program.size(); ++j) solver.setInteger(j);
  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  solver.setDblParam(OsiPrimalTolerance, kIntegerTolerance);
  // By default Clp takes over SIGINT for the whole process.
  ClpSolve options;
  options.setSpecialOption(2, 1);
  options.setSolveType(ClpSolve::useDual);
  options.setPresolveType(ClpSolve::presolveOff);
  solver.setSolveOptions(options);
}

// Returns the solutions that a local search finds near the optimum of the LP
// relaxation, which `solver` has solved.
std::vector<Vector> SwapsFrom(const OsiClpSolverInterface& solver,
                              const IntegerProgram& program, In cost,
                              double effort) {
  const auto size = static_cast<size_t>(program.size());
  Relaxation relaxation{.point = In(solver.getColSolution(), size),
                        .reduced_costs = In(solver.getReducedCost(), size)};
  for (int i = 0; i < program.rows.rows(); ++i)
    relaxation.prices.push_back(solver.getRowPrice()[i] *
                                ScaleOfRow(program, i));
  return SearchBySwaps(program, cost, relaxation,
                       std::min(effort, kMostForSwaps));
}

// Runs one search, and returns what it finds. The solutions are rounded to
// integers, but not checked against the rows.
Findings RunCbc(const IntegerProgram& program, In cost, double effort,
                Allowance& allowance) {
  OsiClpSolverInterface solver;
  Load(program, cost, solver);
  const PivotWatch pivots(allowance);
  solver.getModelPtr()->passInEventHandler(&pivots);
  solver.resolve();
  if (!allowance.interruption.ok()) return {};
  if (solver.isProvenPrimalInfeasible()) return {.bound = kInfinity};
  if (!solver.isProvenOptimal()) return {};
  Findings found{.bound = solver.getObjValue()};
  if (effort < kLeastForBranching) {
    found.vertices = SwapsFrom(solver, program, cost, effort / 2);
    if (!found.vertices.empty()) return found;
  }

  CbcModel model(solver);
  model.setLogLevel(0);
  model.setIntegerTolerance(kIntegerTolerance);
  model.setCutoffIncrement(kLeastPromise);
  model.setAllowableGap(kLeastPromise);
  model.setMaximumSavedSolutions(kMostSaved);
  const NodeWatch nodes(allowance);
  model.passInEventHandler(&nodes);
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
  CbcStrategyDefault strategy(/*cutsOnlyAtRoot=*/1, /*numberStrong=*/5,
                              /*numberBeforeTrust=*/5);
  effort >= kLeastForCuts ? model.setStrategy(strategy)
                          : model.setNumberStrong(0);
  model.branchAndBound();
  if (!allowance.interruption.ok()) return {};

  for (int i = 0; i < model.numberSavedSolutions(); ++i) {
    const double* saved = model.savedSolution(i);
    for (double& amount :
         found.vertices.emplace_back(saved, saved + program.size()))
      amount = std::round(amount) + 0.0;
  }
  found.exact = model.isProvenOptimal() && !found.vertices.empty();
  if (model.isProvenInfeasible()) {
    found.bound = kInfinity;
  } else if (const double proven = model.getBestPossibleObjValue();
             !model.isAbandoned() && std::abs(proven) < 1e40) {
    found.bound = std::max(found.bound, proven - kLeastPromise);
  }
  if (!found.exact && found.bound < kInfinity && effort >= kLeastForBranching) {
    for (Vector& x : SwapsFrom(solver, program, cost, effort))
      found.vertices.push_back(std::move(x));
  }
  return found;
}

// Adds a row that cuts off x and no other integer vector, and returns true.
// That is possible only if each entry of x is at one of its bounds. Otherwise
// it returns false and adds nothing.
bool Exclude(In x, IntegerProgram& program) {
  double least = 1;
  for (int j = 0; j < program.size(); ++j) {
    if (x[j] != program.box[j].low && x[j] != program.box[j].high) return false;
  }
  for (int j = 0; j < program.size(); ++j) {
    const double sign = x[j] == program.box[j].low ? 1 : -1;
    program.rows.Add(j, sign);
    least += sign * x[j];
  }
  program.EndRow({least, kInfinity});
  return true;
}

// Returns by how much Cbc's best solution may miss the optimum under the costs
// `scaled`. Cbc may overlook a very small cost, up to its tolerance for each
// unit of the variable's range.
double Overlooked(const IntegerProgram& program, In scaled) {
  const double faint = kFaintCost * MaxAbs(scaled);
  double overlooked = 0;
  for (int j = 0; j < program.size(); ++j) {
    if (std::abs(scaled[j]) >= faint) continue;
    overlooked += std::min(std::abs(scaled[j]), kLeastPromise) *
                  (program.box[j].high - program.box[j].low);
  }
  return overlooked;
}

}  // namespace

bool MayOverlookCosts(const Findings& found, In cost) {
  if (!found.exact) return false;
  const double best = Dot(cost, found.vertices[0]);
  return best - found.bound > kNegligibleGap * std::abs(best);
}

double CbcBytes(const IntegerProgram& program) {
  // A tree has at most two nodes for each of the program's vectors.
  return 400.0 * static_cast<double>(program.rows.num_entries()) +
         1500.0 * (program.size() + Size(program.limits)) +
         std::min(kTreeBytes, 2 * program.VectorsInBox() * NodeBytes(program));
}

Findings SearchByCbc(const IntegerProgram& posed, const IntegerProgram& checked,
                     In cost, double effort) {
  SADDLE_ASSERT(posed.size() > 0 && std::isfinite(AbsSum(cost)));
  SetUpBlas();
  const auto entries = static_cast<double>(posed.rows.num_entries());
  Allowance allowance{
      effort, 1000 + 4.0 * (posed.size() + Size(posed.limits)) + entries / 2,
      kTreeBytes / NodeBytes(posed)};
  const double scale =
      std::ldexp(1, kCostExponent - std::ilogb(std::max(MaxAbs(cost), 1e-250)));
  Vector scaled(cost.size());
  Scale(scale, cost, scaled);

  const auto is_broken = [&](In x) { return checked.BrokenRow(x).has_value(); };
  Findings found;
  std::optional<IntegerProgram> narrowed;
  for (int tries = 0; tries < kMostRejected; ++tries) {
    allowance.Spend(kSetUpWork + 300 * entries);
    try {
      found = RunCbc(narrowed ? *narrowed : posed, scaled, effort, allowance);
    } catch (const CoinError&) {
      found = {};
    }
    if (!allowance.interruption.ok())
      throw Abort{allowance.interruption, /*interruption=*/true};
    if (found.vertices.empty() || !is_broken(found.vertices[0])) break;
    // Cbc's tolerance let that vector through. Its bound still holds.
    found.exact = false;
    if (!narrowed) narrowed = posed;
    if (!Exclude(found.vertices[0], *narrowed)) break;
  }
  std::erase_if(found.vertices, is_broken);
  double best = kInfinity;
  for (const Vector& x : found.vertices) best = std::min(best, Dot(scaled, x));
  found.exact = best < kInfinity &&
                (found.exact || best <= found.bound + 2 * kLeastPromise);
  if (found.exact) found.bound = best;
  found.bound = (found.bound - Overlooked(posed, scaled)) / scale;
  return found;
}

}  // namespace saddle
