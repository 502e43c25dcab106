// Answers and plans as files, in the user's names. Each CSV file starts with a
// byte-order mark, for Excel.
#ifndef COMMON_ANSWERS_ANSWER_FILES_H_
#define COMMON_ANSWERS_ANSWER_FILES_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/answers/meter.h"
#include "common/views/family_view.h"
#include "common/views/network_view.h"
#include "saddle/v1/service.pb.h"

namespace saddle::answers {

// An element of an XML document and its children take about this many bytes.
inline constexpr size_t kBytesPerXmlNode = 300;

// Returns the text with spaces for the characters that XML has no way to write.
std::string XmlText(std::string text);
// Returns the text as a quoted CSV cell. A text that a spreadsheet would run as
// a formula gets an apostrophe in front.
std::string CsvText(const std::string& text);
// Takes that apostrophe off a name that was read back.
std::string Unguarded(absl::string_view name);

// These return the extensions, without their dots, that the game's strategies
// and player p's rota can be written with. The first accepts any game.
std::vector<std::string> AnswerFormats(const v1::Game& game);
std::vector<std::string> RotaFormats(const v1::Game& game, int p);

// Answers ExportAnswer, for an answer that is loaded as description.h says.
absl::StatusOr<v1::ExportAnswerResponse> Export(
    const v1::ExportAnswerRequest& request, Meter& meter);

// A network with coordinates, and the player whose plans lie on it.
struct RotaMap {
  const NetworkView& network;
  int p;
  bool are_paths;
};

// These two files need no game. The first has a line for each element of each
// plan. The second has a line for each plan, or for each stop of a walk. If
// it is given the game's `map`, on which the plans must lie, the places'
// coordinates follow in further columns.
std::string PlanListCsv(const Plans& row, const Plans& column, Meter& meter);
std::string RotaCsv(const Plans& plans, const v1::Report& report, Meter& meter,
                    const RotaMap* map = nullptr);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_ANSWER_FILES_H_
