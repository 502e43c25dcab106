#include "common/views/tree_view.h"

#include <algorithm>
#include <climits>
#include <numeric>

namespace saddle {

TreeView::TreeView(const v1::SequenceForm& form) : form_(form) {
  for (int i = 0; i < std::min(form.parents_size(), form.sizes_size()); ++i) {
    if (parent(i) < 0 || parent(i) >= first(i) || size(i) < 1 ||
        size(i) > INT_MAX - first(i))
      break;
    starts_.push_back(first(i) + size(i));
  }
  if (!form.locked_sets().empty()) locks_.assign(num_sets(), -1);
  int place = 0;
  for (const int set : form.locked_sets()) {
    if (set < 0 || set >= num_sets() ||
        size(set) > form.locked_chances_size() - place)
      break;
    locks_[set] = place;
    place += size(set);
  }
}

std::span<const double> TreeView::Lock(int set) const {
  if (locks_.empty() || locks_[set] < 0) return {};
  return {form_.locked_chances().data() + locks_[set],
          static_cast<size_t>(size(set))};
}

std::string TreeView::SetName(int set) const {
  const bool named =
      set < form_.set_names_size() && !form_.set_names(set).empty();
  return named ? form_.set_names(set) : std::to_string(set + 1);
}

std::string TreeView::ActionName(int set, int action) const {
  const int index = first(set) + action - 1;
  const bool named =
      index < form_.action_names_size() && !form_.action_names(index).empty();
  return named ? form_.action_names(index) : std::to_string(action + 1);
}

std::string TreeView::SequenceName(int sequence) const {
  if (sequence == 0) return kStartName;
  if (sequence < 0 || sequence >= num_sequences())
    return std::to_string(sequence);
  const auto set = static_cast<int>(
      std::ranges::upper_bound(starts_, sequence) - starts_.begin() - 1);
  return SetName(set) + ": " + ActionName(set, sequence - first(set));
}

v1::Choice TreeView::ChoiceAt(int set, const v1::Strategy& strategy) const {
  const Plan& plan = strategy.marginals();
  const std::span<const double> amounts(plan.data() + first(set), size(set));
  const std::span<const double> lock = Lock(set);
  double total = 0;
  for (const double amount : amounts) total += std::max(amount, 0.0);
  const bool reached = total > 0 && plan[parent(set)] > 0;
  v1::Choice choice;
  choice.set_name(SetName(set));
  choice.set_reach(reached ? plan[parent(set)] : 0);
  choice.set_unreached(!reached);
  choice.set_locked(!lock.empty());
  choice.set_avoided(std::ranges::binary_search(strategy.avoided_sets(), set));
  for (int a = 0; a < size(set); ++a) {
    choice.add_actions(ActionName(set, a));
    choice.add_chances(!lock.empty() ? lock[a]
                       : reached     ? std::max(amounts[a], 0.0) / total
                                     : 1.0 / size(set));
  }
  return choice;
}

std::vector<int> TreeView::MostReached(const Plan& plan, int count) const {
  std::vector<int> sets(num_sets());
  std::iota(sets.begin(), sets.end(), 0);
  if (count >= num_sets()) return sets;
  count = std::max(count, 0);
  std::ranges::nth_element(sets, sets.begin() + count, {}, [&](int set) {
    return std::pair(-plan[parent(set)], set);
  });
  sets.resize(count);
  std::ranges::sort(sets);
  return sets;
}

v1::Report TreeReport(const v1::Game& game) {
  const v1::SequenceForm& row = game.row().sequence_form();
  const v1::SequenceForm& column = game.column().sequence_form();
  v1::Report report;
  if (row.player_name().empty() || column.player_name().empty()) return report;
  report.set_row_player(row.player_name());
  report.set_column_player(column.player_name());
  report.set_players_are_named(true);
  const bool locked =
      !row.locked_sets().empty() || !column.locked_sets().empty();
  report.set_meaning("The value is what " + row.player_name() +
                     (game.row_maximizes() ? " gains" : " pays") +
                     " on average when both play their best" +
                     (locked ? " within the locks." : "."));
  return report;
}

}  // namespace saddle
