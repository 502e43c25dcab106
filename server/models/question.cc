#include "server/models/question.h"

#include <utility>

#include "absl/strings/str_split.h"
#include "server/models/given_input.h"

namespace saddle::models {
namespace {

// About what reading and posing take for each byte of an edge list.
constexpr double kBytesPerByte = 30;

}  // namespace

std::vector<Option> ReadingOptions(v1::InputKind input) {
  Option format{"format", v1::OPTION_KIND_TEXT,
                "Default: by the contents, then the extension"};
  for (const formats::Format& known : formats::Formats())
    format.choices.emplace_back(known.name);
  std::vector<Option> options{
      format,
      {"encoding", v1::OPTION_KIND_TEXT, "Such as windows-1250 or shift_jis"},
      {"decimal",
       v1::OPTION_KIND_TEXT,
       "The decimal mark",
       {"point", "comma"}}};
  if (input != v1::INPUT_KIND_NONE) {
    options.push_back({"delimiter", v1::OPTION_KIND_TEXT,
                       "What is between cells: one character, or tab"});
    options.push_back({.name = "header",
                       .kind = v1::OPTION_KIND_SWITCH,
                       .help = "Whether the first row has names",
                       .opposite = "no-header"});
  }
  if (input == v1::INPUT_KIND_GAME)
    options.push_back({.name = "row-names",
                       .kind = v1::OPTION_KIND_SWITCH,
                       .help = "Whether the first column has names",
                       .opposite = "no-row-names"});
  if (input == v1::INPUT_KIND_NETWORK) {
    options.push_back(
        {"ends", v1::OPTION_KIND_TEXT,
         "The two columns with an edge's ends, as in from,to or 2,3"});
    options.push_back({.name = "directed",
                       .kind = v1::OPTION_KIND_SWITCH,
                       .help = "Whether edges have a direction",
                       .opposite = "undirected"});
  }
  for (Option& option : options) option.for_reading = true;
  return options;
}

Question::Question(const v1::Model& model, Options given,
                   Reserve reserve_memory)
    : options(std::move(given)),
      reserve(std::move(reserve_memory)),
      model_(model),
      reading_{.encoding = options.Text("encoding"),
               .decimal = options.Text("decimal"),
               .header = options.Switch("header"),
               .row_names = options.Switch("row-names"),
               .directed = options.Switch("directed"),
               .two_way = options.Switch("two-way").value_or(false),
               .loss = options.Switch("loss").value_or(false)},
      note_([this](const std::string& text) { Note(text); }),
      source_{"", reading_, note_} {}

void Question::Note(const std::string& text) {
  const std::string& name = model_.file().name();
  report.add_notes(name.empty() ? text : name + ": " + text);
}

void Question::Explain(const char* row_player, const char* column_player,
                       v1::Player planner, const std::string& meaning) {
  report.set_row_player(row_player);
  report.set_column_player(column_player);
  report.set_planner(planner);
  report.set_meaning(meaning);
}

absl::StatusOr<const formats::Format*> Question::Open() {
  if (!model_.has_file())
    return Invalid(
        "no file is named. Give one, or a template that needs none, such as "
        "--as blotto.");
  if (const std::string delimiter = options.Text("delimiter");
      !delimiter.empty()) {
    const bool tab = delimiter == "tab" || delimiter == "\\t";
    if (!tab &&
        (delimiter.size() > 1 || delimiter == "\"" || delimiter == "\n"))
      return Invalid("--delimiter is ", formats::Quoted(delimiter),
                     ". Give one character, or tab.");
    reading_.delimiter = tab ? '\t' : delimiter[0];
  }
  if (options.Has("ends")) {
    reading_.ends = absl::StrSplit(options.Text("ends"), ',');
    if (reading_.ends.size() != 2)
      return Invalid("--ends is ", formats::Quoted(options.Text("ends")),
                     ". Give two columns, as in from,to.");
  }
  const v1::File& file = model_.file();
  RETURN_IF_ERROR(
      reserve(kBytesPerByte * static_cast<double>(file.contents().size())));
  ASSIGN_OR_RETURN(source_.text,
                   formats::Decode(file.contents(), reading_.encoding, note_));
  const formats::Format& format =
      formats::FindFormat(options.Text("format"), file.name(), source_.text);
  const std::string_view name = format.name;
  for (const char* option :
       {"header", "row-names", "delimiter", "ends", "loss"}) {
    if (name != "table" && options.Has(option) &&
        !(name == "nfg" && option == std::string_view("loss")))
      return Invalid("--", option, " does nothing for a file of the format ",
                     format.name, ". Leave it out.");
  }
  if (format.read_network == nullptr && !model_.template_name().empty())
    return Invalid("this is a whole game already. Leave out --as.");
  return &format;
}

absl::StatusOr<formats::Network> Question::ReadNetwork() {
  formats::Network network;
  if (model_.has_network()) {
    ASSIGN_OR_RETURN(network, FromMessage(model_.network(), reserve));
  } else {
    if (model_.has_table())
      return Invalid(
          "table is given, but this template is played on a network. Give "
          "network or file.");
    ASSIGN_OR_RETURN(const formats::Format* format, Open());
    ASSIGN_OR_RETURN(network, format->read_network(source_));
  }
  if (network.edges.empty())
    return Invalid("the graph has no edges. Check that it is the right file.");
  network.directed = reading_.directed.value_or(network.directed);
  return network;
}

absl::StatusOr<formats::Table> Question::ReadTable() {
  if (model_.has_table()) {
    reading_.header = true;
    return FromMessage(model_.table(), reserve);
  }
  if (model_.has_network())
    return Invalid(
        "network is given, but this template is played on a table. Give table "
        "or file.");
  ASSIGN_OR_RETURN(const formats::Format* format, Open());
  if (format->read_game == nullptr)
    return Invalid(
        "this is a graph. Give --as tree-duel, --as broadcast or --as "
        "interdiction.");
  return formats::ReadTable(source_);
}

absl::StatusOr<v1::Game> Question::ReadWholeGame() {
  if (model_.has_network() || model_.has_table())
    return Invalid(
        "template_name is empty. Give one that ListTemplates names.");
  ASSIGN_OR_RETURN(const formats::Format* format, Open());
  if (format->read_game == nullptr)
    return Invalid(
        "this is a graph. Give --as tree-duel, --as broadcast or --as "
        "interdiction.");
  return format->read_game(source_);
}

}  // namespace saddle::models
