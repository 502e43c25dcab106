#include "common/models/question.h"

#include <utility>

#include "absl/strings/str_split.h"
#include "common/formats/unpack.h"
#include "common/models/given_input.h"

namespace saddle::models {
namespace {

// About what reading and posing take for each byte of an edge list.
constexpr double kBytesPerByte = 30;

absl::Status WholeGameAlready() {
  return Invalid("this is a whole game already. Leave out --as.");
}

}  // namespace

std::vector<Option> ReadingOptions(v1::InputKind input) {
  Option format{"format", v1::OPTION_KIND_TEXT,
                "Default: by the contents, then the extension"};
  for (const formats::Format& known : formats::Formats()) {
    if (known.refusal == nullptr) format.choices.emplace_back(known.name);
  }
  std::vector<Option> options{
      format,
      {"encoding", v1::OPTION_KIND_TEXT, "Such as windows-1250 or shift_jis"},
      {"decimal",
       v1::OPTION_KIND_TEXT,
       "The decimal mark",
       {"point", "comma"}}};
  if (input != v1::INPUT_KIND_NONE) {
    options.push_back({"sheet", v1::OPTION_KIND_TEXT,
                       "Which sheet of a workbook (default: the first)"});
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
                   const ReadingLimits& limits)
    : options(std::move(given)),
      reserve(limits.reserve),
      model_(model),
      most_bytes_(limits.file_bytes),
      reading_{.encoding = options.Text("encoding"),
               .decimal = options.Text("decimal"),
               .header = options.Switch("header"),
               .row_names = options.Switch("row-names"),
               .directed = options.Switch("directed"),
               .two_way = options.Switch("two-way").value_or(false),
               .loss = options.Switch("loss").value_or(false)},
      note_([this](const std::string& text) { Note(text); }),
      source_{"", reading_, note_, [this](const std::string& text) {
                report.set_understood(text);
              }} {}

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

absl::StatusOr<std::string> Question::TextOf(const v1::File& file,
                                             std::string& name) {
  const Reserve for_text = [this](double bytes) {
    return reserve(kBytesPerByte * bytes);
  };
  formats::Unpacked plain{name};
  if (formats::IsPacked(file.contents())) {
    ASSIGN_OR_RETURN(
        plain,
        formats::Unpack(name, file.contents(),
                        {options.Text("sheet"), most_bytes_, for_text}, note_));
  } else {
    RETURN_IF_ERROR(for_text(static_cast<double>(file.contents().size())));
    plain.bytes = file.contents();
  }
  if (&file == &model_.file() && options.Has("sheet") && !plain.from_workbook)
    return Invalid(
        "--sheet does nothing, since this is no workbook. Leave it out.");
  if (&file == &model_.file() && plain.from_workbook) reading_.delimiter = ',';
  name = plain.name;
  return formats::Decode(std::move(plain.bytes),
                         plain.from_workbook ? "" : reading_.encoding, note_);
}

absl::Status Question::ReadOther(
    const v1::File& file,
    absl::FunctionRef<absl::Status(const formats::Source&)> read) {
  std::string name = file.name();
  const std::string start = formats::Quoted(name) + ": ";
  absl::StatusOr<std::string> text = TextOf(file, name);
  const absl::Status status =
      text.ok() ? read({*std::move(text),
                        {},
                        [&](const std::string& note) { Note(start + note); }})
                : text.status();
  return absl::IsInvalidArgument(status) ? Invalid(start, status.message())
                                         : status;
}

absl::Status Question::ReadTableOf(
    const std::string& option,
    absl::FunctionRef<absl::Status(const formats::Table&)> use) {
  return ReadOther(options.File(option), [&](const formats::Source& source) {
    ASSIGN_OR_RETURN(const formats::Table table, formats::ReadTable(source));
    RETURN_IF_ERROR(table.CheckRows(table.rows[0].cells.size()));
    return use(table);
  });
}

void Question::StoreInstead(v1::Table table) {
  v1::Model& reduced = reduced_.emplace();
  reduced.set_template_name(model_.template_name());
  *reduced.mutable_table() = std::move(table);
  const std::vector<Option> reading = ReadingOptions(v1::INPUT_KIND_TABLE);
  for (const v1::ModelOption& option : model_.options()) {
    if (std::ranges::count(reading, option.name(), &Option::name) == 0)
      *reduced.add_options() = option;
  }
}

absl::StatusOr<const formats::Format*> Question::Open() {
  if (format_ != nullptr) return format_;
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
  std::string file_name = model_.file().name();
  ASSIGN_OR_RETURN(source_.text, TextOf(model_.file(), file_name));
  const formats::Format& format =
      formats::FindFormat(options.Text("format"), file_name, source_.text);
  if (format.refusal != nullptr)
    return Invalid("Saddle does not read this format, which is ",
                   format.refusal,
                   ". If it is a plain table after all, give --format table.");
  const std::string_view name = format.name;
  for (const std::string_view option :
       {"header", "row-names", "delimiter", "ends", "loss"}) {
    const bool applies =
        name == "table" ||
        (option == "loss" && (name == "nfg" || name == "mtx")) ||
        (option == "delimiter" && name == "adjacency");
    if (!applies && options.Has(std::string(option)))
      return Invalid("--", std::string(option),
                     " does nothing for a file of the format ", format.name,
                     ". Leave it out.");
  }
  if (format.read_network == nullptr && !model_.template_name().empty()) return WholeGameAlready();
  return format_ = &format;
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
    if (format->read_network == nullptr) return WholeGameAlready();
    ASSIGN_OR_RETURN(network, format->read_network(source_));
  }
  if (network.edges.empty())
    return Invalid("the graph has no edges. Check that it is the right file.");
  network.directed = reading_.directed.value_or(network.directed);
  if (model_.has_nodes())
    RETURN_IF_ERROR(
        ReadOther(model_.nodes(), [&](const formats::Source& source) {
          return AddNodeTable(source, network);
        }));
  if (!network.origin.empty()) {
    report.set_understood(absl::StrCat(
        network.vertices.size(), " junctions, ", network.edges.size(),
        network.directed ? " one-way" : " two-way", " roads from ",
        network.origin,
        options.Has("weight")
            ? "; weights from `" + options.Text("weight") + "`"
            : "; no weights"));
  }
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
  if (format != formats::Formats().data())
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
