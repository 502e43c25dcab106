#include "common/formats/games/choices.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "common/formats/text/source.h"
#include "core/base/abort.h"
#include "core/base/kernels.h"

namespace saddle::formats {

std::string NameKey(const std::string& name) {
  const absl::string_view bare = absl::StripAsciiWhitespace(name);
  return Normalized(std::string(bare));
}

SetIndex::SetIndex(const TreeView& tree) {
  WorkMeter meter;
  sets_.reserve(tree.num_sets());
  for (int set = 0; set < tree.num_sets(); ++set) {
    const auto [entry, is_new] = sets_.emplace(NameKey(tree.SetName(set)), set);
    if (!is_new) entry->second = kSeveral;
    meter.Add(200);
  }
}

std::optional<int> SetIndex::Find(const std::string& name) const {
  const auto found = sets_.find(NameKey(name));
  if (found == sets_.end() || found->second == kSeveral) return std::nullopt;
  return found->second;
}

Message SetIndex::Suggestion(const std::string& name) const {
  if (sets_.empty()) return "It has none.";
  if (sets_.contains(NameKey(name))) return "Give the sets distinct names.";
  std::vector<absl::string_view> names;
  names.reserve(sets_.size());
  for (const auto& [known, set] : sets_) names.emplace_back(known);
  std::ranges::sort(names);
  return Nearest(name, names);
}

Message ActionList(const TreeView& tree, int set) {
  constexpr int kMostListed = 8;
  Message list;
  for (int a = 0; a < std::min(tree.size(set), kMostListed); ++a)
    list.Append(a > 0 ? ", " : "", Quote(tree.ActionName(set, a)));
  if (tree.size(set) > kMostListed) list.Append(" and more");
  return list;
}

namespace {

absl::StatusOr<std::vector<double>> CheckedChances(std::vector<double> chances,
                                                   const TreeView& tree,
                                                   int set) {
  if (Size(chances) != tree.size(set))
    return Invalid(Quote(tree.SetName(set)), " has ", tree.size(set),
                   " actions, but ", chances.size(),
                   " chances are given. Give one for each of ",
                   ActionList(tree, set), ".");
  const double total = Sum(chances);
  if (!(std::abs(total - 1) <= kChanceTolerance) || RangeOf(chances).low < 0)
    return Invalid("the chances at ", Quote(tree.SetName(set)), " add up to ",
                   total, ". Make that 1, with none negative.");
  Scale(1 / total, chances, chances);
  return chances;
}

}  // namespace

absl::StatusOr<std::vector<double>> ChancesOf(const v1::Choice& choice,
                                              const TreeView& tree, int set) {
  if (choice.actions().empty())
    return CheckedChances({choice.chances().begin(), choice.chances().end()},
                          tree, set);
  if (choice.actions_size() != choice.chances_size())
    return Invalid(Quote(choice.name()), " has ", choice.actions_size(),
                   " actions and ", choice.chances_size(),
                   " chances. Give one for each.");
  absl::flat_hash_map<std::string, int> unused;
  for (int a = 0; a < tree.size(set); ++a)
    unused.emplace(NameKey(tree.ActionName(set, a)), a);
  std::vector<double> chances(tree.size(set));
  for (int i = 0; i < choice.actions_size(); ++i) {
    const auto action = unused.extract(NameKey(choice.actions(i)));
    if (!action)
      return Invalid(Quote(choice.name()), " has no action ",
                     Quote(choice.actions(i)),
                     ", or it is given twice. Its actions are ",
                     ActionList(tree, set), ".");
    chances[action.mapped()] = choice.chances(i);
  }
  return CheckedChances(std::move(chances), tree, set);
}

}  // namespace saddle::formats
