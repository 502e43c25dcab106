// A template's options: how they are declared, and their checked values.
#ifndef COMMON_MODELS_OPTIONS_H_
#define COMMON_MODELS_OPTIONS_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "saddle/v1/model.pb.h"

namespace saddle::models {

// The fields are those of v1::OptionSpec. Templates that have an option of the
// same name share its flag, so they must give it the same kind.
struct Option {
  const char* name;
  v1::OptionKind kind;
  const char* help;
  std::vector<std::string> choices = {};
  bool repeats = false;
  bool for_reading = false;
  // For a switch: the flag that turns it off, if there is one.
  const char* opposite = nullptr;
};

class Options {
 public:
  // Refuses an option that is not `known`, since it would do nothing.
  static absl::StatusOr<Options> Check(const v1::Model& model,
                                       const std::vector<Option>& known);

  bool Has(const std::string& name) const { return values_.contains(name); }
  // Each of these returns an empty value if the option is not given.
  std::string Text(const std::string& name) const;
  std::vector<std::string> Texts(const std::string& name) const;
  std::vector<double> Numbers(const std::string& name) const;
  std::optional<double> Number(const std::string& name) const;
  std::optional<int> Count(const std::string& name) const;
  std::optional<bool> Switch(const std::string& name) const;
  bool IsOn(const std::string& name) const { return Text(name) == "true"; }
  // Returns an option's file, which is part of the model. The option must be
  // given.
  const v1::File& File(const std::string& name) const {
    return *files_.at(name);
  }

 private:
  std::map<std::string, std::vector<std::string>> values_;
  std::map<std::string, const v1::File*> files_;
};

}  // namespace saddle::models

#endif  // COMMON_MODELS_OPTIONS_H_
