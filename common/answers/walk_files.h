// Writes a rota of walks to a file, and reads it back. Its times count from 0,
// in the unit of the travel times, or else in steps.
#ifndef COMMON_ANSWERS_WALK_FILES_H_
#define COMMON_ANSWERS_WALK_FILES_H_

#include <string>

#include "absl/status/statusor.h"
#include "common/answers/meter.h"
#include "common/formats/tables/table.h"
#include "common/views/family_view.h"
#include "saddle/v1/session.pb.h"

namespace saddle::answers {

// Writes a line for each stop, with the columns day, guard, place, arrive and
// leave. A stop's coordinates follow if there is a `map`, on which the walks
// must lie, and then the `unit` of its times, unless that is empty.
std::string WalksCsv(const Plans& days, const v1::Graph* map,
                     const std::string& unit, Meter& meter);
// Checks that walks which a caller gave back lie on the graph.
absl::Status CheckWalks(const Plans& days, const v1::Graph& graph);
// Writes GPX 1.1, with a track for each guard and day and a waypoint for each
// stop. The graph's coordinates must be degrees.
absl::StatusOr<std::string> WalksGpx(const Plans& days, const v1::Graph& graph,
                                     const std::string& unit, Meter& meter);
// Writes a line along the roads for each guard and day, with its stops as
// properties. The layout's graph must have coordinates.
absl::StatusOr<std::string> WalksGeoJson(const Plans& days,
                                         const v1::Layout& layout,
                                         Meter& meter);

// The first reads player p's walks, and the second the row player's. The days
// are equally likely.
absl::StatusOr<v1::Strategy> ReadWalks(const formats::Table& table,
                                       const v1::Game& game, int p,
                                       Meter& meter);
absl::StatusOr<v1::Strategy> ReadWalksGeoJson(const std::string& text,
                                              const v1::Game& game,
                                              Meter& meter);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_WALK_FILES_H_
