#include "common/models/templates.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/match.h"
#include "common/models/inspect.h"
#include "common/models/spelling.h"
#include "core/base/abort.h"

namespace saddle::models {

#define SADDLE_TEMPLATES(ENTRY) \
  ENTRY(WholeGameTemplate)      \
  ENTRY(InterdictionTemplate)   \
  ENTRY(WalkingPatrolTemplate)  \
  ENTRY(PatrolTemplate)         \
  ENTRY(SecurityTemplate)       \
  ENTRY(LotteryTemplate)        \
  ENTRY(BroadcastTemplate)      \
  ENTRY(TreeDuelTemplate)       \
  ENTRY(BlottoTemplate)         \
  ENTRY(RankingDuelTemplate)

#define SADDLE_DECLARE(function) Template function();
SADDLE_TEMPLATES(SADDLE_DECLARE)

namespace {

constexpr size_t kLongestName = 4096;
// A game's title may have 1,000 bytes, and each further part adds under 100.
constexpr size_t kLongTitle = 600;

// So that two questions about one file can be told apart.
std::string TitleOf(const v1::Model& model, const Template& used,
                    std::string title) {
  const std::string own = title;
  for (const v1::ModelOption& given : model.options()) {
    const auto option =
        std::ranges::find(used.options, given.name(), &Option::name);
    if ((option->for_reading && given.name() != "directed") ||
        given.has_file() || absl::StrContains(own, given.name()) ||
        title.size() > kLongTitle)
      continue;
    const std::string quoted = formats::Quoted(given.value());
    if (option->kind != v1::OPTION_KIND_SWITCH) {
      absl::StrAppend(&title, ", ", given.name(), " ",
                      quoted.substr(1, quoted.size() - 2));
    } else {
      absl::StrAppend(&title, given.value() == "true" ? ", " : ", not ",
                      given.name());
    }
  }
  const std::string file =
      std::filesystem::path(model.file().name()).filename();
  return file.empty() || file == "-" || file.size() >= 200
             ? title
             : file + ": " + title;
}

// Runs body(template, question). An error gets the file's name, and the notes
// that may explain it.
template <class Response, class Body>
absl::StatusOr<Response> Ask(const v1::Model& model,
                             const ReadingLimits& limits, Body body) {
  const auto used =
      std::ranges::find(Templates(), model.template_name(), &Template::name);
  if (used == Templates().end()) {
    std::vector<absl::string_view> names;
    for (const Template& known : Templates().subspan(1))
      names.emplace_back(known.name);
    return Invalid(Respelled("--as is ", model.spelling()),
                   formats::Quoted(model.template_name()),
                   ", which is no template. ",
                   formats::Nearest(model.template_name(), names));
  }
  const std::string& name = model.file().name();
  if (name.size() > kLongestName)
    return Invalid("file.name has ", name.size(), " bytes. Give at most ",
                   kLongestName, ".");
  std::string notes;
  absl::StatusOr<Response> response =
      Guarded([&]() -> absl::StatusOr<Response> {
        if (used->input == v1::INPUT_KIND_NONE &&
            model.input_case() != v1::Model::INPUT_NOT_SET)
          return Invalid("--as ", used->name, " takes no file. Leave it out.");
        if (model.has_nodes() && used->input != v1::INPUT_KIND_NETWORK)
          return Invalid(
              "--nodes does nothing, since this template takes no network. "
              "Leave it out.");
        ASSIGN_OR_RETURN(Options options, Options::Check(model, used->options));
        Question question(model, std::move(options), limits);
        absl::StatusOr<Response> answer = body(*used, question);
        if (absl::IsInvalidArgument(answer.status()))
          answer = Invalid(question.InFileWords(answer.status().message()));
        for (const std::string& note : question.report.notes())
          absl::StrAppend(&notes, " (Note: ",
                          note.substr(name.empty() ? 0 : name.size() + 2), ")");
        return answer;
      });
  if (!absl::IsInvalidArgument(response.status())) return response;
  return Invalid(name, name.empty() ? "" : ": ",
                 Respelled(absl::StrCat(response.status().message(), notes),
                           model.spelling()));
}

}  // namespace

std::span<const Template> Templates() {
#define SADDLE_CALL(function) function(),
  static const std::vector<Template> templates = [] {
    std::vector<Template> all{SADDLE_TEMPLATES(SADDLE_CALL)};
    for (Template& known : all)
      std::ranges::copy(ReadingOptions(known.input),
                        std::back_inserter(known.options));
    return all;
  }();
  return templates;
}

v1::ListTemplatesResponse ListTemplates() {
  v1::ListTemplatesResponse response;
  for (const Template& known : Templates()) {
    v1::Template& listed = *response.add_templates();
    listed.set_name(known.name);
    listed.set_help(known.help);
    listed.set_input(known.input);
    for (const Option& option : known.options) {
      v1::OptionSpec& spec = *listed.add_options();
      spec.set_name(option.name);
      spec.set_kind(option.kind);
      spec.set_help(option.help);
      spec.mutable_choices()->Add(option.choices.begin(), option.choices.end());
      spec.set_repeats(option.repeats);
      spec.set_for_reading(option.for_reading);
    }
    v1::Model& example = *listed.mutable_example();
    example.set_template_name(known.name);
    for (const auto& [name, value] : known.example_options) {
      v1::ModelOption& option = *example.add_options();
      option.set_name(name);
      if (std::ranges::find(known.options, name, &Option::name)->kind !=
          v1::OPTION_KIND_FILE) {
        option.set_value(value);
        continue;
      }
      option.mutable_file()->set_name(name + ".csv");
      option.mutable_file()->set_contents(value);
    }
    if (known.input == v1::INPUT_KIND_NONE) continue;
    example.mutable_file()->set_name("example.csv");
    example.mutable_file()->set_contents(known.example_file);
    if (*known.example_nodes == '\0') continue;
    example.mutable_nodes()->set_name("junctions.csv");
    example.mutable_nodes()->set_contents(known.example_nodes);
  }
  return response;
}

Conclude ConclusionOf(const v1::Report& report) {
  const auto used =
      std::ranges::find(Templates(), report.template_name(), &Template::name);
  return used == Templates().end() ? nullptr : used->conclude;
}

absl::StatusOr<v1::PoseModelResponse> Pose(const v1::Model& model,
                                           const ReadingLimits& limits,
                                           std::string* stored) {
  return Ask<v1::PoseModelResponse>(
      model, limits,
      [&](const Template& used,
          Question& question) -> absl::StatusOr<v1::PoseModelResponse> {
        v1::PoseModelResponse posed;
        ASSIGN_OR_RETURN(*posed.mutable_game(), used.pose(question));
        if (!model.template_name().empty())
          posed.mutable_game()->set_title(
              TitleOf(model, used, posed.game().title()));
        v1::Report& report = *posed.mutable_report() = question.report;
        if (stored != nullptr) question.stored().SerializeToString(stored);
        report.set_template_name(used.name);
        report.set_meaning(Respelled(report.meaning(), model.spelling()));
        for (std::string& note : *report.mutable_notes())
          note = Respelled(note, model.spelling());
        return posed;
      });
}

absl::StatusOr<v1::InspectModelResponse> Inspect(const v1::Model& model,
                                                 const ReadingLimits& limits) {
  // An option that only a network takes says what the file is.
  const std::vector<Option>& for_games = Templates()[0].options;
  const bool is_network =
      model.has_nodes() ||
      std::ranges::any_of(model.options(), [&](const v1::ModelOption& given) {
        return std::ranges::count(for_games, given.name(), &Option::name) == 0;
      });
  if (model.template_name().empty() && is_network) {
    v1::Model named = model;
    named.set_template_name(
        std::ranges::find(Templates(), v1::INPUT_KIND_NETWORK, &Template::input)
            ->name);
    return Inspect(named, limits);
  }
  return Ask<v1::InspectModelResponse>(
      model, limits, [&](const Template& used, Question& question) {
        absl::StatusOr<v1::InspectModelResponse> found =
            DescribeInput(used, question);
        if (!found.ok()) return found;
        for (std::string& note : *found->mutable_notes())
          note = Respelled(note, model.spelling());
        return found;
      });
}

}  // namespace saddle::models
