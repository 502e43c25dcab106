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
  // If this is set, the bytes are CSV with decimal points.
  bool from_workbook = false;
};

struct UnpackOptions {
  // The sheet to read from a workbook, or empty for the first.
  std::string sheet;
  // The largest size to which the file may unpack.
  int64_t most_bytes;
  std::function<absl::Status(double bytes)> reserve;
  // Does the same for a parser's memory, of which no copies are made.
  std::function<absl::Status(double bytes)> reserve_for_parser = [](double) {
    return absl::OkStatus();
  };
};

// Returns whether the bytes are gzip, bzip2, xz, zstd or zip data.
bool IsPacked(absl::string_view bytes);
// Returns the one file that the packed bytes hold, or a workbook's sheet as
// CSV.
absl::StatusOr<Unpacked> Unpack(const std::string& name,
                                absl::string_view bytes,
                                const UnpackOptions& options,
                                const Notes& note);

// Returns a sheet of an .xlsx workbook as CSV. `parts` has the files of the
// archive by their paths.
absl::StatusOr<std::string> SheetAsCsv(
    const std::map<std::string, std::string>& parts,
    const UnpackOptions& options, const Notes& note);
// Returns `message` with each line of that CSV turned into the sheet's cell or
// row, as LineNumber() describes.
Message WithSheetPlaces(const Message& message, absl::string_view csv);
// Returns the error for a file that unpacks to more than `most_bytes`.
absl::Status UnpacksTooLarge(int64_t most_bytes);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_BYTES_UNPACK_H_
