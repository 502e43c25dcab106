// What people put around a table: titles, comments, rules and blank columns.
#ifndef COMMON_FORMATS_TABLES_TRIMMING_H_
#define COMMON_FORMATS_TABLES_TRIMMING_H_

#include <vector>

#include "common/formats/tables/table.h"

namespace saddle::formats {

// Leaves the table with its header and its data, and enters the rest in the
// source's account. `comments` are the lines that were never cut into rows.
absl::Status TrimTable(const std::vector<Cell>& comments, const Source& source,
                       Use use, Table& table);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_TRIMMING_H_
