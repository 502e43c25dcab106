// What the text of a cell, or the name of a column, says about it.
#ifndef COMMON_FORMATS_TABLES_NAMES_H_
#define COMMON_FORMATS_TABLES_NAMES_H_

#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/string_view.h"
#include "common/formats/tables/layout.h"

namespace saddle::formats {

using Texts = std::span<const absl::string_view>;

// Returns `name` in lower case and without ASCII spaces and punctuation, for
// comparing the names of columns.
std::string Simplified(absl::string_view name);

// Returns whether `text` stands for a missing value, as a blank, "n/a" and
// "#DIV/0!" do.
bool IsMissing(absl::string_view text);
// Returns whether a column with this name numbers the rows.
bool IsIdName(absl::string_view name);
// Returns whether a row or column with this name adds up the others.
bool IsTotal(absl::string_view name);

// Returns whether any of `cells` is a number.
bool HasNumber(Texts cells);
// Returns whether there are two or more texts, and they are 0, 1, 2, ... or
// 1, 2, 3, ...
bool CountsUp(size_t count, absl::FunctionRef<absl::string_view(size_t)> text);
bool CountsUp(Texts cells);

// Returns the pairs of columns that `header` names as the ends of edges, such
// as "from" and "to". The most usual names come first.
std::vector<Ends> NamedEnds(Texts header);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_NAMES_H_
