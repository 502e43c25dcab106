// Answers as text for people.
#ifndef CLIENT_CLI_TEXT_H_
#define CLIENT_CLI_TEXT_H_

#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Replaces control characters, so that a label cannot steer the terminal.
std::string Printable(std::string text);

// Prints the rows in columns.
void PrintTable(std::ostream& out,
                const std::vector<std::vector<std::string>>& rows);

// "converged", "time limit", "running", ...
std::string StatusText(const v1::Session& session);
std::string StatusText(v1::Status status);
// Returns the gap between the bounds on the value, with two digits.
std::string GapText(const v1::Figures& figures);
std::string RoundText(const v1::Round& round);

// Player p in a sentence: "the smuggler", "the row player", or a game tree's
// own name for them.
std::string PlayerText(const v1::Report& report, int p);
// Breaks the text into lines that fit a terminal.
std::string Wrapped(const std::string& text);

// The elements that player p uses, by name, as a summary counts them. For walks
// they are the places. `all` gets how many there are, used or not.
std::vector<std::pair<std::string, double>> ShownAmounts(
    const v1::Game& game, const v1::Result& result, int p, int* all = nullptr);

// The value, why the solve stopped, and each side's `top` most used elements.
// `game` needs only its sets.
void PrintSummary(std::ostream& out, const v1::Game& game,
                  const v1::Result& result, int top);

// One line for each element: its amount, then its name.
void PrintPoint(std::ostream& out, const v1::StrategySet& set,
                const google::protobuf::RepeatedField<double>& point);

// A plan's route, or else its labels, each with its amount if the set has
// amounts.
std::string PlanText(const v1::PureStrategy& plan);
void PrintPlans(
    std::ostream& out, const std::string& heading,
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_TEXT_H_
