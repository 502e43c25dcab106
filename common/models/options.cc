#include "common/models/options.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/api/message.h"

namespace saddle::models {
namespace {

template <class T>
std::optional<T> Parsed(absl::string_view text) {
  T value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

// Returns what kind of value the option needs, or an empty text if `value` is
// one.
std::string Fault(const Option& option, const std::string& value) {
  if (!option.choices.empty() && std::ranges::count(option.choices, value) == 0)
    return "one of " + absl::StrJoin(option.choices, ", ");
  switch (option.kind) {
    case v1::OPTION_KIND_SWITCH:
      return value == "true" || value == "false" ? "" : "true or false";
    case v1::OPTION_KIND_COUNT:
      return Parsed<int>(value) ? "" : "a whole number";
    case v1::OPTION_KIND_NUMBER:
      return Parsed<double>(value) ? "" : "a finite number";
    case v1::OPTION_KIND_NUMBERS:
      for (const absl::string_view part : absl::StrSplit(value, ',')) {
        if (!Parsed<double>(part))
          return "finite numbers with commas between them";
      }
      return "";
    default:
      return "";
  }
}

}  // namespace

absl::StatusOr<Options> Options::Check(const v1::Model& model,
                                       const std::vector<Option>& known) {
  Options options;
  for (const v1::ModelOption& given : model.options()) {
    const auto option = std::ranges::find(known, given.name(), &Option::name);
    if (option == known.end()) {
      return Invalid(
          Flag(given.name().substr(0, 60)), " does nothing ",
          model.template_name().empty()
              ? Message("for this file without ", Flag("as"))
              : Message("with ", Flag("as"), " ", model.template_name()),
          ". Leave it out, or choose another template.");
    }
    if (const std::string wanted = Fault(*option, given.value());
        !wanted.empty())
      return Invalid(Flag(given.name()), " is ", Quote(given.value()),
                     ". Give ", wanted, ".");
    // An empty value counts as not given, since that is what a script's unset
    // variable or a form's blank field sends.
    if (given.value().empty() && !given.has_file()) continue;
    if (given.has_file() != (option->kind == v1::OPTION_KIND_FILE))
      return Invalid(
          Flag(given.name()),
          given.has_file()
              ? " takes no file. Give its value."
              : " takes a file. Give its contents, and not its name.");
    if (given.has_file()) options.files_[given.name()] = &given.file();
    std::vector<std::string>& values = options.values_[given.name()];
    if (!values.empty() && !option->repeats)
      return Invalid(Flag(given.name()), " is given twice. Give it once.");
    values.push_back(given.value());
  }
  return options;
}

std::vector<std::string> Options::Texts(const std::string& name) const {
  return Has(name) ? values_.at(name) : std::vector<std::string>();
}

std::string Options::Text(const std::string& name) const {
  return Has(name) ? values_.at(name)[0] : "";
}

std::vector<double> Options::Numbers(const std::string& name) const {
  std::vector<double> numbers;
  const std::string text = Text(name);
  for (const absl::string_view part :
       absl::StrSplit(text, ',', absl::SkipEmpty()))
    numbers.push_back(Parsed<double>(part).value_or(0));
  return numbers;
}

std::optional<double> Options::Number(const std::string& name) const {
  return Parsed<double>(Text(name));
}
std::optional<int> Options::Count(const std::string& name) const {
  return Parsed<int>(Text(name));
}

std::optional<bool> Options::Switch(const std::string& name) const {
  return Has(name) ? std::optional(Text(name) == "true") : std::nullopt;
}

}  // namespace saddle::models
