// Solves a game on one thread. Prints the seconds of all its work, and of the
// longest chain of pieces that must follow each other.
//
// usage: chain GAME.json --gap|--relative-gap GAP
#include <cstdio>
#include <string>

#include "common/formats/json/json.h"
#include "core/base/parallel.h"
#include "server/base/clock.h"
#include "server/messages/to_core.h"

int main(int argc, char** argv) {
  saddle::v1::Game message;
  if (argc != 4 || !saddle::formats::ReadJsonFile(argv[1], message).ok())
    return 2;
  saddle::SolveOptions options{.relative_gap = std::strtod(argv[3], nullptr),
                               .time_limit_seconds = 600,
                               .threads = 1};
  if (argv[2] == std::string("--gap")) options.gap = options.relative_gap;
  bool solved = false;
  const double start = saddle::server::Now();
  const double chain = saddle::LongestChain([&] {
    const auto game = saddle::server::ToGame(message);
    solved = game.ok() && saddle::Solve(*game, options).ok();
  });
  std::printf("%.6f %.6f\n", saddle::server::Now() - start, chain);
  return solved ? 0 : 3;
}
