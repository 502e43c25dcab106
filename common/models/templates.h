// The templates. A new one is a file in this folder that defines a Template,
// and one entry in templates.cc. The flags, the help, the page's form and the
// tests follow from that.
#ifndef COMMON_MODELS_TEMPLATES_H_
#define COMMON_MODELS_TEMPLATES_H_

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/models/question.h"
#include "saddle/v1/service.pb.h"

namespace saddle::models {

// Adds the headline and the findings to the report of a result that has its
// strategies. The game is the one that the template posed. Each sentence must
// be true of those strategies, whatever the status and the options.
using Conclude = void (*)(const v1::Game& game, const v1::SolveOptions& options,
                          v1::Result& result);

struct Template {
  const char* name;
  const char* help;
  v1::InputKind input;
  // The template's own options. Templates() adds those for reading its input.
  std::vector<Option> options;
  // Makes the game. Pose() adds the options that were given to its title, so
  // this need only mention those that have defaults.
  absl::StatusOr<v1::Game> (*pose)(Question& question);
  // A small model: its options, and a CSV file if it takes one. For an option
  // that takes a file, the value is the contents.
  std::vector<std::pair<std::string, std::string>> example_options;
  const char* example_file = "";
  const char* example_nodes = "";
  Conclude conclude = nullptr;
  // For a template on a table: whether it is worth offering for this one.
  bool (*fits)(const formats::Table& table) = nullptr;
};

// Returns every template. The first has no name, and takes a file that is a
// complete game.
std::span<const Template> Templates();
v1::ListTemplatesResponse ListTemplates();

// Returns the `conclude` of the report's template, or null if there is none.
Conclude ConclusionOf(const v1::Report& report);
// Whether the report's conclusion names the attacked target, which the
// attacker's plans then follow.
bool NamesAttack(const v1::Report& report);

// These can be interrupted. Errors and notes start with the file's name.
// `stored` gets the model as a session may keep it, serialised.
absl::StatusOr<v1::PoseModelResponse> Pose(const v1::Model& model,
                                           const ReadingLimits& limits,
                                           std::string* stored = nullptr);
absl::StatusOr<v1::InspectModelResponse> Inspect(const v1::Model& model,
                                                 const ReadingLimits& limits);

}  // namespace saddle::models

#endif  // COMMON_MODELS_TEMPLATES_H_
