// The stages that decide a table's layout, in the order in which table.cc runs
// them. Each reads the rows and the layout so far, and fills in its own part.
#ifndef COMMON_FORMATS_TABLES_STAGES_H_
#define COMMON_FORMATS_TABLES_STAGES_H_

#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

// delimiter.cc

// Chooses among a tab, a semicolon, a bar, a comma and spaces, unless the user
// or a "sep=" line names the delimiter.
void FindDelimiter(const Source& source, Use use, Layout& layout);

// margins.cc

// Finds the rules, titles, second header rows and blank columns. It refuses a
// file in which no row is left.
absl::Status FindMargins(Rows rows, const Source& source, Layout& layout);
// Enters the table's comments as margins, and warns of any that looks like a
// row of the table.
void SkipComments(const Table& table, const Source& source, Use use,
                  Layout& layout);
// Enters the line of `cell` as a margin, both in the layout and in the source's
// account. Every margin goes through one of these two.
void SkipMargin(Margin kind, Cell cell, const Source& source, Layout& layout);
void SkipMarginAndWarn(Margin kind, Cell cell, const Source& source,
                       Layout& layout, const Message& remedy = {});

// header.cc

// Finds a header that lacks its corner, or that is written as a comment above
// `first_line`, which is the file's first line that has cells.
void FindHeaderParts(const Table& table, int first_line, Use use,
                     Layout& layout);
// Returns whether every row after the first has one more cell than the first.
bool IsFirstRowShort(Rows rows);
// Returns whether the first row has text over a column of numbers, in
// `first_column` or a later one.
bool HasTextOverNumbers(Rows rows, size_t first_column = 0);
// Returns whether at least half of the column's leading cells are numbers.
bool IsMostlyNumeric(Rows rows, size_t column);
// Warns if a first row that was guessed to be the header has a cell that may be
// a mistyped number.
void WarnOfNumberInHeader(Rows rows, Account& account);
// Returns the usual shape of each of the first `width` columns. It stops at a
// hundred columns.
std::vector<Shape> ShapesOf(Rows body, size_t width);
// Decides whether a table of records has a header.
void FindRecordLayout(Rows rows, const ReadOptions& options, Layout& layout);

// edge_layout.cc and adjacency_layout.cc

// Decides between a list of edges and an adjacency matrix, and then finds the
// header and the columns of that form.
absl::Status FindEdgeLayout(Rows rows, const Source& source, Layout& layout);
// Returns whether the rows are more likely an adjacency matrix than a list of
// edges, with a note if they could be either.
bool LooksLikeAdjacency(Rows rows, const Notes& note);
absl::Status FindAdjacencyLayout(Rows rows, const Source& source,
                                 Layout& layout);

// matrix_layout.cc and pair_layout.cc

// Decides between a payoff matrix and a row for each pair of strategies, and
// then finds the header and the columns of that form.
absl::Status FindMatrixLayout(Rows rows, const Source& source, Layout& layout);
// Fills in the layout and returns true if the table has a row for each pair.
absl::StatusOr<bool> FindPairLayout(Rows rows, const Source& source,
                                    Layout& layout);

// Returns the sentence that ends an error in reading a table as a matrix.
inline Message IfNoMatrix() {
  return {" For a list of edges or targets, give ", Flag("as"), "."};
}

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_STAGES_H_
