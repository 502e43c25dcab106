// Users' files and options as models, for tests that read them in process.
#ifndef TESTS_SUPPORT_MODELS_H_
#define TESTS_SUPPORT_MODELS_H_

#include <string>
#include <utility>
#include <vector>

#include "common/models/templates.h"

namespace saddle::testing {

// The names of options without their dashes, and their values.
using ModelOptions = std::vector<std::pair<std::string, std::string>>;

// Returns the model of `saddle solve NAME --as TEMPLATE_NAME OPTIONS`.
inline v1::Model FileModel(const std::string& name, const std::string& contents,
                           const std::string& template_name = "",
                           const ModelOptions& options = {}) {
  v1::Model model;
  model.set_template_name(template_name);
  model.set_spelling(v1::SPELLING_FLAGS);
  model.mutable_file()->set_name(name);
  model.mutable_file()->set_contents(contents);
  for (const auto& [option_name, value] : options) {
    v1::ModelOption& option = *model.add_options();
    option.set_name(option_name);
    option.set_value(value);
  }
  return model;
}

// Returns the game and the report that such a model stands for.
inline absl::StatusOr<v1::PoseModelResponse> PoseFile(
    const std::string& name, const std::string& contents,
    const std::string& template_name = "", const ModelOptions& options = {}) {
  return models::Pose(FileModel(name, contents, template_name, options), {});
}

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_MODELS_H_
