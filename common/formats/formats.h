// The file formats. A new one is a file in this folder that defines its reader,
// and one entry in formats.cc.
#ifndef COMMON_FORMATS_FORMATS_H_
#define COMMON_FORMATS_FORMATS_H_

#include <span>
#include <string>
#include <vector>

#include "common/formats/graphs/network.h"
#include "common/formats/tables/table.h"
#include "saddle/v1/game.pb.h"

namespace saddle::formats {

struct Format {
  const char* name;
  std::vector<std::string> extensions;
  // Whether a text shows itself to be of this format, whatever its name; and
  // whether it seems to be, if its name says nothing. Either may be null.
  bool (*is_certain)(absl::string_view text);
  bool (*is_likely)(absl::string_view text);
  // Null if it holds no network, or no whole game.
  absl::StatusOr<Network> (*read_network)(const Source& source);
  absl::StatusOr<v1::Game> (*read_game)(const Source& source);
  // For a format that is known but not read: what it is, and what to do.
  const char* refusal = nullptr;
  // Null if it holds no table of records.
  absl::StatusOr<Table> (*read_table)(const Source& source) = nullptr;
  // It is known by `is_certain` on its bytes, which are not decoded. Its reader
  // reserves its own memory.
  bool binary = false;
};

std::span<const Format> Formats();

// The one called `given`, unless that is empty. Otherwise what the text says of
// itself comes before what the file's name says.
const Format& FindFormat(const std::string& given, const std::string& file_name,
                         absl::string_view text);

// Null if the bytes are of none.
const Format* FindBinaryFormat(absl::string_view bytes);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_FORMATS_H_
