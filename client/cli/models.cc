#include "client/cli/models.h"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "common/answers/plan_files.h"
#include "common/formats/json/json.h"
#include "common/formats/text/numbers.h"
#include "common/formats/text/utf8.h"
#include "common/models/templates.h"
#include "common/views/labels.h"
#include "server/messages/to_set.h"

namespace saddle::cli {
namespace {

constexpr int64_t kMostSteps = 10'000;

bool IsOfKind(const std::string& name, v1::OptionKind kind) {
  return std::ranges::any_of(
      models::Templates(), [&](const models::Template& known) {
        return std::ranges::any_of(
            known.options, [&](const models::Option& option) {
              return option.name == name && option.kind == kind;
            });
      });
}

absl::Status LoadFile(const std::string& path, v1::File& file) {
  ASSIGN_OR_RETURN(*file.mutable_contents(), formats::ReadFile(path));
  std::string& name = *file.mutable_name() = path;
  if (!formats::IsUtf8(name))
    std::ranges::replace_if(name, std::not_fn(absl::ascii_isascii), '?');
  return absl::OkStatus();
}

// TNTP keeps a network's coordinates in a file of their own. This returns that
// file's path, or nothing if there is no such file.
std::string NodeFileBeside(const std::string& path) {
  constexpr absl::string_view kEnding = "_net.tntp";
  if (!absl::EndsWithIgnoreCase(path, kEnding)) return "";
  for (const char* ending : {"_node.tntp", "_Nodes.tntp", "_nodes.tntp"}) {
    std::string beside = path.substr(0, path.size() - kEnding.size()) + ending;
    if (std::error_code unused; std::filesystem::exists(beside, unused))
      return beside;
  }
  return "";
}

}  // namespace

absl::StatusOr<std::vector<Step>> StepsOf(const ModelFlags& flags) {
  std::vector<Step> steps(1);
  for (const auto& [name, value] : flags.options) {
    if (!formats::IsUtf8(value))
      return Invalid("--", name,
                     " is not UTF-8. Check the terminal's encoding.");
    const size_t dots = IsOfKind(name, v1::OPTION_KIND_COUNT)
                            ? value.find("..")
                            : std::string::npos;
    if (dots == std::string::npos) {
      for (Step& step : steps) step.options.emplace_back(name, value);
      continue;
    }
    const int64_t first =
        formats::WholeNumber(value.substr(0, dots)).value_or(-1);
    const int64_t last =
        formats::WholeNumber(value.substr(dots + 2)).value_or(-1);
    if (first < 0 || last < first ||
        (last - first + 1) * std::ssize(steps) > kMostSteps)
      return Invalid("--", name, " is ", value,
                     ". A sweep must go upward through whole numbers, to the "
                     "limit of 10,000 games.");
    for (const Step& before : std::exchange(steps, {})) {
      for (int64_t count = first; count <= last; ++count) {
        Step& step = steps.emplace_back(before);
        step.options.emplace_back(name, absl::StrCat(count));
        absl::StrAppend(&step.label, before.label.empty() ? "" : ", ", name,
                        " ", count);
      }
    }
  }
  return steps;
}

std::vector<std::string> PlacesWithout(const ModelFlags& flags) {
  std::vector<std::string> places;
  for (const auto& [name, value] : flags.options) {
    if (name == "without" && !value.empty()) places.push_back(value);
  }
  return places;
}

std::vector<std::string> PathsOf(const Arguments& arguments) {
  return arguments.operands.empty() ? std::vector<std::string>{""}
                                    : arguments.operands;
}

absl::StatusOr<v1::Model> LoadModel(const ModelFlags& flags,
                                    const std::string& path) {
  v1::Model model;
  if (!formats::IsUtf8(flags.template_name))
    return Invalid("--as is not UTF-8. Give a template's name.");
  model.set_template_name(flags.template_name);
  model.set_spelling(v1::SPELLING_FLAGS);
  for (const auto& [name, value] : flags.options) {
    if (value.empty() || !IsOfKind(name, v1::OPTION_KIND_FILE)) continue;
    v1::ModelOption& option = *model.add_options();
    option.set_name(name);
    RETURN_IF_ERROR(LoadFile(value, *option.mutable_file()));
  }
  if (path.empty()) return model;
  RETURN_IF_ERROR(LoadFile(path, *model.mutable_file()));
  if (const std::string nodes =
          flags.nodes.empty() ? NodeFileBeside(path) : flags.nodes;
      !nodes.empty())
    RETURN_IF_ERROR(LoadFile(nodes, *model.mutable_nodes()));
  return model;
}

void SetOptions(const Step& step, v1::Model& model) {
  while (!model.options().empty() && !model.options().rbegin()->has_file())
    model.mutable_options()->RemoveLast();
  for (const auto& [name, value] : step.options) {
    if (IsOfKind(name, v1::OPTION_KIND_FILE)) continue;
    v1::ModelOption& option = *model.add_options();
    option.set_name(name);
    option.set_value(value);
  }
}

absl::StatusOr<v1::PoseModelResponse> PoseHere(const v1::Model& model) {
  return models::Pose(model, {});
}

absl::StatusOr<v1::PoseModelResponse> LoadGame(const GameArguments& arguments) {
  ASSIGN_OR_RETURN(v1::Model model,
                   LoadModel(arguments.model, PathsOf(arguments)[0]));
  SetOptions({arguments.model.options}, model);
  ASSIGN_OR_RETURN(v1::PoseModelResponse posed, PoseHere(model));
  TellNotes(posed.report());
  return posed;
}

void TellNotes(const v1::Report& report) {
  static std::set<std::string> told;
  for (const std::string& note : report.notes()) {
    if (told.insert(note).second)
      std::cerr << "saddle: " << Printable(note) << "\n";
  }
}

absl::StatusOr<v1::EvaluateRequest> ScoreRequest(const std::string& path, int p,
                                                 v1::Game game) {
  v1::File file;
  RETURN_IF_ERROR(LoadFile(path, file));
  // If the set is not valid, Evaluate will say why.
  const absl::StatusOr<Set> set = server::ToSet("set", SetOf(game, p));
  answers::Meter meter;
  v1::EvaluateRequest request;
  ASSIGN_OR_RETURN(
      *request.mutable_strategy(),
      answers::ReadPlan(
          std::move(file), {game, p, set.ok() ? NumElements(*set) : 0, meter},
          [](const Message& note) {
            std::cerr << "saddle: --plan: " << Printable(note.Text()) << "\n";
          }));
  request.set_player(p == 0 ? v1::PLAYER_ROW : v1::PLAYER_COLUMN);
  *request.mutable_game() = std::move(game);
  return request;
}

absl::Status Convert(const GameArguments& arguments) {
  ASSIGN_OR_RETURN(const v1::PoseModelResponse posed, LoadGame(arguments));
  std::cout << formats::ToJson(posed.game()) << "\n";
  return absl::OkStatus();
}

}  // namespace saddle::cli
