#include "common/models/beats.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "common/models/columns.h"
#include "common/models/rules.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

struct Beats {
  std::vector<std::string> names;
  // The beats of each team. If there are no teams, the only key is "".
  std::map<std::string, std::vector<int>> of_team;
  // The beats that cover each target.
  std::vector<std::set<int>> covering;
};

absl::Status ReadBeats(const formats::Table& table, const Options& options,
                       const std::vector<std::string>& targets, Beats& beats) {
  ASSIGN_OR_RETURN(const size_t beat,
                   FindColumn(table, "the beats need", "beat"));
  ASSIGN_OR_RETURN(const size_t target,
                   FindColumn(table, "the beats need", "target"));
  const absl::StatusOr<size_t> team =
      FindColumn(table, {Flag("staff"), " needs"}, "team");
  if (options.Has("staff")) RETURN_IF_ERROR(team.status());
  const auto key = [](absl::string_view name) {
    return formats::Normalized(std::string(name), /*loosely=*/true);
  };
  absl::flat_hash_map<std::string, int> numbers;
  for (int t = 0; t < std::ssize(targets); ++t) numbers[targets[t]] = t;
  for (int t = 0; t < std::ssize(targets); ++t)
    numbers.emplace(key(targets[t]), t);
  for (const std::string& dropped : options.Texts("without"))
    numbers.emplace(key(dropped), -1);
  beats.covering.resize(targets.size());
  std::map<std::pair<absl::string_view, absl::string_view>, int> known;
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1)) {
    const absl::string_view team_name = team.ok() ? row[*team].text : "";
    if (row[beat].text.empty() || (options.Has("staff") && team_name.empty()))
      return formats::AtLine(row.line, "the ",
                             row[beat].text.empty() ? "beat" : "team",
                             " is blank. Fill it in.");
    auto found = numbers.find(row[target].text);
    if (found == numbers.end()) found = numbers.find(key(row[target].text));
    if (found == numbers.end())
      return formats::AtLine(
          row.line, Quote(row[target].text), " is no target. ",
          formats::Nearest(row[target].text, {targets.begin(), targets.end()}));
    const auto [entry, is_new] =
        known.try_emplace({team_name, row[beat].text}, beats.names.size());
    if (is_new) {
      beats.names.push_back(
          team_name.empty() ? std::string(row[beat].text)
                            : absl::StrCat(team_name, ": ", row[beat].text));
      beats.of_team[std::string(team_name)].push_back(entry->second);
    }
    if (found->second >= 0) beats.covering[found->second].insert(entry->second);
  }
  return beats.names.empty()
             ? Invalid("there are no beats. Add a row for each target of each.")
             : absl::OkStatus();
}

// Returns how many guards each team has. Without --staff, it puts all the beats
// in one team.
absl::StatusOr<std::map<std::string, int>> StaffOf(Question& question,
                                                   Beats& beats) {
  const Options& options = question.options;
  if (!options.Has("staff")) {
    const int guards = options.Count("guards").value_or(1);
    if (guards < 0)
      return Invalid(Flag("guards"), " is ", guards, ". Give 0 or more.");
    if (beats.of_team.size() > 1)
      question.Note(
          "the beats have teams, but any guard may take any beat. Give ",
          Flag("staff"), " for each team to keep them apart.");
    std::vector<int> all(beats.names.size());
    std::iota(all.begin(), all.end(), 0);
    beats.of_team = {{"", all}};
    return std::map<std::string, int>{{"", guards}};
  }
  if (options.Has("guards"))
    return Invalid(Flag("staff"), " stands in place of ", Flag("guards"),
                   ". Give one of them.");
  std::vector<absl::string_view> teams;
  teams.reserve(beats.of_team.size());
  for (const auto& [team, members] : beats.of_team) teams.emplace_back(team);
  std::map<std::string, int> staff;
  for (const std::string& text : options.Texts("staff")) {
    const size_t equals = std::min(text.rfind('='), text.size());
    const std::string team = text.substr(0, equals);
    const std::optional<int> count =
        formats::WholeNumber(text.substr(std::min(equals + 1, text.size())));
    if (!count)
      return Invalid(Flag("staff"), " is ", Quote(text),
                     ". Give a team and its guards, as in ", teams[0], "=2.");
    if (!beats.of_team.contains(team))
      return Invalid(Flag("staff"), " names ", Quote(team),
                     ", which is no team. ", formats::Nearest(team, teams));
    if (!staff.emplace(team, *count).second)
      return Invalid(Flag("staff"), " names ", Quote(team),
                     " twice. Give it once.");
  }
  for (const absl::string_view team : teams) {
    if (!staff.contains(std::string(team)))
      return Invalid(Flag("staff"), " has no count for the team ", Quote(team),
                     ". Give one, even if it is 0.");
  }
  return staff;
}

}  // namespace

absl::StatusOr<v1::StrategySet> BeatsOf(
    Question& question, const std::vector<std::string>& targets) {
  Beats beats;
  RETURN_IF_ERROR(
      question.ReadTableOf("beats", [&](const formats::Table& table) {
        return ReadBeats(table, question.options, targets, beats);
      }));
  ASSIGN_OR_RETURN(const auto staff, StaffOf(question, beats));
  std::vector<Rule> rules;
  double on_duty = 0;
  for (const auto& [team, members] : beats.of_team) {
    // Two guards on one beat cover no more than one.
    const double taken = std::min<double>(staff.at(team), members.size());
    if (taken < staff.at(team))
      question.Note(staff.at(team), " guards have only ",
                    Counted(members.size(), "beat", "beats"),
                    " to take, so some are spare.");
    rules.push_back(Rule::Count(members, Rule::kExactly, taken));
    on_duty += taken;
  }
  v1::StrategySet set;
  set.mutable_labels()->Add(beats.names.begin(), beats.names.end());
  for (int t = 0; t < std::ssize(targets); ++t) {
    // The target is covered if, and only if, one of its beats is taken.
    const std::vector<int> own(beats.covering[t].begin(),
                               beats.covering[t].end());
    rules.push_back(Rule::Count(own, Rule::kAtLeast, 0));
    rules.back().terms.emplace_back(set.labels_size(), -1);
    rules.push_back(Rule::Count(own, Rule::kAtMost, 0));
    rules.back().terms.emplace_back(set.labels_size(),
                                    -std::min<double>(on_duty, own.size()));
    set.add_labels(targets[t] + " is covered");
  }
  *set.mutable_integer_program() = ToProgram(rules, set.labels_size());
  set.mutable_integer_program()->set_implied(static_cast<int>(targets.size()));
  return set;
}

}  // namespace saddle::models
