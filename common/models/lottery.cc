// A lottery over panels that meet quotas, as for a citizens' assembly (Flanigan
// et al., "Fair algorithms for selecting citizens' assemblies"). The panels are
// an integer program over the people. They play against whoever has the lowest
// chance, and leximin settles the other chances.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/formats/games/sets.h"
#include "common/models/columns.h"
#include "common/models/households.h"
#include "common/models/rules.h"
#include "common/models/templates.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

using formats::AtLine;
using formats::Table;

// Chances that differ by less than this count as equal.
constexpr double kChanceStep = 1e-6;

// A share of a panel that is this near to a whole number of people is that
// number. It allows for a third that is written as 33.333%.
constexpr double kWholeSlack = 1e-3;

// A quota's limits as numbers of people. NaN is no limit.
struct Limits {
  double least;
  double most;
};

// The people who have each value of a column.
using Groups = std::map<std::string, std::vector<int>>;

class Lottery {
 public:
  Lottery(Question& question, Table people)
      : question_(question),
        options_(question.options),
        people_(std::move(people)),
        count_(static_cast<int>(people_.rows.size()) - 1) {}

  absl::StatusOr<v1::Game> Pose() {
    RETURN_IF_ERROR(people_.CheckRows(people_.rows[0].cells.size()));
    if (count_ == 0) return Invalid("there are no people. Add a row for each.");
    WarnOfExtraCells();
    if (!options_.Has("picks"))
      return Invalid(Flag("as"), " lottery needs ", Flag("picks"),
                     ". Give the size of a panel.");
    if (picks_ < 1 || picks_ > count_)
      return Invalid(Flag("picks"), " is ", picks_,
                     ", which cannot be met: there are ", count_,
                     " people. Give 1 to ", count_, ".");
    if (options_.Has("quotas")) RETURN_IF_ERROR(ReadQuotas());
    if (options_.Has("one-per")) RETURN_IF_ERROR(ReadHouseholds());
    ASSIGN_OR_RETURN(const std::vector<std::string> ids, ReadIds());
    RETURN_IF_ERROR(CheckMet());
    StoreUsedColumns();

    v1::Game game;
    *game.mutable_row()->mutable_integer_program() = ToProgram(rules_, count_);
    game.mutable_row()->mutable_labels()->Add(ids.begin(), ids.end());
    ASSIGN_OR_RETURN(*game.mutable_column(), formats::Picks("", 1, ids));
    game.mutable_loss()->mutable_identity();
    game.set_row_maximizes(true);
    game.set_title(absl::StrCat("lottery, picks ", picks_));
    question_.Explain("people", "least favoured", v1::PLAYER_ROW,
                      "The value is the lowest chance that anyone has of being "
                      "on the panel. Every panel meets every quota.");
    v1::Report& report = question_.report;
    report.set_select("leximin");
    report.set_plan_word("panel");
    report.set_one_sided(true);
    report.set_understood(absl::StrCat(
        count_, " people, ",
        id_ ? absl::StrCat("named by `", people_.rows[0][*id_].text, "`")
            : "numbered from 1",
        "; ", quotas_, " quotas on ", features_.size(), " features"));
    return game;
  }

 private:
  // Warns of the odd row that has more cells than the header. Its last cells
  // are blank, or it would have been refused, but the others may have moved.
  void WarnOfExtraCells() {
    if (people_.from_workbook || people_.layout.delimiter.value == ' ') return;
    const auto is_wider = [&](const Table::Row& row) {
      return row.written_cells > people_.rows[0].written_cells;
    };
    if (2 * std::ranges::count_if(people_.rows, is_wider) > count_) return;
    for (const Table::Row& row : people_.rows) {
      if (is_wider(row))
        question_.account().Warn(
            row.line, "",
            "has more cells than the header, so some may be in the wrong "
            "column. Put quotes around a cell that holds the delimiter.");
    }
  }

  // Returns whether a quota or the households use the column.
  bool IsInRules(size_t column) const {
    return features_.contains(column) || households_.columns.contains(column);
  }

  const Groups& GroupsOf(size_t column) {
    Groups& groups = groups_[column];
    for (int i = groups.empty() ? 0 : count_; i < count_; ++i)
      groups[ValueKey(people_.rows[i + 1][column].text)].push_back(i);
    return groups;
  }

  absl::Status ReadQuotas() {
    RETURN_IF_ERROR(question_.ReadTableOf(
        "quotas", [this](const Table& table) { return AddQuotas(table); }));
    for (const auto& [column, values] : features_) {
      for (const auto& [key, members] : GroupsOf(column)) {
        if (values.contains(key)) continue;
        const formats::Cell first = people_.rows[members[0] + 1][column];
        question_.Note(LineNumber(first.line), ": ",
                       Quote(people_.rows[0][column].text), " is ",
                       key.empty() ? "blank" : Quote(first.text), " for ",
                       Counted(members.size(), "person", "people"),
                       ", and no quota has that value. So it is not limited.");
        // A column of free text would otherwise give a note for everyone.
        if (++unlimited_ >= kMostUnlimited) return absl::OkStatus();
      }
    }
    return absl::OkStatus();
  }

  absl::Status AddQuotas(const Table& table) {
    const std::string needs = "the quotas need";
    // Published assemblies call a column a category, and its value a feature.
    const bool is_published = !FindColumn(table, needs, "value", "name").ok() &&
                              FindColumn(table, needs, "category").ok() &&
                              FindColumn(table, needs, "feature").ok();
    ASSIGN_OR_RETURN(
        const size_t feature,
        FindColumn(table, needs, is_published ? "category" : "feature",
                   "category"));
    ASSIGN_OR_RETURN(
        const size_t value,
        FindColumn(table, needs, is_published ? "feature" : "value", "name"));
    ASSIGN_OR_RETURN(const size_t min_column, FindColumn(table, needs, "min"));
    ASSIGN_OR_RETURN(const size_t max_column, FindColumn(table, needs, "max"));
    ASSIGN_OR_RETURN(
        const auto least,
        ColumnNumbers(table, options_, needs, "min", Blanks::kNotANumber));
    ASSIGN_OR_RETURN(
        const auto most,
        ColumnNumbers(table, options_, needs, "max", Blanks::kNotANumber));
    if (least.empty())
      question_.Note(
          "the quotas have only a header, so they limit no panel. "
          "Add a row for each quota.");
    for (; quotas_ < least.size(); ++quotas_) {
      CheckInterrupt();
      const Table::Row& row = table.rows[quotas_ + 1];
      const absl::StatusOr<size_t> column =
          FindColumn(people_, "the feature is", std::string(row[feature].text));
      if (!column.ok())
        return AtLine(
            row.line, "the people's file has no one column ",
            Quote(row[feature].text), ". ",
            formats::Nearest(row[feature].text, {people_.rows[0].cells.begin(),
                                                 people_.rows[0].cells.end()}));
      const std::string key = ValueKey(row[value].text);
      const Message name(row[feature].text, " ", Quote(row[value].text));
      if (!features_[*column].insert(key).second)
        return AtLine(row.line, name, " has a quota already. Keep one.");
      const auto found = GroupsOf(*column).find(key);
      const std::vector<int> members =
          found == GroupsOf(*column).end() ? std::vector<int>() : found->second;
      ASSIGN_OR_RETURN(const Limits limits,
                       InPeople({least[quotas_], most[quotas_]},
                                row[min_column], row[max_column], name));
      for (const auto& [limit, is_most] :
           {std::pair{limits.least, false}, {limits.most, true}}) {
        if (std::isnan(limit)) continue;
        if (is_most ? limit >= std::min<double>(picks_, members.size())
                    : limit == 0)
          continue;
        rules_.push_back(Rule::Count(
            members, is_most ? Rule::kAtMost : Rule::kAtLeast, limit));
        demands_.push_back(
            {Message(is_most ? "at most " : "at least ", limit, " with ", name,
                     " (of ", members.size(), ")"),
             rules_.size() - 1, rules_.size()});
      }
    }
    return absl::OkStatus();
  }

  // Returns the limits of the quota `name` as numbers of people. `given` has
  // the numbers in `min_cell` and `max_cell`. A percentage is a share of the
  // panel, and is rounded so that the panel keeps to it. If no whole number
  // does, the nearest on each side is allowed.
  absl::StatusOr<Limits> InPeople(Limits given, formats::Cell min_cell,
                                  formats::Cell max_cell, const Message& name) {
    ASSIGN_OR_RETURN(const double least,
                     Unrounded(given.least, min_cell, "min"));
    ASSIGN_OR_RETURN(const double most, Unrounded(given.most, max_cell, "max"));
    Limits limits{std::ceil(least), std::floor(most)};
    const bool none_between = least <= most && limits.least > limits.most;
    if (none_between) limits = {limits.most, limits.least};
    if (!has_shares_ && (IsShare(min_cell) || IsShare(max_cell))) {
      has_shares_ = true;
      question_.Note("a quota in percent is a share of the panel of ", picks_,
                     ". A min is rounded up, and a max down.");
    }
    if (none_between)
      question_.Note("no whole number of people is from ", Quote(min_cell.text),
                     " to ", Quote(max_cell.text), " of the panel, so ", name,
                     " may have ", limits.least, " or ", limits.most, ".");
    return limits;
  }

  static bool IsShare(formats::Cell cell) {
    return absl::EndsWith(cell.text, "%");
  }

  // Returns the people that the `number` in a `cell` of `column` stands for.
  // Only a share of the panel may come to a fraction.
  absl::StatusOr<double> Unrounded(double number, formats::Cell cell,
                                   const char* column) const {
    if (std::isnan(number)) return number;
    if (number < 0 ||
        (IsShare(cell) ? number > 1 : number != std::floor(number)))
      return AtLine(cell.line, column, " is ", Quote(cell.text),
                    ". Give a whole number of people, or a share of the panel "
                    "from 0% to 100%.");
    if (!IsShare(cell)) return number;
    const double people = number * picks_;
    return std::abs(people - std::round(people)) < kWholeSlack
               ? std::round(people)
               : people;
  }

  absl::Status ReadHouseholds() {
    ASSIGN_OR_RETURN(households_, Households::Read(question_, people_));
    const size_t first = rules_.size();
    for (const std::vector<int>& members : households_.members) {
      if (members.size() > 1)
        rules_.push_back(Rule::Count(members, Rule::kAtMost, 1));
    }
    demands_.push_back(
        {{"at most one for each ", households_.name}, first, rules_.size()});
    return absl::OkStatus();
  }

  // Returns each person's id, from the column of --id. The default is the first
  // column whose name ends in "id", or else the first column, unless quotas or
  // households use it. Without a column, the people are numbered.
  absl::StatusOr<std::vector<std::string>> ReadIds() {
    const auto header = people_.rows[0].cells;
    if (options_.Has("id")) {
      ASSIGN_OR_RETURN(
          id_, FindColumn(people_, {Flag("id"), " is"}, options_.Text("id")));
    }
    for (size_t i = 0; !id_ && i < header.size(); ++i) {
      const std::string name = absl::AsciiStrToLower(header[i]);
      if (!IsInRules(i) &&
          (name == "id" || name.ends_with("_id") || name.ends_with(" id")))
        id_ = i;
    }
    if (!id_ && !IsInRules(0)) id_ = 0;
    std::vector<std::string> ids;
    absl::flat_hash_map<std::string, int> lines;
    for (const Table::Row& row : std::span(people_.rows).subspan(1)) {
      ids.push_back(id_ ? std::string(row[*id_].text)
                        : absl::StrCat(ids.size() + 1));
      if (ids.back().empty())
        return AtLine(row.line, "the person has no id. Fill it in, or give ",
                      Flag("id"), ".");
      if (const auto [earlier, is_new] = lines.emplace(ids.back(), row.line);
          !is_new)
        return AtLine(row.line, "the person has the same ", Quote(header[*id_]),
                      " as ", LineNumber(earlier->second),
                      ". Someone who is listed twice would have twice the "
                      "chance. Remove one, or give ",
                      Flag("id"), " with a column that tells them apart.");
    }
    return ids;
  }

  // Returns false if it can be proved that no panel meets the demands that are
  // `kept`.
  bool CanMeet(const std::vector<bool>& kept) const {
    std::vector<Rule> rules{rules_[0]};
    for (size_t d = 0; d < demands_.size(); ++d) {
      for (size_t r = demands_[d].first; kept[d] && r < demands_[d].end; ++r)
        rules.push_back(rules_[r]);
    }
    return MayBeMet(rules, count_);
  }

  // If no panel meets the demands, returns an error that names a minimal
  // conflicting set. It leaves out each demand in turn, and keeps it only if
  // the others can be met without it.
  absl::Status CheckMet() const {
    std::vector<bool> kept(demands_.size(), true);
    if (CanMeet(kept)) return absl::OkStatus();
    std::vector<std::string> conflict;
    for (size_t d = 0; d < kept.size(); ++d) {
      kept[d] = false;
      kept[d] = CanMeet(kept);
      if (kept[d]) conflict.push_back(demands_[d].words.Text());
    }
    return Invalid(
        conflict.size() == 1 ? "this quota" : "together these quotas",
        " cannot be met by a panel of ", picks_, ": ",
        absl::StrJoin(conflict, "; "), ". Loosen ",
        conflict.size() == 1 ? "it" : "one", ", or recruit more people.");
  }

  void StoreUsedColumns() {
    v1::Table kept;
    for (size_t i = 0; i < people_.rows[0].cells.size(); ++i) {
      if (i != id_ && !IsInRules(i)) continue;
      v1::Column& column = *kept.add_columns();
      column.set_name(std::string(people_.rows[0][i].text));
      // Ids and quotas need a column's words. Households need only be told
      // apart.
      if (households_.columns.contains(i) && i != id_ &&
          !features_.contains(i)) {
        for (const std::string& number : households_.Numbers(count_))
          column.add_texts(number);
        continue;
      }
      for (const Table::Row& row : std::span(people_.rows).subspan(1))
        column.add_texts(std::string(row[i].text));
    }
    question_.StoreInstead(std::move(kept));
  }

  // A quota, or the limit on households: its words in an error, and its range
  // of `rules_`.
  struct Demand {
    Message words;
    size_t first;
    size_t end;
  };
  static constexpr int kMostUnlimited = 10;

  Question& question_;
  const Options& options_;
  const Table people_;
  const int count_;
  const int picks_ = options_.Count("picks").value_or(0);
  std::vector<Rule> rules_{Rule::CountAll(count_, picks_)};
  std::vector<Demand> demands_;
  std::map<size_t, Groups> groups_;  // For each feature's column.
  // For each feature's column, the values that have a quota.
  std::map<size_t, std::set<std::string>> features_;
  std::optional<size_t> id_;
  Households households_;
  size_t quotas_ = 0;
  bool has_shares_ = false;  // Whether some quota so far is in percent.
  int unlimited_ = 0;
};

absl::StatusOr<v1::Game> PoseLottery(Question& question) {
  question.account().StopQuoting();
  ASSIGN_OR_RETURN(Table people, question.ReadTable());
  return Lottery(question, std::move(people)).Pose();
}

// Whether some column has words, and only a few different ones.
bool HasFeatures(const Table& table) {
  const auto rows = std::span(table.rows).subspan(1);
  for (size_t i = 0; i < table.rows[0].cells.size() && !rows.empty(); ++i) {
    std::set<absl::string_view> values;
    for (const Table::Row& row : rows) values.insert(row[i].text);
    if (2 * values.size() <= rows.size() &&
        !formats::LooksNumeric(*values.rbegin()))
      return true;
  }
  return false;
}

double Median(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  return (numbers[(numbers.size() - 1) / 2] + numbers[numbers.size() / 2]) / 2;
}

void ConcludeLottery(const v1::Game& game, const v1::SolveOptions& /*options*/,
                     v1::Result& result) {
  const auto& marginals = result.row().marginals();
  std::vector<double> chances;
  std::vector<std::string> never;
  double picks = 0;
  for (int i = 0; i < marginals.size(); ++i) {
    picks += marginals[i];
    marginals[i] < kChanceStep ? never.push_back(game.row().labels(i))
                               : chances.push_back(marginals[i]);
  }
  std::ranges::sort(chances);
  // Only in the fairest lottery does a chance of 0 show that there is no panel.
  const bool fairest = result.status() == v1::STATUS_CONVERGED &&
                       !result.column().ratings().empty() &&
                       !result.has_unrestricted_guarantee();
  const std::string least = Percent(chances[0], Rounding::kDown);
  v1::Report& report = *result.mutable_report();
  report.set_headline(
      never.empty() || fairest
          ? absl::StrCat(
                never.empty() ? "Everyone" : "Everyone who can be chosen",
                " has a chance of at least ", least, ".")
          : absl::StrCat(
                "This lottery gives ", never.size(), " of ", marginals.size(),
                " people no chance, and everyone else at least ", least, "."));
  const auto lowest =
      std::ranges::upper_bound(chances, chances[0] + kChanceStep) -
      chances.begin();
  if (lowest < std::ssize(chances)) {
    report.add_findings(absl::StrCat(
        Counted(lowest, "person has", "people have"), " that chance. ",
        never.empty() ? "The" : "Over all the people, the", " median is ",
        Percent(Median({marginals.begin(), marginals.end()})),
        " and the highest ", Percent(chances.back()),
        ", where equal chances would be ", Percent(picks / marginals.size()),
        "."));
  } else if (never.empty() || fairest) {
    report.add_findings("They all have the same chance.");
  }
  if (never.empty()) return;
  report.add_findings(absl::StrCat(
      Counted(never.size(), "person", "people"),
      fairest
          ? " can never be chosen, since no panel with them meets the quotas: "
          : " would have no chance in this lottery: ",
      Listed(never), "."));
}

}  // namespace

Template LotteryTemplate() {
  return {
      .name = "lottery",
      .help = "The fairest lottery over panels that meet quotas",
      .input = v1::INPUT_KIND_TABLE,
      .options = {{"picks", v1::OPTION_KIND_COUNT,
                   "how many people are on a panel"},
                  {"quotas", v1::OPTION_KIND_FILE,
                   "a table with the columns feature, value, min and max"},
                  {"one-per",
                   v1::OPTION_KIND_COLUMN,
                   "a panel has at most one person for each value of this, "
                   "such as an address; give several columns for a street and "
                   "a postcode",
                   {},
                   /*repeats=*/true},
                  {"id", v1::OPTION_KIND_COLUMN,
                   "what names each person (default: a column called id, or "
                   "the first)"}},
      .pose = PoseLottery,
      .example_options = {{"picks", "3"},
                          {"quotas",
                           "feature,value,min,max\nage,young,1,2\nage,old,1,2\n"
                           "area,town,1,2\narea,country,1,2\n"}},
      .example_file =
          "id,age,area\nAda,young,town\nBo,old,town\nCy,old,town\n"
          "Di,old,country\nEd,old,town\nFlo,young,town\nGus,old,town\n"
          "Hal,old,country\n",
      .conclude = ConcludeLottery,
      .fits = HasFeatures};
}

}  // namespace saddle::models
