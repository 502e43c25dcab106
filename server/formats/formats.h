// The file formats. A new one is a file in this folder that defines its reader,
// and one entry in formats.cc.
#ifndef SERVER_FORMATS_FORMATS_H_
#define SERVER_FORMATS_FORMATS_H_

#include <span>
#include <string>
#include <vector>

#include "saddle/v1/game.pb.h"
#include "server/formats/network.h"

namespace saddle::formats {

struct Format {
  const char* name;
  std::vector<std::string> extensions;
  // How a file of it starts, in lower case.
  std::vector<std::string> openings;
  // Whether a line with these words shows the format, if nothing else has. May
  // be null.
  bool (*shown_by)(const std::vector<absl::string_view>& words);
  // Null if it holds no network, or no whole game.
  absl::StatusOr<Network> (*read_network)(const Source& source);
  absl::StatusOr<v1::Game> (*read_game)(const Source& source);
};

std::span<const Format> Formats();

// The one called `given`, unless that is empty. Otherwise what the text says of
// itself comes before what the file's name says.
const Format& FindFormat(const std::string& given, const std::string& file_name,
                         absl::string_view text);

absl::StatusOr<v1::Game> ReadNfg(const Source& source);
absl::StatusOr<v1::Game> ReadMatrixGame(const Source& source);

}  // namespace saddle::formats

#endif  // SERVER_FORMATS_FORMATS_H_
