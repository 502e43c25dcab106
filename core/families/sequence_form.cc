// A player's plans in a game tree with perfect recall (von Stengel, "Efficient
// computation of behavior strategies"). The elements are the sequences: the
// empty one, and then each information set's actions.
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/checks.h"
#include "core/base/wide.h"
#include "core/capabilities/description.h"
#include "core/counting/plan_counter.h"
#include "core/families/registry.h"

namespace saddle {
namespace {

// The information sets, as the caller gave them.
struct Sets {
  int count() const { return Size(parents); }
  int num_sequences() const { return starts.back(); }

  std::vector<int> parents;
  // The first sequence of each information set, and then the number of
  // sequences.
  std::vector<int> starts{1};
  // For each sequence, the probability at which its last action is locked, or
  // kFree. Empty if there are no locks.
  Vector locks;
};

constexpr double kFree = -1;

// Returns the player's decision tree. It leaves out the information sets that
// offer no choice: those with one action, those that are locked, and those that
// a lock keeps the player from reaching.
DecisionTree ToDecisions(const Sets& sets) {
  DecisionTree tree;
  tree.AddElement(0, 1);
  for (int i = 0; i < sets.count(); ++i) {
    const int first = sets.starts[i];
    const int count = sets.starts[i + 1] - first;
    const int parent = tree.move_of[sets.parents[i]];
    const double share = tree.share_of[sets.parents[i]];
    const bool locked = !sets.locks.empty() && sets.locks[first] != kFree;
    if (count > 1 && !locked && share > 0) {
      const int move = tree.AddDecision(parent, count);
      for (int a = 0; a < count; ++a) tree.AddElement(move + a, share);
      continue;
    }
    for (int a = 0; a < count; ++a)
      tree.AddElement(parent, locked ? share * sets.locks[first + a] : share);
  }
  tree.FindBranches();
  return tree;
}

class SequenceForm : public StrategySet {
 public:
  // `unlocked` is the same set without its locks, or null if there are no
  // locks.
  SequenceForm(Sets sets, Set unlocked)
      : StrategySet(sets.num_sequences(), {.zero_one = unlocked == nullptr,
                                           .counts = true,
                                           .max_log_weight = kMaxWideLog}),
        sets_(std::move(sets)),
        tree_(std::make_shared<DecisionTree>(ToDecisions(sets_))),
        unlocked_(std::move(unlocked)) {}

  std::shared_ptr<const DecisionTree> decisions() const override {
    return tree_;
  }
  Set unconstrained() const override { return unlocked_; }

  Responder NewResponder() const override {
    return [&tree = *tree_, costs = Vector(tree_->num_moves())](
               In cost, Out vertex) mutable {
      tree.Gather(cost, costs);
      tree.AddLeastCosts(costs);
      // Going down the tree, overwrite each decision's costs with the plan: 1
      // for its cheapest move if the decision is reached, and otherwise 0.
      costs[0] = 1;
      for (int d = 0; d < tree.num_decisions(); ++d) {
        const Out moves = tree.Moves(d, Out(costs));
        const double reached = costs[tree.parents[d]];
        const auto best =
            reached > 0 ? std::ranges::min_element(moves) : moves.begin();
        for (auto move = moves.begin(); move != moves.end(); ++move)
          *move = move == best ? reached : 0;
      }
      tree.Lift(costs, vertex);
    };
  }

  std::unique_ptr<Counter> NewCounter() const override {
    return NewPlanCounter(*tree_);
  }
  std::unique_ptr<Smoother> NewSmoother() const override {
    return SmootherOf(NewCounter());
  }

  // There is a variable for each move. Constraint 0 sets the root's to 1. Each
  // other constraint makes one decision's moves add up to the move that leads
  // to it.
  std::unique_ptr<Description> Describe() const override {
    const DecisionTree& tree = *tree_;
    SparseRows shares(tree.num_moves());
    for (int e = 0; e < size(); ++e) {
      shares.Add(tree.move_of[e], tree.share_of[e]);
      shares.EndRow();
    }
    SparseRows constraints(tree.num_moves());
    constraints.Add(0, 1);
    constraints.EndRow();
    for (int d = 0; d < tree.num_decisions(); ++d) {
      constraints.Add(tree.parents[d], -1);
      for (int m = tree.starts[d]; m < tree.starts[d + 1]; ++m)
        constraints.Add(m, 1);
      constraints.EndRow();
    }
    auto description =
        std::make_unique<Description>(size(), constraints.rows());
    description->lift = shares.Transposed();
    description->columns = constraints.Transposed();
    description->upper.assign(tree.num_moves(), kInfinity);
    description->bounds[0] = 1;
    return description;
  }

  Rounder NewRounder(In point) const override {
    const DecisionTree& tree = *tree_;
    // A move's first element is the action that it stands for.
    Vector plan(tree.num_moves());
    for (int e = size() - 1; e >= 0; --e)
      plan[tree.move_of[e]] = std::max(point[e], 0.0);
    tree.Normalize(plan, plan);
    Vector mean(size());
    tree.Lift(plan, mean);
    return {[&tree, plan = std::move(plan)](Random& random, Out vertex) {
              Vector pure(plan.size());
              DrawPlan(tree, plan, random, pure, vertex);
            },
            std::move(mean)};
  }

  double EstimatedBytes() const override { return 60.0 * size(); }

 private:
  MembershipTest NewConstraintTest() const override {
    return [this](In point) -> std::optional<Breach> {
      if (const double off = std::abs(point[0] - 1); off > kFeasibility)
        return Breach{off, absl::StrCat("the empty sequence has ", point[0],
                                        ", and not 1")};
      for (int i = 0; i < sets_.count(); ++i) {
        if (std::optional<Breach> breach = BreachAt(i, point)) return breach;
      }
      return std::nullopt;
    };
  }

  std::optional<Breach> BreachAt(int i, In point) const {
    const double reach = point[sets_.parents[i]];
    double total = 0;
    for (int e = sets_.starts[i]; e < sets_.starts[i + 1]; ++e) {
      total += point[e];
      if (sets_.locks.empty() || sets_.locks[e] == kFree) continue;
      const double wanted = sets_.locks[e] * reach;
      if (const double off = std::abs(point[e] - wanted); off > kFeasibility)
        return Breach{off, absl::StrCat("sequence ", e, " has ", point[e],
                                        ", but its lock gives it ", wanted)};
    }
    if (std::abs(total - reach) <= kFeasibility) return std::nullopt;
    return Breach{
        std::abs(total - reach),
        absl::StrCat("the actions of information set ", i, " add up to ", total,
                     ", but the sequence before it has ", reach)};
  }

  Sets sets_;
  std::shared_ptr<const DecisionTree> tree_;
  Set unlocked_;
};

absl::StatusOr<Sets> CheckedSets(const SetSpec& spec) {
  RETURN_IF_ERROR(CheckLength("sizes", spec.sizes.size(), spec.parents.size(),
                              "entry of parents"));
  Sets sets{spec.parents};
  for (int i = 0; i < sets.count(); ++i) {
    const int first = sets.num_sequences();
    if (spec.parents[i] < 0 || spec.parents[i] >= first)
      return Invalid(
          "parents[", i, "] is ", spec.parents[i],
          ". It must be an earlier sequence, from 0 to ", first - 1,
          ". List each information set after the one that leads to it.");
    if (spec.sizes[i] < 1 || spec.sizes[i] > kMaxElements - first)
      return Invalid("sizes[", i, "] is ", spec.sizes[i],
                     ". It must be at least 1, and keep the sequences within "
                     "the limit of ",
                     kMaxElements, ".");
    sets.starts.push_back(first + spec.sizes[i]);
  }
  return sets;
}

absl::StatusOr<Vector> CheckedLocks(const SetSpec& spec, const Sets& sets) {
  RETURN_IF_ERROR(CheckIndices("locked_sets", spec.locked_sets, sets.count(),
                               "information sets"));
  size_t actions = 0;
  for (const int i : spec.locked_sets) actions += spec.sizes[i];
  RETURN_IF_ERROR(CheckLength("locked_chances", spec.locked_chances.size(),
                              actions, "action of each of locked_sets"));
  RETURN_IF_ERROR(CheckPositive("locked_chances", spec.locked_chances, true));
  Vector locks(sets.num_sequences(), kFree);
  In left = spec.locked_chances;
  for (const int i : spec.locked_sets) {
    if (locks[sets.starts[i]] != kFree)
      return Invalid("locked_sets has ", i, " twice. Keep one.");
    const In chances = left.first(spec.sizes[i]);
    left = left.subspan(chances.size());
    const double total = Sum(chances);
    if (!(std::abs(total - 1) <= kFeasibility))
      return Invalid("locked_chances add up to ", total, " at information set ",
                     i, ". Make that 1.");
    Scale(1 / total, chances,
          Out(locks).subspan(sets.starts[i], chances.size()));
  }
  return locks;
}

absl::StatusOr<Set> MakeSequenceForm(const SetSpec& spec) {
  ASSIGN_OR_RETURN(Sets sets, CheckedSets(spec));
  if (spec.locked_sets.empty() && spec.locked_chances.empty())
    return std::make_shared<SequenceForm>(std::move(sets), nullptr);
  ASSIGN_OR_RETURN(Vector locks, CheckedLocks(spec, sets));
  Set unlocked = std::make_shared<SequenceForm>(sets, nullptr);
  sets.locks = std::move(locks);
  return std::make_shared<SequenceForm>(std::move(sets), std::move(unlocked));
}

SetSpec SequenceFormExample(int size, Random& random) {
  SetSpec spec;
  for (int sequences = 1; sequences < size; sequences += spec.sizes.back()) {
    spec.parents.push_back(random.Below(sequences));
    spec.sizes.push_back(std::min(1 + random.Below(3), size - sequences));
  }
  return spec;
}

}  // namespace

Family SequenceFormFamily() {
  return {"sequence_form", MakeSequenceForm, SequenceFormExample};
}

}  // namespace saddle
