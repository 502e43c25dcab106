#ifndef COMMON_FORMATS_TABLES_DELIMITER_H_
#define COMMON_FORMATS_TABLES_DELIMITER_H_

#include "absl/strings/string_view.h"
#include "common/formats/text/source.h"

namespace saddle::formats {

// What a table is wanted for. That helps to settle how it is cut.
enum class Use { kEdges, kMatrix, kRecords };

// A tab, a semicolon, a bar, a comma, or a space for any blanks.
char FindDelimiter(absl::string_view text, Use use, const Notes& note);

// A line that starts with "# " or "% ", or a fence of Markdown. "#1 Mill" may
// be a name.
bool IsComment(absl::string_view line);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_TABLES_DELIMITER_H_
