#include "common/models/templates.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/match.h"
#include "common/models/inspect.h"
#include "common/models/spelling.h"
#include "core/base/abort.h"

namespace saddle::models {

#define SADDLE_TEMPLATES(ENTRY) \
  ENTRY(CompleteGameTemplate)   \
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

// Returns `title` with the file's name and the options that were given, so that
// two questions about one file can be told apart.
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

// Returns the options of `model`, or an error if they or its input do not suit
// the template.
absl::StatusOr<Options> CheckModel(const v1::Model& model,
                                   const Template& used) {
  if (used.input == v1::INPUT_KIND_NONE &&
      model.input_case() != v1::Model::INPUT_NOT_SET)
    return Invalid(Flag("as"), " ", used.name, " takes no file. Leave it out.");
  if (model.has_nodes() && used.input != v1::INPUT_KIND_NETWORK)
    return Invalid(
        Flag("nodes"),
        " does nothing, since this template takes no network. Leave it out.");
  return Options::Check(model, used.options);
}

// Returns body(template, question) for the model's template. This is where
// every error gets its sentence.
template <class Response, class Body>
absl::StatusOr<Response> Ask(const v1::Model& model,
                             const ReadingLimits& limits, Body body) {
  const FlagSpelling spelling = SpellingOf(model.spelling());
  const auto used =
      std::ranges::find(Templates(), model.template_name(), &Template::name);
  if (used == Templates().end()) {
    std::vector<absl::string_view> names;
    for (const Template& known : Templates().subspan(1))
      names.emplace_back(known.name);
    return Message(Flag("as"), " is ", Quote(model.template_name()),
                   ", which is no template. ",
                   formats::Nearest(model.template_name(), names))
        .Error(spelling);
  }
  if (const size_t size = model.file().name().size(); size > kLongestName)
    return Invalid(Field("file.name"), " has ", size, " bytes. Give at most ",
                   kLongestName, ".");
  return Guarded([&]() -> absl::StatusOr<Response> {
    absl::StatusOr<Options> options = CheckModel(model, *used);
    if (!options.ok())
      return AboutFile(model, MessageOf(options.status())).Error(spelling);
    Question question(model, *std::move(options), limits);
    absl::StatusOr<Response> response = body(*used, question);
    if (!response.ok()) return question.Refusal(response.status());
    return response;
  });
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
        *report.mutable_notes() = question.NoteSentences();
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
  return Ask<v1::InspectModelResponse>(model, limits, DescribeInput);
}

}  // namespace saddle::models
