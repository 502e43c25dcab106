#include "client/cli/template_flags.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "common/models/templates.h"

namespace saddle::cli {
namespace {

// An option, and for each help text the templates that use it.
struct Flag {
  const models::Option* option;
  std::vector<std::pair<std::string, std::vector<std::string>>> uses;
};

std::vector<Flag> AllFlags() {
  std::vector<Flag> flags;
  for (const models::Template& known : models::Templates()) {
    for (const models::Option& option : known.options) {
      auto flag = std::ranges::find(
          flags, std::string(option.name),
          [](const Flag& other) { return std::string(other.option->name); });
      if (flag == flags.end()) flag = flags.insert(flag, {&option});
      auto use =
          std::ranges::find(flag->uses, std::string(option.help),
                            [](const auto& other) { return other.first; });
      if (use == flag->uses.end())
        use = flag->uses.insert(use, {option.help, {}});
      if (*known.name != '\0' && !option.for_reading)
        use->second.emplace_back(known.name);
    }
  }
  return flags;
}

std::string HelpOf(const Flag& flag) {
  return absl::StrJoin(flag.uses, "\n", [](std::string* out, const auto& use) {
    absl::StrAppend(out, absl::StrJoin(use.second, ", "),
                    use.second.empty() ? "" : ": ", use.first);
  });
}

std::string TypeOf(const models::Option& option, bool sweeps) {
  if (!option.choices.empty()) return absl::StrJoin(option.choices, "|");
  if (option.kind == v1::OPTION_KIND_COUNT)
    return sweeps ? "N or FIRST..LAST" : "N";
  if (option.kind == v1::OPTION_KIND_NUMBERS) return "A,B,...";
  return v1::OptionKind_Name(option.kind)
      .substr(std::string_view("OPTION_KIND_").size());
}

}  // namespace

void AddTemplateFlags(CLI::App& command, ModelFlags& model, bool sweeps) {
  CLI::App& game = *command.add_option_group(
      "Templates", "How a file, or options alone, become a game");
  CLI::App& file =
      *command.add_option_group("Files", "For what a file leaves unclear");
  std::string help = "The template:";
  for (const models::Template& known : models::Templates().subspan(1))
    absl::StrAppend(&help, "\n", known.name, ": ", known.help);
  game.add_option("--as", model.template_name, help);
  file.add_option(
          "--nodes", model.nodes,
          "A table of the vertices, with their ids or their coordinates, and "
          "attributes such as x and y (default for NAME_net.tntp: "
          "NAME_node.tntp)")
      ->type_name("FILE");
  auto& given = model.options;
  for (const Flag& flag : AllFlags()) {
    const models::Option& option = *flag.option;
    CLI::App& group = option.for_reading ? file : game;
    const std::string name = option.name;
    if (option.kind == v1::OPTION_KIND_SWITCH) {
      group.add_flag_function(
          "--" + name +
              (option.opposite != nullptr
                   ? absl::StrCat(",!--", option.opposite)
                   : ""),
          [&given, name](int64_t count) {
            given.emplace_back(name, count > 0 ? "true" : "false");
          },
          HelpOf(flag));
      continue;
    }
    const auto take = [&given, name](const CLI::results_t& words) {
      for (const std::string& word : words) given.emplace_back(name, word);
      return true;
    };
    group.add_option("--" + name, take, HelpOf(flag))
        ->type_name(TypeOf(option, sweeps))
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

}  // namespace saddle::cli
