// What the table reader decided about a file, as plain data. table.cc fills it
// in, one stage after another, and the readers cut the table as it says.
#ifndef COMMON_FORMATS_TABLES_LAYOUT_H_
#define COMMON_FORMATS_TABLES_LAYOUT_H_

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/text/shapes.h"

namespace saddle::formats {

// A choice that the user may make with an option, and that is guessed
// otherwise.
template <class T>
struct Setting {
  bool operator==(const Setting&) const = default;

  T value = {};
  bool given = false;
};

// Returns the user's choice if there is one, and otherwise `guess`.
template <class T>
Setting<T> GivenOr(const std::optional<T>& given, const T& guess) {
  return {given.value_or(guess), given.has_value()};
}

// What the caller wants a table for. It decides which forms are considered.
enum class Use : uint8_t { kRecords, kEdges, kAdjacency, kMatrix };

// What the rows of a table stand for.
enum class Form : uint8_t {
  kRecords,    // Each row is one item, such as a target.
  kEdges,      // Each row is an edge.
  kAdjacency,  // Each row and each column is a vertex.
  kMatrix,     // Each row and each column is a strategy.
  kPairs,      // Each row is a pair of strategies with its payoff.
};

// A kind of line that is neither the header nor data.
enum class Margin : uint8_t {
  kDelimiterLine,  // Excel's "sep=;".
  kComment,
  kRule,  // A line of dashes, as under the header of a Markdown table.
  kTitle,
  kGroupHeading,  // Headings over groups of columns, above the header.
  kIndexName,  // The first column's name, which pandas puts below the header.
  kCounts,     // The numbers of vertices and edges.
  kSize,       // The numbers of rows and columns.
};

// The two columns that hold an edge's ends, or a pair's strategies.
using Ends = std::array<size_t, 2>;

// Lines count from 1, and columns from 0. After `blank_columns`, columns are
// counted without the blank ones.
struct Layout {
  // Stage 1: the encoding.
  Setting<std::string> encoding = {};

  // Stage 2: the delimiter. A space stands for any run of spaces and tabs.
  Setting<char> delimiter = {};

  // Stage 3: the margins, by line, and the columns that have no text.
  std::map<int, Margin> margins = {};
  std::vector<size_t> blank_columns = {};

  // Stage 4: the header. `header` says whether the first row has names.
  Setting<bool> header = {};
  // The line of a comment that could be the header, or 0. It becomes the header
  // only if the user says that there is one.
  int commented_header = 0;
  // Whether the header has no cell over the first column, as R writes it.
  bool lacks_corner = false;

  // Stage 5: the columns.
  Form form = Form::kRecords;
  Setting<bool> row_names = {};  // Whether the first column names the rows.
  Setting<Ends> ends = {};       // Only edges and pairs have ends.
  // The column of the pairs' payoffs, or of edges' weights that have no name.
  std::optional<size_t> values = {};
  size_t width = 0;                // The number of columns.
  std::vector<Shape> shapes = {};  // The usual shape of each leading column.
};

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_LAYOUT_H_
