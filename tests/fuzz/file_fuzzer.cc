// The readers of users' files, under every template. A game that comes out must
// be one that can be sent.
#include <cstdlib>

#include "client/formats/games.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using saddle::formats::ReadOptions;
  const google::protobuf::LogSilencer quiet;
  for (const ReadOptions& options :
       {ReadOptions{},
        {.as = "patrol"},
        {.as = "broadcast", .weight = "cost"},
        {.as = "tree-duel"},
        {.as = "interdiction", .from = "1", .to = "3"},
        {.header = size % 2 == 0, .row_names = size % 4 < 2}}) {
    const auto game = saddle::formats::ReadGame(
        "file", {data, data + size}, options, [](const std::string&) {});
    if (game.ok() && !options.as.empty() &&
        !saddle::v1::Game().ParseFromString(game->SerializeAsString()))
      std::abort();
  }
  return 0;
}
