// Answers as files, in the user's names.
#ifndef CLIENT_CLI_ANSWER_FILES_H_
#define CLIENT_CLI_ANSWER_FILES_H_

#include <string>

#include "absl/status/status.h"
#include "saddle/v1/service.pb.h"

namespace saddle::cli {

// Each CSV has a byte-order mark, for Excel, and a ' before any text that a
// spreadsheet would run as a formula. A `game` needs only its sets.

// A cell with that mark where it is needed, and its text again.
std::string CsvText(const std::string& text);
std::string Unguarded(absl::string_view name);

// Whether the game's answer can go in a file with this name's extension.
// Without a game, only CSV can.
absl::Status CheckAnswerFormat(const std::string& name, const v1::Game* game);
// The probabilities as CSV, or on the network as GraphML or GeoJSON.
std::string AnswerFile(const std::string& name, const v1::Game& game,
                       const v1::Result& result);

// One line for each element of each plan.
std::string PlansCsv(const v1::SampleSessionResponse& plans);
// One line for each plan, or for each stop of a walk.
std::string RotaCsv(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans,
    const v1::Report& report);
// Whether player p's plans are places on a network that has coordinates.
bool CanMapPlans(const v1::Game& game, int p);
// If so, this gives a feature for each element of each plan, or for each walk.
std::string RotaGeoJson(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans,
    const v1::Game& game, int p);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ANSWER_FILES_H_
