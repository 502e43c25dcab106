// Compressed files, archives and workbooks.
#ifndef COMMON_FORMATS_BYTES_UNPACK_H_
#define COMMON_FORMATS_BYTES_UNPACK_H_

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "common/formats/text/source.h"

namespace saddle::formats {

struct Unpacked {
  std::string name;  // A hint of the format.
  std::string bytes;
  bool from_workbook = false;  // Then it is CSV, with decimal points.
};

struct UnpackOptions {
  std::string sheet;   // Of a workbook. By default the first.
  int64_t most_bytes;  // That it may unpack to.
  // Hears the size before any of it is kept, and may refuse it.
  std::function<absl::Status(double bytes)> reserve;
  // The same for a parser's memory, of which no copies are made.
  std::function<absl::Status(double bytes)> reserve_for_parser = [](double) {
    return absl::OkStatus();
  };
};

// Whether it is gzip, bzip2, xz, zstd or zip data.
bool IsPacked(absl::string_view bytes);
// The one file that it holds.
absl::StatusOr<Unpacked> Unpack(const std::string& name,
                                absl::string_view bytes,
                                const UnpackOptions& options,
                                const Notes& note);

// A sheet of an .xlsx workbook as CSV, from the workbook's parts by their
// paths.
absl::StatusOr<std::string> SheetAsCsv(
    const std::map<std::string, std::string>& parts,
    const UnpackOptions& options, const Notes& note);
// A message about that CSV, with "cell B2" or "row 2" in place of "line 2".
std::string InSheetWords(absl::string_view message, absl::string_view csv);
absl::Status UnpacksTooLarge(int64_t most_bytes);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_BYTES_UNPACK_H_
