#include "core/capabilities/growing_description.h"

#include <algorithm>
#include <utility>

#include "core/capabilities/strategy_set.h"

namespace saddle {

GrowingDescription::GrowingDescription(const StrategySet& set,
                                       Description description)
    : set_(set), present_(std::move(description)) {
  if (present_.separate) first_columns_ = present_.columns;
}

bool GrowingDescription::Admits(In variables, Vector& point) {
  if (!present_.separate) return ToPoint(set_, present_, variables, point);
  point.resize(set_.size());
  present_.lift.WeightedSum(variables, point);
  std::vector<Description::Limit> broken = present_.separate(point);
  for (Description::Limit& limit : broken) {
    // A solver's tolerance may let the point break a constraint that is listed
    // already.
    if (std::ranges::find(limits_, limit) == limits_.end())
      limits_.push_back(std::move(limit));
  }
  return broken.empty() && present_.Holds(variables) &&
         !(present_.needs_membership_test && set_.NewMembershipTest()(point));
}

void GrowingDescription::Grow(const std::vector<bool>& is_kept) {
  std::vector<Description::Limit> kept;
  for (size_t k = 0; k < limits_.size(); ++k) {
    if (k >= is_kept.size() || is_kept[k])
      kept.push_back(std::move(limits_[k]));
  }
  limits_ = std::move(kept);
  num_added_ = Size(limits_);
  Rebuild();
}

void GrowingDescription::Rebuild() {
  if (!present_.separate) return;
  present_.columns = first_columns_;
  present_.bounds.resize(first_columns_.cols());
  present_.is_equation.resize(first_columns_.cols());
  present_.AddLimits(std::span(limits_).first(num_added_));
}

// Each limit is saved as its bound, its length, and its entries' indices and
// values.
void GrowingDescription::Transfer(const std::string& name, Archive& archive) {
  if (!present_.separate ||
      (archive.loading() && !archive.Has(name + ".limits")))
    return;
  Vector numbers;
  for (const auto& [row, bound] : limits_) {
    numbers.insert(numbers.end(), {bound, 1.0 * Size(row)});
    for (const auto [e, value] : row)
      numbers.insert(numbers.end(), {1.0 * e, value});
  }
  archive.List(name + ".limits", numbers);
  archive.Value(name + ".added", num_added_);
  if (!archive.loading()) return;
  size_t next = 0;
  const auto take = [&](double least, double most) {
    if (next == numbers.size() ||
        !(numbers[next] >= least && numbers[next] <= most))
      Archive::Damaged(name + " has limits of another set");
    return numbers[next++];
  };
  limits_.clear();
  while (next < numbers.size()) {
    Description::Limit& limit = limits_.emplace_back();
    limit.bound = take(-kMaxAmount, kMaxAmount);
    limit.row.resize(static_cast<size_t>(take(0, set_.size())));
    for (auto& [e, value] : limit.row) {
      e = static_cast<int>(take(0, set_.size() - 1));
      value = take(-kMaxAmount, kMaxAmount);
    }
  }
  num_added_ = std::clamp(num_added_, 0, Size(limits_));
  Rebuild();
}

}  // namespace saddle
