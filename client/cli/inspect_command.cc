// `saddle inspect`: a file as it was understood, before any solve.
#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/commands.h"
#include "client/cli/models.h"
#include "client/cli/text.h"
#include "common/formats/json/json.h"
#include "common/models/templates.h"

namespace saddle::cli {
namespace {

void PrintPreview(const v1::Table& preview) {
  // A longer cell, such as a road's shape, would push the others off the
  // screen.
  constexpr size_t kLongestCell = 40;
  Rows rows = RowsOf(preview);
  for (size_t i = 1; i < rows.size(); ++i) {
    for (std::string& cell : rows[i]) {
      if (cell.size() > kLongestCell)
        cell = absl::StrCat("(", cell.size(), " bytes)");
    }
  }
  std::cout << "\n";
  PrintTable(std::cout, rows);
}

}  // namespace

absl::Status Inspect(const GameArguments& arguments) {
  ASSIGN_OR_RETURN(v1::Model model,
                   LoadModel(arguments.model, PathsOf(arguments)[0]));
  SetOptions({arguments.model.options}, model);
  ASSIGN_OR_RETURN(const v1::InspectModelResponse found,
                   models::Inspect(model, {}));
  if (arguments.json) {
    std::cout << formats::ToJson(found) << "\n";
    return absl::OkStatus();
  }
  Rows facts;
  const auto add = [&](const char* heading, const auto& lines) {
    for (const std::string& line : lines)
      facts.push_back({std::exchange(heading, ""), line});
  };
  if (!found.understood().empty())
    facts.push_back({"Read", found.understood()});
  if (!found.columns().empty())
    facts.push_back({"Columns", absl::StrJoin(found.columns(), ", ")});
  if (!found.templates().empty())
    facts.push_back(
        {"Fits", absl::StrJoin(found.templates(), ", ",
                               [](std::string* out, const std::string& name) {
                                 *out += name.empty() ? "a game as it is"
                                                      : "--as " + name;
                               })});
  add("Skipped", found.skipped());
  add("Notes", found.notes());
  PrintTable(std::cout, facts);
  if (!found.preview().columns().empty()) PrintPreview(found.preview());
  return absl::OkStatus();
}

}  // namespace saddle::cli
