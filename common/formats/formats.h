// The file formats. A new one is a file in a subfolder that defines its
// reader, and one entry in formats.cc.
#ifndef COMMON_FORMATS_FORMATS_H_
#define COMMON_FORMATS_FORMATS_H_

#include <span>
#include <string>
#include <vector>

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"
#include "saddle/v1/game.pb.h"

namespace saddle::formats {

// A format sets only the fields that apply to it.
struct Format {
  const char* name;
  std::vector<std::string> extensions = {};
  // Returns whether `text` is of this format, whatever the file is called.
  bool (*is_certain)(absl::string_view text) = nullptr;
  // Returns whether `text` seems to be. It is asked only if neither the
  // contents nor the extension have settled the format.
  bool (*is_likely)(absl::string_view text) = nullptr;
  // The readers of what such a file can hold.
  absl::StatusOr<Network> (*read_network)(const Source& source) = nullptr;
  absl::StatusOr<v1::Game> (*read_game)(const Source& source) = nullptr;
  absl::StatusOr<Table> (*read_table)(const Source& source) = nullptr;
  // For a format that is recognised but not read, this says what it is and how
  // to convert it.
  const char* refusal = nullptr;
  // A binary format is recognised by `is_certain` on its bytes, which are not
  // decoded. Its reader reserves its own memory.
  bool binary = false;
};

std::span<const Format> Formats();

// Returns the format called `given`. If that is empty, it goes by the text,
// then by the file's name, and takes any other file for a table.
const Format& FindFormat(const std::string& given, const std::string& file_name,
                         absl::string_view text);

// Returns the binary format that `bytes` are in, or null.
const Format* FindBinaryFormat(absl::string_view bytes);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_FORMATS_H_
