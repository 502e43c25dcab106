#include "common/answers/plan_files.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/answers/answer_files.h"
#include "common/answers/path_finder.h"
#include "common/answers/walk_files.h"
#include "common/answers/wording.h"
#include "common/api/message.h"
#include "common/formats/games/choices.h"
#include "common/formats/graphs/json_tree.h"
#include "common/formats/json/json.h"
#include "common/formats/tables/table.h"
#include "common/models/id_labels.h"
#include "common/views/labels.h"

namespace saddle::answers {
namespace {

using formats::AtLine;
using formats::NameKey;

const v1::StrategySet& OwnSet(const PlanOwner& owner) {
  return SetOf(owner.game, owner.p);
}

// Returns the index of the column with this name, or else the number of
// columns.
size_t ColumnOf(const formats::Table& table, const char* name) {
  const auto header = table.rows[0].cells;
  return std::ranges::find(header, formats::Simplified(name),
                           formats::Simplified) -
         header.begin();
}

// Says whether the row is for the plan's owner. Every row is, in a table with
// no column `player`.
bool IsFor(const formats::Table& table, const formats::Table::Row& row,
           const PlanOwner& owner) {
  const std::string player = PlayerKey(owner.p);
  const size_t whose = ColumnOf(table, "player");
  return whose == table.rows[0].cells.size() ||
         absl::EqualsIgnoreCase(row[whose].text, player) ||
         absl::EqualsIgnoreCase(row[whose].text, player + " player");
}

// Drops the information sets that only the other player has, since a file may
// hold both players' policies.
void KeepOwnSets(const PlanOwner& owner, v1::Strategy& strategy) {
  std::set<std::string> theirs;
  for (const std::string& name :
       SetOf(owner.game, 1 - owner.p).sequence_form().set_names())
    theirs.insert(NameKey(name));
  for (const std::string& name : OwnSet(owner).sequence_form().set_names())
    theirs.erase(NameKey(name));
  auto& choices = *strategy.mutable_behaviour();
  const auto is_theirs = [&](const v1::Choice& choice) {
    return theirs.contains(NameKey(choice.name()));
  };
  // A policy with only the other's sets is kept, so that Evaluate names the
  // mistake.
  if (!std::ranges::all_of(choices, is_theirs))
    choices.erase(std::remove_if(choices.begin(), choices.end(), is_theirs),
                  choices.end());
}

// Reads a game tree's policy. The table has the columns `information_set`,
// `action` and `probability`, or else a row for each set and a column for each
// action.
absl::StatusOr<v1::Strategy> ReadCsvBehaviour(const formats::Table& table,
                                              const PlanOwner& owner) {
  const size_t width = table.rows[0].cells.size();
  const size_t whose = ColumnOf(table, "player");
  const size_t action = ColumnOf(table, "action");
  const size_t probability = ColumnOf(table, "probability");
  const bool wide = std::min(action, probability) == width;
  const size_t set = ColumnOf(table, "information_set") < width
                         ? ColumnOf(table, "information_set")
                     : whose == 0 ? 1
                                  : 0;
  if (!wide && std::max(action, probability) == width)
    return AtLine(table.rows[0].line,
                  "a plan for a game tree needs the columns information_set, "
                  "action and probability, or a column for each action. "
                  "Start from the file that ",
                  Flag("output"), " writes.");
  v1::Strategy strategy;
  std::map<absl::string_view, v1::Choice*> choices;
  std::vector<v1::Choice*> owners;
  std::vector<formats::Cell> cells;
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1)) {
    if (!IsFor(table, row, owner)) continue;
    v1::Choice*& choice = choices[row[set].text];
    if (choice == nullptr) choice = strategy.add_behaviour();
    choice->set_name(Unguarded(row[set].text));
    for (size_t j = 0; j < width; ++j) {
      // Where there is a column for each action, a set has 0 or a blank for
      // those that it lacks.
      if (wide ? j == set || j == whose ||
                     formats::PlainNumber(row[j].text) == 0 ||
                     formats::IsMissing(row[j].text)
               : j != probability)
        continue;
      const std::string name =
          Unguarded(wide ? table.rows[0][j].text : row[action].text);
      if (std::ranges::count(choice->actions(), name) > 0)
        return AtLine(row.line, Quote(name), " at ", Quote(choice->name()),
                      " is listed twice. If the file holds both players, add a "
                      "column player, with row or column in each line.");
      choice->add_actions(name);
      owners.push_back(choice);
      cells.push_back(row[j]);
    }
  }
  // A player who never moves has no rows.
  if (cells.empty() && OwnSet(owner).sequence_form().sizes_size() > 0)
    return Invalid("no row is for the ", PlayerKey(owner.p), " player. Check ",
                   Flag("player"), ".");
  ASSIGN_OR_RETURN(const std::vector<double> numbers,
                   formats::ReadNumbers(cells, table.convention, ""));
  for (size_t i = 0; i < numbers.size(); ++i)
    owners[i]->add_chances(numbers[i]);
  KeepOwnSets(owner, strategy);
  return strategy;
}

// Finds elements by their labels, and a two-way edge either way round.
class LabelIndex {
 public:
  explicit LabelIndex(const PlanOwner& owner) {
    const ElementLabels labels(OwnSet(owner));
    for (int e = 0; e < owner.elements; ++e) {
      const auto [entry, is_new] = elements_.emplace(NameKey(labels[e]), e);
      owner.meter.Add(entry->first.size());
      if (!is_new) entry->second = kSeveral;
    }
  }

  bool Has(absl::string_view text) const {
    return elements_.contains(NameKey(Unguarded(text)));
  }

  absl::StatusOr<int> Find(const formats::Cell& cell) const {
    const std::string name = NameKey(Unguarded(cell.text));
    // Either arc of a two-way road names that road.
    const std::string as_street = absl::StrReplaceAll(name, {{" -> ", " -- "}});
    for (const std::string& form :
         {std::string(cell.text), name, Reversed(name), as_street,
          Reversed(as_street)}) {
      const auto found = elements_.find(form);
      if (found == elements_.end()) continue;
      if (found->second != kSeveral) return found->second;
      return AtLine(cell.line, Quote(cell.text),
                    " does not name one element of this game, but several. "
                    "Start from the file that ",
                    Flag("output"), " writes.");
    }
    std::vector<absl::string_view> known;
    known.reserve(elements_.size());
    for (const auto& [label, e] : elements_) known.emplace_back(label);
    return AtLine(cell.line, Quote(cell.text),
                  " does not name one element of this game. ",
                  known.empty() ? Message("Start from the file that ",
                                          Flag("output"), " writes.")
                                : Message(formats::Nearest(name, known)));
  }

 private:
  static constexpr int kSeveral = -1;

  static std::string Reversed(const std::string& name) {
    const std::string dashes = " -- ";
    const size_t joint = name.find(dashes);
    if (joint == std::string::npos) return name;
    return absl::StrCat(name.substr(joint + dashes.size()), dashes,
                        name.substr(0, joint));
  }

  std::map<std::string, int> elements_;
};

// A day's plan: the amount of each element that it picks.
using Picks = std::map<int, double>;

// Returns the mixture in which these days are equally likely.
absl::StatusOr<v1::Strategy> EquallyLikely(const std::vector<Picks>& days) {
  if (days.empty())
    return Invalid("the rota has no days for this player. Add them, or check ",
                   Flag("player"), ".");
  v1::Strategy strategy;
  for (const Picks& picks : days) {
    v1::PureStrategy& plan = *strategy.add_mixture();
    plan.set_probability(1 / static_cast<double>(days.size()));
    const bool all_ones = std::ranges::all_of(
        picks, [](const auto& pick) { return pick.second == 1; });
    for (const auto& [element, amount] : picks) {
      plan.add_elements(element);
      if (!all_ones) plan.add_amounts(amount);
    }
  }
  return strategy;
}

// Reads the first `width` cells of a line of a rota. A pick is a label, or as
// in "label = 2".
absl::StatusOr<Picks> ReadPicks(const formats::Table::Row& day, size_t width,
                                const LabelIndex& index) {
  Picks picks;
  for (size_t i = 1; i < std::min(width, day.cells.size()); ++i) {
    formats::Cell cell = day[i];
    if (cell.text.empty()) continue;
    double amount = 1;
    if (const size_t sign = cell.text.rfind(" = ");
        sign != std::string::npos && !index.Has(cell.text)) {
      if (const auto number =
              formats::PlainNumber(cell.text.substr(sign + 3))) {
        amount = static_cast<double>(*number);
        cell.text = cell.text.substr(0, sign);
      }
    }
    ASSIGN_OR_RETURN(const int e, index.Find(cell));
    if (!picks.emplace(e, amount).second)
      return AtLine(day.line, Quote(cell.text), " is picked twice. Keep one.");
  }
  return picks;
}

// Reads a line of a rota that gives a path: as its route, or else as labels
// that several edges share.
absl::StatusOr<Picks> ReadPath(const formats::Table::Row& day, bool is_route,
                               const PathFinder& finder) {
  std::vector<std::string> names;
  if (is_route) names = absl::StrSplit(Unguarded(day[1].text), " > ");
  for (size_t i = 1; !is_route && i < day.cells.size(); ++i) {
    if (!day[i].text.empty()) names.push_back(Unguarded(day[i].text));
  }
  const absl::StatusOr<std::vector<int>> edges =
      is_route ? finder.Through(names) : finder.Labelled(names);
  if (!edges.ok()) return AtLine(day.line, MessageOf(edges.status()));
  Picks picks;
  for (const int e : *edges) picks[e] = 1;
  return picks;
}

// Reads a rota, which has a day and its picks, or its route, on each line.
absl::StatusOr<v1::Strategy> ReadRota(const formats::Table& table,
                                      const PlanOwner& owner) {
  const v1::StrategySet& set = OwnSet(owner);
  const LabelIndex index(owner);
  const bool is_route =
      ColumnOf(table, "route") == 1 && table.rows[0].cells.size() > 1;
  if (is_route && !set.has_path())
    return Invalid("the rota has routes, and this player picks none. Check ",
                   Flag("player"), ".");
  const auto has_shared_label = [&](const formats::Table::Row& day) {
    for (size_t i = 1; i < day.cells.size(); ++i) {
      if (index.Has(day[i].text) && !index.Find(day[i]).ok()) return true;
    }
    return false;
  };
  std::optional<PathFinder> finder;
  if (set.has_path()) finder.emplace(owner.game, owner.p, owner.elements > 0);
  // The picks' coordinates come after them, and are not read.
  const size_t width =
      std::min(ColumnOf(table, "longitude 1"), ColumnOf(table, "x 1"));
  std::vector<Picks> days;
  for (const formats::Table::Row& day : std::span(table.rows).subspan(1)) {
    ASSIGN_OR_RETURN(days.emplace_back(),
                     finder && (is_route || has_shared_label(day))
                         ? ReadPath(day, is_route, *finder)
                         : ReadPicks(day, width, index));
  }
  return EquallyLikely(days);
}

// Returns the element that a row gives by number. If the row has a `label` too,
// that must be the element's.
absl::StatusOr<int> NumberedElement(const formats::Cell& element,
                                    const formats::Cell& label,
                                    const ElementLabels& labels, int size) {
  const int e = formats::WholeNumber(element.text).value_or(-1);
  if (e < 0 || e >= size)
    return AtLine(element.line, Quote(element.text),
                  " does not name one element of this game. Start from the "
                  "file that ",
                  Flag("output"), " writes.");
  const std::string known = NameKey(labels[e]);
  if (!label.text.empty() && label.text != known &&
      NameKey(Unguarded(label.text)) != known)
    return AtLine(element.line, "element ", e, " is ", Quote(known),
                  " in this game, and not ", Quote(label.text),
                  ". Check that the plan is for this file and these options.");
  return e;
}

// Gathers the plans of a file that has an entry for each pick of each plan.
class ListedPlans {
 public:
  explicit ListedPlans(const PlanOwner& owner)
      : labels_(OwnSet(owner)), size_(owner.elements) {}

  // An empty `element` stands for a plan with no picks.
  absl::Status Add(absl::string_view plan, const formats::Cell& element,
                   const formats::Cell& label, absl::string_view amount) {
    const size_t day = numbers_.emplace(plan, days_.size()).first->second;
    days_.resize(numbers_.size());
    if (element.text.empty() && label.text.empty()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const int e,
                     NumberedElement(element, label, labels_, size_));
    const auto number = formats::PlainNumber(amount.empty() ? "1" : amount);
    if (!number)
      return AtLine(element.line, "the amount is ", Quote(amount),
                    ". Give a number.");
    if (!days_[day].emplace(e, static_cast<double>(*number)).second)
      return AtLine(element.line, Quote(labels_[e]),
                    " is picked twice. Keep one.");
    return absl::OkStatus();
  }

  absl::StatusOr<v1::Strategy> Finish() const { return EquallyLikely(days_); }

 private:
  ElementLabels labels_;
  int size_;
  std::map<std::string, size_t> numbers_;  // Each plan's place in `days_`.
  std::vector<Picks> days_;
};

// Reads the file that `saddle sample --output` writes.
absl::StatusOr<v1::Strategy> ReadListedCsv(const formats::Table& table,
                                           const PlanOwner& owner) {
  const size_t plan = ColumnOf(table, "plan");
  const size_t element = ColumnOf(table, "element");
  const size_t label = ColumnOf(table, "label");
  const size_t amount = ColumnOf(table, "amount");
  ListedPlans plans(owner);
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1)) {
    if (IsFor(table, row, owner))
      RETURN_IF_ERROR(plans.Add(row[plan].text, row[element], row[label],
                                row[amount].text));
  }
  return plans.Finish();
}

// Reads the GeoJSON that --plans writes for picks. Errors count lines as that
// file has them, with one for each feature after the opening one.
absl::StatusOr<v1::Strategy> ReadListedGeoJson(const std::string& text,
                                               const PlanOwner& owner) {
  using formats::Json, formats::Member, formats::TextOf;
  ASSIGN_OR_RETURN(const Json root, formats::ParseJson(text));
  ListedPlans plans(owner);
  int line = 1;
  for (const Json& feature : Member(root, "features")) {
    ++line;
    const auto property = [&](const char* name) {
      return TextOf(Member(Member(feature, "properties"), name));
    };
    if (property("day").empty())
      return Invalid("a feature has no day. Give the GeoJSON that ",
                     Flag("plans"),
                     " writes, or the "
                     "CSV that ",
                     Flag("output"), " writes.");
    if (!property("player").empty() && property("player") != PlayerKey(owner.p))
      continue;
    const std::string element = property("element");
    const std::string label = property("label");
    RETURN_IF_ERROR(plans.Add(property("day"), {.text = element, .line = line},
                              {.text = label, .line = line},
                              property("amount")));
  }
  return plans.Finish();
}

// Reads marginals from a table with the column `probability`, and `element` or
// `label`. An element with no row gets 0.
absl::StatusOr<v1::Strategy> ReadCsvMarginals(const formats::Table& table,
                                              const PlanOwner& owner) {
  const size_t width = table.rows[0].cells.size();
  const size_t element = ColumnOf(table, "element");
  const size_t label = ColumnOf(table, "label");
  const size_t probability = ColumnOf(table, "probability");
  if (probability == width || std::min(element, label) == width)
    return AtLine(table.rows[0].line,
                  "a plan needs the columns probability, and label or element. "
                  "Start from the file that ",
                  Flag("output"), " writes.");
  const ElementLabels labels(OwnSet(owner));
  const int size = owner.elements;
  const int most = size > 0 ? size : static_cast<int>(table.rows.size());
  std::optional<LabelIndex> index;
  if (element == width) index.emplace(owner);
  std::map<int, size_t> places;  // Each element's place in `cells`.
  std::vector<formats::Cell> cells;
  for (const formats::Table::Row& row : std::span(table.rows).subspan(1)) {
    if (!IsFor(table, row, owner)) continue;
    ASSIGN_OR_RETURN(
        const int e,
        index ? index->Find(row[label])
              : NumberedElement(row[element], row[label], labels, most));
    if (!places.emplace(e, cells.size()).second)
      return AtLine(row.line, Quote(labels[e]),
                    " is listed twice. Keep one row.");
    cells.push_back(row[probability]);
  }
  if (cells.empty())
    return Invalid("no row is for the ", PlayerKey(owner.p), " player. Check ",
                   Flag("player"), ".");
  ASSIGN_OR_RETURN(const std::vector<double> numbers,
                   formats::ReadNumbers(cells, table.convention, ""));
  v1::Strategy strategy;
  strategy.mutable_marginals()->Resize(
      std::max(size, places.rbegin()->first + 1), 0);
  for (const auto& [e, place] : places)
    strategy.set_marginals(e, numbers[place]);
  return strategy;
}

absl::StatusOr<v1::Strategy> ReadCsvPlan(const formats::Source& source,
                                         const PlanOwner& owner) {
  ASSIGN_OR_RETURN(const formats::Table table, formats::ReadTable(source));
  const size_t width = table.rows[0].cells.size();
  RETURN_IF_ERROR(table.CheckRows(width));
  const auto has = [&](const char* name) {
    return ColumnOf(table, name) < width;
  };
  if (has("plan") && has("element") && !has("probability"))
    return ReadListedCsv(table, owner);
  if (OwnSet(owner).has_walks() && !has("probability") && !has("pick 1"))
    return ReadWalks(table, owner.game, owner.p, owner.meter);
  if (ColumnOf(table, "information_set") < width ||
      (OwnSet(owner).has_sequence_form() && ColumnOf(table, "label") == width &&
       ColumnOf(table, "element") == width &&
       ColumnOf(table, "pick 1") == width))
    return ReadCsvBehaviour(table, owner);
  // A rota in which no day has a pick has only its column of days.
  if (width == 1
          ? has("day")
          : ColumnOf(table, "pick 1") == 1 || ColumnOf(table, "route") == 1)
    return ReadRota(table, owner);
  return ReadCsvMarginals(table, owner);
}

absl::StatusOr<v1::Strategy> ReadJsonPlan(const std::string& text, int p) {
  if (v1::Result result; formats::FromJson(text, result).ok())
    return p == 0 ? result.row() : result.column();
  v1::Strategy strategy;
  RETURN_IF_ERROR(formats::FromJson(text, strategy));
  return strategy;
}

absl::StatusOr<v1::Strategy> ReadAnyPlan(std::string bytes,
                                         const PlanOwner& owner,
                                         const formats::Notes& note) {
  ASSIGN_OR_RETURN(std::string text,
                   formats::Decode(std::move(bytes), "", note));
  if (!absl::StartsWith(absl::StripLeadingAsciiWhitespace(text), "{"))
    return ReadCsvPlan({std::move(text), {}, note}, owner);
  if (!absl::StrContains(text, "\"FeatureCollection\""))
    return ReadJsonPlan(text, owner.p);
  return owner.p == 0 && OwnSet(owner).has_walks()
             ? ReadWalksGeoJson(text, owner.game, owner.meter)
             : ReadListedGeoJson(text, owner);
}

}  // namespace

absl::StatusOr<v1::Strategy> ReadPlan(v1::File file, const PlanOwner& owner,
                                      const formats::Notes& note) {
  // A table's cells, or a tree of JSON, take up to this for each byte of text.
  constexpr double kBytesPerByte = 40;
  RETURN_IF_ERROR(owner.meter.Reserve(
      kBytesPerByte * static_cast<double>(file.contents().size())));
  absl::StatusOr<v1::Strategy> plan = ReadAnyPlan(file.contents(), owner, note);
  // A plan on a road map may name its places by their ids.
  if (const auto by_ids =
          plan.ok() ? std::nullopt : models::LabelledByIds(owner.game)) {
    absl::StatusOr<v1::Strategy> second =
        ReadAnyPlan(std::move(*file.mutable_contents()),
                    {*by_ids, owner.p, owner.elements, owner.meter}, note);
    if (second.ok()) {
      // The walks' elements stand for them, and their names are not the game's.
      for (v1::PureStrategy& day : *second->mutable_mixture())
        day.clear_walks();
      return second;
    }
  }
  if (!plan.ok()) return Invalid(file.name(), ": ", MessageOf(plan.status()));
  return plan;
}

}  // namespace saddle::answers
