#include "core/trees/tree_fronts.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/abort.h"

namespace saddle {
namespace {

// Past these, a factorisation takes several seconds, or over 1.5 GB.
constexpr double kMaxWork = 8e9;
constexpr double kMaxPanelSize = 1.5e8;
constexpr int kMaxFrontSize = 6000;

// A front while it is still growing.
struct Group {
  double Work() const { return FrontWork(own, own - count, Size(boundary)); }

  // The number of its moves, or 0 once a later group has absorbed it.
  int own = 0;
  int count = 0;              // The number of its decisions.
  std::vector<int> boundary;  // As positions in the order of elimination.
  // Its parent or, once it is absorbed, the group that absorbed it.
  int parent = -1;
  int first_child = -1;
  int sibling = -1;
};

class Analysis {
 public:
  Analysis(TreePair trees, const LinearMap& loss, double weight) {
    plan_.trees = std::move(trees);
    OrderDecisions(loss);
    GatherPayoffs(loss, weight);
  }

  // Forms the groups, and returns false if the factor would be too large. It
  // goes through the decisions in elimination order. A decision's boundary is
  // the later moves that share a payoff with it, its parent move, and the
  // boundaries of its child groups.
  bool FormGroups() {
    groups_.resize(order_.size());
    std::vector<int> seen_by(variable_at_.size(), -1);
    std::vector<int> boundary;
    double work = 0;
    for (int g = 0; g < Size(order_); ++g) {
      const auto [first, count, parent] = order_[g];
      boundary.clear();
      const auto meet = [&, end = first + count](int position) {
        if (position >= end && std::exchange(seen_by[position], g) != g)
          boundary.push_back(position);
      };
      meet(parent);
      for (int position = first; position < first + count; ++position) {
        for (const SparseRows::Entry& entry : payoffs_[position])
          meet(entry.index);
      }
      ForEachChild(g, [&](int child) {
        std::ranges::for_each(groups_[child].boundary, meet);
        meter_.Add(groups_[child].boundary.size());
        work -= groups_[child].Work();
      });
      Group& group = groups_[g];
      group.own = count;
      group.count = 1;
      group.boundary = boundary;
      work += AbsorbChildren(g);
      meter_.Add(50 + 3 * boundary.size());
      if (work > kMaxWork || group.own + Size(boundary) > kMaxFrontSize)
        return false;
      if (boundary.empty()) continue;
      group.parent = decision_at_[std::ranges::min(boundary)];
      group.sibling = std::exchange(groups_[group.parent].first_child, g);
    }
    plan_.work = work;
    return true;
  }

  std::shared_ptr<const TreeFronts> LayOut() {
    FindMembers();
    rows_.resize(variable_at_.size());
    const std::vector<int> order = LeavesFirst();
    std::vector<int> parents;
    Vector work;
    for (const int g : order) {
      const int parent = groups_[g].parent;
      parents.push_back(parent < 0 ? -1 : front_of_[parent]);
      work.push_back(groups_[g].Work());
    }
    plan_.schedule = FrontSchedule(parents, work);
    stack_sizes_.resize(plan_.schedule.num_tasks());
    plan_.update_sizes = stack_sizes_;
    plan_.largest_fronts.resize(stack_sizes_.size());
    owners_.resize(plan_.num_variables());
    for (const int g : order) AddFront(g);
    plan_.schedule.MakeCopies(owners_, [&](int f) {
      const TreeFronts::Front& front = plan_.fronts[f];
      return front.variables.Of(plan_.variables).subspan(front.own);
    });
    if (static_cast<double>(plan_.panel_size) > kMaxPanelSize) return nullptr;
    return std::make_shared<TreeFronts>(std::move(plan_));
  }

 private:
  // Sorts the decisions by the moves and payoffs at or below them. A decision
  // has more of those than any that follows it, so it comes later.
  void OrderDecisions(const LinearMap& loss) {
    struct Key {
      int64_t mass;
      int player;
      int decision;
    };
    std::vector<Key> keys;
    for (const int p : {0, 1}) {
      const DecisionTree& tree = *plan_.trees[p];
      std::vector<int64_t> masses(tree.num_moves(), 1);
      for (int e = 0; e < tree.num_elements(); ++e) {
        int64_t entries = 0;
        loss.ForEachEntry(p, e, [&](int, double) { ++entries; });
        masses[tree.move_of[e]] += entries;
        meter_.Add(5 + entries);
      }
      for (int d = tree.num_decisions() - 1; d >= 0; --d) {
        const auto moves = tree.Moves(d, std::span(masses));
        keys.push_back({std::reduce(moves.begin(), moves.end()), p, d});
        masses[tree.parents[d]] += keys.back().mass;
      }
    }
    std::ranges::stable_sort(keys, {}, &Key::mass);
    position_of_.assign(plan_.num_variables(), -1);
    for (const Key& key : keys) {
      const DecisionTree& tree = *plan_.trees[key.player];
      const int first = tree.starts[key.decision];
      const int count = tree.starts[key.decision + 1] - first;
      order_.push_back({Size(variable_at_), count,
                        Variable(key.player, tree.parents[key.decision])});
      for (int m = first; m < first + count; ++m) {
        position_of_[Variable(key.player, m)] = Size(variable_at_);
        variable_at_.push_back(Variable(key.player, m));
        decision_at_.push_back(Size(order_) - 1);
      }
    }
    for (TreeFronts::Decision& decision : order_)
      decision.parent = position_of_[decision.parent];
  }

  int Variable(int p, int move) const {
    return p * plan_.trees[0]->num_moves() + move;
  }

  // Files each payoff under whichever of its two moves is eliminated first.
  void GatherPayoffs(const LinearMap& loss, double weight) {
    const DecisionTree& rows = *plan_.trees[0];
    const DecisionTree& columns = *plan_.trees[1];
    std::vector<int> earlier;
    std::vector<int> later;
    Vector values;
    for (int e = 0; e < rows.num_elements(); ++e) {
      const int a = position_of_[rows.move_of[e]];
      loss.ForEachEntry(0, e, [&](int f, double value) {
        const int b = position_of_[Variable(1, columns.move_of[f])];
        meter_.Add(20);
        if (a < 0 || b < 0) return;
        earlier.push_back(std::min(a, b));
        later.push_back(std::max(a, b));
        values.push_back(weight * value * rows.share_of[e] *
                         columns.share_of[f]);
      });
    }
    payoffs_ = SparseRows::FromTriplets(Size(variable_at_), Size(variable_at_),
                                        earlier, later, values);
  }

  template <class Visit>
  void ForEachChild(int g, Visit visit) const {
    for (int child = groups_[g].first_child; child >= 0;
         child = groups_[child].sibling)
      visit(child);
  }

  // Merges into group g each child for which one larger front is less work than
  // two. Returns the work of the group and of the children that are left.
  double AbsorbChildren(int g) {
    Group& group = groups_[g];
    double others = 0;
    ForEachChild(g, [&](int c) {
      Group& child = groups_[c];
      const int own = group.own + child.own;
      const int count = group.count + child.count;
      if (FrontWork(own, own - count, Size(group.boundary)) >
          group.Work() + child.Work()) {
        others += child.Work();
        return;
      }
      group.own = own;
      group.count = count;
      child.own = 0;
      child.boundary = std::vector<int>();
    });
    return group.Work() + others;
  }

  // Lists the decisions of each group that is left, and links it to the child
  // groups that are left.
  void FindMembers() {
    std::vector<int> owners(groups_.size());
    first_member_.assign(groups_.size(), -1);
    next_member_.resize(groups_.size());
    for (int g = Size(groups_) - 1; g >= 0; --g) {
      Group& group = groups_[g];
      group.first_child = -1;
      owners[g] = group.own > 0 ? g : owners[group.parent];
      next_member_[g] = std::exchange(first_member_[owners[g]], g);
      if (group.own == 0 || group.parent < 0) continue;
      group.parent = owners[group.parent];
      group.sibling = std::exchange(groups_[group.parent].first_child, g);
    }
  }

  // Returns the groups that were not absorbed, in postorder. Also sets
  // `front_of_`.
  std::vector<int> LeavesFirst() {
    std::vector<int> stack;
    for (int g = 0; g < Size(groups_); ++g) {
      if (groups_[g].own > 0 && groups_[g].parent < 0) stack.push_back(g);
    }
    std::vector<int> order;
    while (!stack.empty()) {
      order.push_back(stack.back());
      stack.pop_back();
      ForEachChild(order.back(), [&](int child) { stack.push_back(child); });
    }
    std::ranges::reverse(order);
    front_of_.resize(groups_.size());
    for (int f = 0; f < Size(order); ++f) front_of_[order[f]] = f;
    return order;
  }

  void AddFront(int g) {
    TreeFronts::Front front{.own = groups_[g].own};
    AddVariables(g, front);
    AddPayoffs(g, front);
    AddChildren(g, front);
    const size_t boundary = front.boundary();
    front.panel = plan_.panel_size;
    plan_.panel_size += front.pivots() * (front.pivots() + boundary);
    const int task = plan_.schedule.task_of(front_of_[g]);
    size_t& stack_size = stack_sizes_[task];
    front.update = stack_size;
    stack_size += boundary * (boundary + 1) / 2;
    plan_.update_sizes[task] = std::max(plan_.update_sizes[task], stack_size);
    plan_.largest_fronts[task] =
        std::max(plan_.largest_fronts[task], front.size());
    for (const int own : front.variables.Of(plan_.variables).first(front.own))
      owners_[own] = front_of_[g];
    plan_.fronts.push_back(front);
    meter_.Add(100 + 10 * (front.size() + front.entries.size()));
  }

  // Lists the variables of group g's front, and notes each one's row in
  // `rows_`.
  void AddVariables(int g, TreeFronts::Front& front) {
    front.variables.begin = plan_.variables.size();
    int row = 0;
    const auto add = [&](int position) {
      rows_[position] = row++;
      plan_.variables.push_back(variable_at_[position]);
    };
    for (int d = first_member_[g]; d >= 0; d = next_member_[d]) {
      for (int m = 0; m < order_[d].count; ++m) add(order_[d].first + m);
    }
    std::ranges::sort(groups_[g].boundary);
    std::ranges::for_each(groups_[g].boundary, add);
    front.variables.end = plan_.variables.size();
    plan_.rows_in_parent.resize(plan_.variables.size());
  }

  void AddPayoffs(int g, TreeFronts::Front& front) {
    front.decisions.begin = plan_.decisions.size();
    front.entries.begin = plan_.entries.size();
    for (int d = first_member_[g]; d >= 0; d = next_member_[d]) {
      const auto [first, count, parent] = order_[d];
      plan_.decisions.push_back(
          {rows_[first], count, parent < 0 ? -1 : rows_[parent]});
      for (int position = first; position < first + count; ++position) {
        for (const auto [later, value] : payoffs_[position])
          plan_.entries.push_back(
              {rows_[position] * front.size() + rows_[later], value});
      }
    }
    front.decisions.end = plan_.decisions.size();
    front.entries.end = plan_.entries.size();
  }

  // Links the front to its children. Each task keeps its updates on a stack,
  // and this frees the children's space on it.
  void AddChildren(int g, TreeFronts::Front& front) {
    front.children.begin = plan_.children.size();
    ForEachChild(g, [&](int c) {
      const TreeFronts::Front& child = plan_.fronts[front_of_[c]];
      plan_.children.push_back(front_of_[c]);
      size_t at = child.variables.begin + child.own;
      for (const int position : groups_[c].boundary)
        plan_.rows_in_parent[at++] = rows_[position];
      const int task = plan_.schedule.task_of(front_of_[c]);
      if (task == plan_.schedule.task_of(front_of_[g]))
        stack_sizes_[task] = std::min(stack_sizes_[task], child.update);
    });
    front.children.end = plan_.children.size();
  }

  TreeFronts plan_;
  WorkMeter meter_;
  // The decisions in their order of elimination, by positions in that order.
  std::vector<TreeFronts::Decision> order_;
  // Each variable's position in the elimination order, or -1 for a player's
  // start.
  std::vector<int> position_of_;
  // This and the next three are indexed by position.
  std::vector<int> variable_at_;
  std::vector<int> decision_at_;
  SparseRows payoffs_;
  // Each position's row in the front that is being laid out.
  std::vector<int> rows_;
  // This and the next three are indexed by a group's last decision.
  std::vector<Group> groups_;
  std::vector<int> first_member_;
  std::vector<int> next_member_;
  std::vector<int> front_of_;
  std::vector<size_t> stack_sizes_;  // By task.
  std::vector<int> owners_;          // The front that owns each variable.
};

}  // namespace

double TreeFronts::Bytes() const {
  double numbers = static_cast<double>(panel_size + variables.size()) +
                   3.0 * num_variables();
  for (int task = 0; task < schedule.num_tasks(); ++task)
    numbers += static_cast<double>(update_sizes[task]) +
               2.0 * largest_fronts[task] * largest_fronts[task];
  return 8 * numbers +
         static_cast<double>(sizeof(Front) * fronts.size() +
                             16 * entries.size() + 8 * variables.size());
}

std::shared_ptr<const TreeFronts> AnalyzeTrees(TreePair trees,
                                               const LinearMap& loss,
                                               double weight) {
  // The analysis copies the payoffs several times, before anything is charged.
  constexpr double kMaxPayoffs = 2e7;
  if (!loss.factors().empty() || loss.work() > kMaxPayoffs) return nullptr;
  Analysis analysis(std::move(trees), loss, weight);
  return analysis.FormGroups() ? analysis.LayOut() : nullptr;
}

}  // namespace saddle
