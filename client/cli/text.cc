#include "client/cli/text.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/answers/wording.h"
#include "common/models/wording.h"
#include "common/views/labels.h"

namespace saddle::cli {
namespace {

// Returns the number of characters in a UTF-8 text.
size_t Width(const std::string& text) {
  return std::count_if(text.begin(), text.end(),
                       [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

std::string Printable(std::string text) {
  for (size_t i = 0; i < text.size(); ++i) {
    if (absl::ascii_iscntrl(text[i])) text[i] = ' ';
    // In UTF-8 the C1 control characters are 0xc2 0x80 to 0xc2 0x9f.
    if (text[i] == '\xc2' && (text[i + 1] & 0xe0) == 0x80)
      text.replace(i, 2, " ");
  }
  return text;
}

void PrintTable(std::ostream& out, const Rows& rows) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], Width(row[i]));
  }
  for (const auto& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i)
      line +=
          Printable(row[i]) + std::string(widths[i] - Width(row[i]) + 2, ' ');
    out << absl::StripTrailingAsciiWhitespace(line) << "\n";
  }
}

Rows RowsOf(const v1::Table& table) {
  Rows rows(1 + table.columns(0).texts_size());
  for (const v1::Column& column : table.columns()) {
    rows[0].push_back(column.name());
    for (int i = 0; i < column.texts_size(); ++i)
      rows[i + 1].push_back(column.texts(i));
  }
  return rows;
}

std::string RoundText(const v1::Round& round) {
  constexpr int kDigits = 8;
  return absl::StrFormat("round %d  [%s, %s]  gap %.2e  %.1f s  %s",
                         round.round(),
                         models::Figure(round.lower_bound(),
                                        models::Rounding::kDown, kDigits),
                         models::Figure(round.upper_bound(),
                                        models::Rounding::kUp, kDigits),
                         round.upper_bound() - round.lower_bound(),
                         round.elapsed_seconds(), Printable(round.method())) +
         (round.has_iterate_gap()
              ? absl::StrFormat("  iterate gap %.2e", round.iterate_gap())
              : "") +
         (round.has_average_gap()
              ? absl::StrFormat("  average gap %.2e", round.average_gap())
              : "");
}

std::string Wrapped(const std::string& text) {
  constexpr size_t kColumns = 78;
  std::string lines;
  std::string line;
  for (const absl::string_view word : absl::StrSplit(Printable(text), ' ')) {
    if (!line.empty() && line.size() + word.size() >= kColumns)
      lines += std::exchange(line, "") + "\n";
    absl::StrAppend(&line, line.empty() ? "" : " ", word);
  }
  return absl::StrCat(lines, absl::StripTrailingAsciiWhitespace(line), "\n");
}

void PrintPoint(std::ostream& out, const v1::StrategySet& set,
                const google::protobuf::RepeatedField<double>& point) {
  const ElementLabels labels(set);
  for (int e = 0; e < point.size(); ++e)
    out << absl::StrFormat("%16.10g  %s\n", point[e], Printable(labels[e]));
}

std::string PlanText(const v1::PureStrategy& plan) {
  return absl::StrJoin(answers::PlanLines(plan), "\n      and ",
                       [](std::string* text, const v1::Fact& line) {
                         *text += Printable(line.text());
                       });
}

void PrintPlans(std::ostream& out, const std::string& heading,
                const Plans& plans) {
  if (!plans.empty()) out << heading << ":\n";
  for (int i = 0; i < plans.size(); ++i)
    out << absl::StrFormat("%4d. %s\n", i + 1, PlanText(plans[i]));
}

}  // namespace saddle::cli
