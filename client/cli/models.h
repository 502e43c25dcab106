// The models that a command line describes.
#ifndef CLIENT_CLI_MODELS_H_
#define CLIENT_CLI_MODELS_H_

#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"
#include "saddle/v1/service.pb.h"

namespace saddle::cli {

// One step of a sweep over counts, or the one question if there is no sweep.
struct Step {
  std::vector<std::pair<std::string, std::string>> options;
  std::string label;  // As in "checkpoints 3". Empty without a sweep.
};
absl::StatusOr<std::vector<Step>> StepsOf(const ModelFlags& flags);

// Returns the values of --without.
std::vector<std::string> PlacesWithout(const ModelFlags& flags);

// Returns the operands, or one empty path if there are none.
std::vector<std::string> PathsOf(const Arguments& arguments);
// Returns a model with the bytes of its files. SetOptions() adds its other
// options.
absl::StatusOr<v1::Model> LoadModel(const ModelFlags& flags,
                                    const std::string& path);
void SetOptions(const Step& step, v1::Model& model);

// Turns a model into its game in this process.
absl::StatusOr<v1::PoseModelResponse> PoseHere(const v1::Model& model);
// Does the same for the first operand. Notes go to standard error.
absl::StatusOr<v1::PoseModelResponse> LoadGame(const GameArguments& arguments);
// Prints those of the report's notes that have not been printed yet.
void TellNotes(const v1::Report& report);

// Returns the request that scores the plan in the file at `path`, for player p
// of the game.
absl::StatusOr<v1::EvaluateRequest> ScoreRequest(const std::string& path, int p,
                                                 v1::Game game);

// Gives a request its model or, for a file that is a game already, that game.
// In the second case it returns the report on how the file was read.
template <class Request>
absl::StatusOr<v1::Report> SetQuestion(v1::Model model, Request& request) {
  if (!model.template_name().empty()) {
    *request.mutable_model() = std::move(model);
    return v1::Report();
  }
  absl::StatusOr<v1::PoseModelResponse> posed = PoseHere(model);
  if (!posed.ok()) return posed.status();
  TellNotes(posed->report());
  request.set_allocated_game(posed->release_game());
  return posed->report();
}

}  // namespace saddle::cli

#endif  // CLIENT_CLI_MODELS_H_
