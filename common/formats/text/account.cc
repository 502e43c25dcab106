#include "common/formats/text/account.h"

namespace saddle::formats {
namespace {

// More notes of one kind would hide those of other kinds.
constexpr int kMostNotesOfAKind = 3;

}  // namespace

Message Account::Example(int line, absl::string_view text) const {
  if (line == 0) return quotes_ ? Quote(text) : "an entry";
  if (!quotes_ || text.empty()) return LineNumber(line);
  return {LineNumber(line), ", ", Quote(text)};
}

void Account::Skip(const std::string& what, int line, absl::string_view text) {
  if (Tally& tally = skipped_[what]; tally.count++ == 0)
    tally.first = Example(line, text);
}

void Account::SkipAndWarn(const std::string& what, int line,
                          absl::string_view text, const Message& remedy) {
  Skip(what, line, text);
  Warn(line, text,
       {"is taken for ", what, ".", remedy.empty() ? "" : " ", remedy});
}

void Account::Warn(int line, absl::string_view text, const Message& warning) {
  const int64_t count = ++times_warned_[warning.Text()];
  if (count > kMostNotesOfAKind + 1) return;
  const bool has_line_and_quote = line > 0 && quotes_ && !text.empty();
  note_(
      Example(line, text), has_line_and_quote ? ", " : " ", warning,
      count > kMostNotesOfAKind ? " Any more of this kind are not noted." : "");
}

std::vector<Message> Account::Skipped() const {
  std::vector<Message> entries;
  entries.reserve(skipped_.size());
  for (const auto& [what, tally] : skipped_) {
    entries.emplace_back(what, ": ", tally.first);
    if (tally.count > 1)
      entries.back().Append(", and ", tally.count - 1, " more");
  }
  return entries;
}

}  // namespace saddle::formats
