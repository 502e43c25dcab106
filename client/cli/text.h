// Lays text out for a terminal.
#ifndef CLIENT_CLI_TEXT_H_
#define CLIENT_CLI_TEXT_H_

#include <ostream>
#include <string>
#include <vector>

#include "common/views/family_view.h"
#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Replaces control characters, so that a label cannot steer the terminal.
std::string Printable(std::string text);
// Makes the text printable, and breaks it into lines that fit a terminal.
std::string Wrapped(const std::string& text);

using Rows = std::vector<std::vector<std::string>>;
// Prints the rows in columns.
void PrintTable(std::ostream& out, const Rows& rows);
// Returns a table of texts as rows, with its headings first.
Rows RowsOf(const v1::Table& table);

// Returns a round's bounds, gap, time and method on one line.
std::string RoundText(const v1::Round& round);

// Prints a line for each element: its amount, then its name.
void PrintPoint(std::ostream& out, const v1::StrategySet& set,
                const google::protobuf::RepeatedField<double>& point);

// Returns a plan in words. Any lines after its first are indented.
std::string PlanText(const v1::PureStrategy& plan);
// Prints numbered plans under a heading, unless there are none.
void PrintPlans(std::ostream& out, const std::string& heading,
                const Plans& plans);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_TEXT_H_
