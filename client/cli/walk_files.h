// A rota of walks as a file, and back. Its times count from 0, in the unit of
// the travel times, or else in steps.
#ifndef CLIENT_CLI_WALK_FILES_H_
#define CLIENT_CLI_WALK_FILES_H_

#include <string>

#include "common/formats/tables/table.h"
#include "saddle/v1/session.pb.h"

namespace saddle::cli {

using Days = google::protobuf::RepeatedPtrField<v1::PureStrategy>;

// A line for each stop, with the columns day, guard, place, arrive and leave.
std::string WalksCsv(const Days& days);
// A line along the roads for each guard and day, with its stops as properties.
// The layout's graph must have coordinates.
std::string WalksGeoJson(const Days& days, const v1::Layout& layout);

// The first reads player p's walks, and the second the row player's. The days
// are equally likely.
absl::StatusOr<v1::Strategy> ReadWalks(const formats::Table& table,
                                       const v1::Game& game, int p);
absl::StatusOr<v1::Strategy> ReadWalksGeoJson(const std::string& text,
                                              const v1::Game& game);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_WALK_FILES_H_
