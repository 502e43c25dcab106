#include "common/formats/tables/names.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/formats/text/numbers.h"

namespace saddle::formats {
namespace {

// These bound the search for the ends in a very wide header.
constexpr size_t kMostNamedColumns = 1000;
constexpr size_t kMostNamedEnds = 10;
// A shapefile cuts the name of a column to this many characters.
constexpr size_t kCutNameSize = 10;

}  // namespace

std::string Simplified(absl::string_view name) {
  std::string simple = absl::AsciiStrToLower(name);
  std::erase_if(simple, [](char c) {
    return absl::ascii_isascii(c) && !absl::ascii_isalnum(c);
  });
  return simple;
}

bool IsMissing(absl::string_view text) {
  return std::ranges::count(
             std::array{"", "na", "nan", "null", "none", "inf", "infinity",
                        "div0", "ref", "tbd", "tbc", "unknown", "missing"},
             Simplified(text)) > 0 ||
         text == "#VALUE!";
}

bool IsIdName(absl::string_view name) {
  const std::string lower = absl::AsciiStrToLower(name);
  return lower.starts_with("unnamed") || lower.ends_with("_id") ||
         lower.ends_with(" id") ||
         std::ranges::count(std::array{"", "id", "fid", "gid", "objectid",
                                       "index", "row", "no", "nr", "number"},
                            Simplified(name)) > 0;
}

bool IsTotal(absl::string_view name) {
  // This runs on every row. Each of the words has an l or an m in either case,
  // and the mask finds those four letters without making a string.
  if (std::ranges::none_of(name, [](char c) { return (c | 0x21) == 'm'; }))
    return false;
  const std::string simple = Simplified(name);
  return simple == "total" || simple == "totals" || simple == "grandtotal" ||
         simple == "sum";
}

bool HasNumber(Texts cells) { return std::ranges::any_of(cells, LooksNumeric); }

bool CountsUp(size_t count, absl::FunctionRef<absl::string_view(size_t)> text) {
  const int first = count > 1 ? WholeNumber(text(0)).value_or(-1) : -1;
  if (first != 0 && first != 1) return false;
  for (size_t i = 1; i < count; ++i) {
    if (WholeNumber(text(i)) != first + static_cast<int>(i)) return false;
  }
  return true;
}

bool CountsUp(Texts cells) {
  return CountsUp(cells.size(), [&](size_t j) { return cells[j]; });
}

std::vector<Ends> NamedEnds(Texts header) {
  std::vector<std::string> names;
  for (const absl::string_view cell :
       header.first(std::min(header.size(), kMostNamedColumns)))
    names.push_back(Simplified(cell));
  std::vector<Ends> found;
  // Returns the column called `name`, or else the one whose name is what a
  // shapefile leaves of it, or else the number of columns.
  const auto column_of = [&](const std::string& name) {
    const size_t whole = std::ranges::find(names, name) - names.begin();
    for (size_t j = 0; whole == names.size() && j < names.size(); ++j) {
      if (header[j].size() == kCutNameSize &&
          2 * names[j].size() > kCutNameSize && name.starts_with(names[j]))
        return j;
    }
    return whole;
  };
  const auto look = [&](const std::string& tail, const std::string& head) {
    const Ends ends{column_of(tail), column_of(head)};
    if (std::max(ends[0], ends[1]) < names.size() &&
        std::ranges::count(found, ends) == 0)
      found.push_back(ends);
  };
  for (const auto& [tail, head] : {std::pair{"source", "target"},
                                   {"from", "to"},
                                   {"origin", "destination"},
                                   {"source", "destination"},
                                   {"origin", "dest"},
                                   {"src", "dst"},
                                   {"src", "dest"},
                                   {"tail", "head"},
                                   {"start", "end"},
                                   {"node1", "node2"},
                                   {"nodea", "nodeb"},
                                   {"init", "term"}}) {
    for (const std::string suffix : {"", "id", "node", "nodeid", "name"})
      look(tail + suffix, head + suffix);
  }
  // A row of just "u v" could as well be an edge.
  if (names.size() > 2 && !HasNumber(header)) look("u", "v");
  if (!found.empty()) return found;
  for (size_t j = 0; j < names.size() && found.size() < kMostNamedEnds; ++j) {
    if (names[j].starts_with("from")) look(names[j], "to" + names[j].substr(4));
    if (names[j].starts_with("to")) look("from" + names[j].substr(2), names[j]);
  }
  return found;
}

}  // namespace saddle::formats
