// Answers as files, in the user's names.
#ifndef CLIENT_FORMATS_ANSWERS_H_
#define CLIENT_FORMATS_ANSWERS_H_

#include <string>

#include "saddle/v1/service.pb.h"

namespace saddle::formats {

// Each CSV has a byte-order mark, for Excel, and a ' before any text that a
// spreadsheet would run as a formula. `game` needs only its sets.
std::string AnswerCsv(const v1::Game& game, const v1::Result& result);
std::string PlansCsv(const v1::SampleSessionResponse& plans);

// The graph whose edges one of the players picks, or null.
const v1::Graph* PlayedGraph(const v1::Game& game);
// That graph, with the probabilities of each player who picks among its edges.
std::string AnswerGraphMl(const v1::Game& game, const v1::Result& result);

}  // namespace saddle::formats

#endif  // CLIENT_FORMATS_ANSWERS_H_
