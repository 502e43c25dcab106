#include "common/formats/text/account.h"

#include "common/formats/text/source.h"

namespace saddle::formats {
namespace {

// More notes of one kind would hide those of other kinds.
constexpr int kMostNotesOfAKind = 3;

}  // namespace

std::string Account::Example(int line, absl::string_view text) const {
  if (line == 0) return quotes_ ? Quoted(text) : "an entry";
  return absl::StrCat("line ", line,
                      quotes_ && !text.empty() ? ", " + Quoted(text) : "");
}

void Account::Skip(const std::string& what, int line, absl::string_view text) {
  if (Tally& tally = skipped_[what]; tally.count++ == 0)
    tally.first = Example(line, text);
}

void Account::SkipDoubtful(const std::string& what, int line,
                           absl::string_view text, absl::string_view remedy) {
  Skip(what, line, text);
  Doubt(line, text,
        absl::StrCat("is taken for ", what, ".", remedy.empty() ? "" : " ",
                     remedy));
}

void Account::Doubt(int line, absl::string_view text,
                    const std::string& doubt) {
  const int64_t count = ++noted_[doubt];
  if (count > kMostNotesOfAKind + 1) return;
  const std::string example = Example(line, text);
  note_(absl::StrCat(
      example, line > 0 && example.back() == '"' ? ", " : " ", doubt,
      count > kMostNotesOfAKind ? " Any more of this kind are not noted."
                                : ""));
}

std::vector<std::string> Account::Skipped() const {
  std::vector<std::string> lines;
  lines.reserve(skipped_.size());
  for (const auto& [what, tally] : skipped_)
    lines.push_back(absl::StrCat(
        what, ": ", tally.first,
        tally.count > 1 ? absl::StrCat(", and ", tally.count - 1, " more")
                        : ""));
  return lines;
}

}  // namespace saddle::formats
