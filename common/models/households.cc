#include "common/models/households.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/models/columns.h"
#include "common/models/wording.h"

namespace saddle::models {
namespace {

// Returns a key under which addresses match whatever their case, spacing and
// punctuation. Two numbers stay apart, since 1/23 is not 12/3, unless the first
// is part of a word, as in the postcode N1 1AA.
std::string AddressKey(absl::string_view text) {
  const std::string plain = absl::StrReplaceAll(
      ValueKey(text),
      {{"‘", "'"}, {"’", "'"}, {"‐", "-"}, {"–", "-"}, {"—", "-"}});
  std::string key;
  bool after_gap = true;
  bool word_is_number = false;
  for (const char c : plain) {
    if (absl::ascii_isascii(c) && !absl::ascii_isalnum(c)) {
      after_gap = true;
      continue;
    }
    const bool is_digit = absl::ascii_isdigit(c);
    if (after_gap && word_is_number && is_digit) key += ' ';
    word_is_number = is_digit && (after_gap || word_is_number);
    after_gap = false;
    key += c;
  }
  return key;
}

// Adds the columns that one value of the option names. Commas separate them,
// unless they are part of a column's own name.
absl::Status AddAddressColumns(const formats::Table& people,
                               const std::string& given,
                               std::set<size_t>& columns) {
  const Message what(Flag("one-per"), " is");
  std::vector<std::string> names = absl::StrSplit(given, ',');
  const auto is_column = [&](const std::string& name) {
    return FindColumn(people, what, name).ok();
  };
  if (std::ranges::count(people.rows[0].cells, given) > 0 ||
      (is_column(given) && !std::ranges::all_of(names, is_column)))
    names = {given};
  for (const std::string& name : names) {
    ASSIGN_OR_RETURN(const size_t column, FindColumn(people, what, name));
    columns.insert(column);
  }
  return absl::OkStatus();
}

// Returns the people who have each address. The key of those who have none is
// empty.
std::map<std::string, std::vector<int>> PeopleByAddress(
    const formats::Table& people, const std::set<size_t>& columns) {
  std::map<std::string, std::vector<int>> groups;
  for (int person = 0; person + 1 < std::ssize(people.rows); ++person) {
    std::string key;
    for (const size_t column : columns)
      absl::StrAppend(&key, AddressKey(people.rows[person + 1][column].text),
                      "|");
    if (key.size() == columns.size()) key.clear();
    groups[key].push_back(person);
  }
  return groups;
}

// Warns of each member of a household whose address is not written as that of
// the first. It gives only their lines, since a session stores the notes.
void WarnOfSpellings(const Households& households, const formats::Table& people,
                     formats::Account& account) {
  for (const std::vector<int>& members : households.members) {
    const formats::Table::Row& first = people.rows[members[0] + 1];
    for (const int person : members) {
      const formats::Table::Row& row = people.rows[person + 1];
      if (std::ranges::any_of(households.columns, [&](size_t column) {
            return row[column].text != first[column].text;
          }))
        account.Warn(
            row.line, "",
            {"has the ", households.name,
             " of an earlier person but for case, spacing or punctuation. They "
             "are taken for one household."});
    }
  }
}

}  // namespace

std::string ValueKey(absl::string_view text) {
  return absl::StrJoin(
      absl::StrSplit(formats::Normalized(std::string(text), /*loosely=*/true),
                     ' ', absl::SkipEmpty()),
      " ");
}

absl::StatusOr<Households> Households::Read(Question& question,
                                            const formats::Table& people) {
  Households households;
  auto& [columns, name, members] = households;
  for (const std::string& given : question.options.Texts("one-per"))
    RETURN_IF_ERROR(AddAddressColumns(people, given, columns));
  for (const size_t column : columns)
    name.Append(name.empty() ? "" : " and ",
                Quote(people.rows[0][column].text));
  for (const auto& [key, residents] : PeopleByAddress(people, columns)) {
    if (key.empty()) {
      question.Note(name, columns.size() > 1 ? " are" : " is", " blank for ",
                    Counted(residents.size(), "person", "people"),
                    ". They are taken to share it with no one.");
    } else {
      members.push_back(residents);
    }
  }
  std::ranges::sort(members);
  WarnOfSpellings(households, people, question.account());
  return households;
}

std::vector<std::string> Households::Numbers(int count) const {
  std::vector<std::string> numbers(count);
  for (size_t h = 0; h < members.size(); ++h) {
    for (const int person : members[h]) numbers[person] = absl::StrCat(h + 1);
  }
  return numbers;
}

}  // namespace saddle::models
