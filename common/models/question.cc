#include "common/models/question.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_split.h"
#include "common/formats/bytes/unpack.h"
#include "common/formats/graphs/direction.h"
#include "common/formats/graphs/node_table.h"
#include "common/models/given_input.h"
#include "common/models/spelling.h"
#include "common/models/street_names.h"

namespace saddle::models {
namespace {

// Reading and posing take about this much memory for each byte of an edge list.
constexpr double kBytesPerByte = 30;
// This much of that is for copies of the bytes: unpacked, decoded and in a
// parser.
constexpr double kCopies = 4;

Message InTermsOf(const formats::Source& source, const Message& message) {
  return source.options.from_workbook
             ? formats::WithSheetPlaces(message, source.text)
             : message;
}

absl::Status GraphAlready() {
  return Invalid("this is a graph. Give ", Flag("as"), " tree-duel, ",
                 Flag("as"), " broadcast or ", Flag("as"), " interdiction.");
}

absl::Status CompleteGameAlready() {
  return Invalid("this is a whole game already. Leave out ", Flag("as"), ".");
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
    options.push_back({"travel",
                       v1::OPTION_KIND_TEXT,
                       "Which of OpenStreetMap's ways are roads",
                       {"driving", "walking", "any"}});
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
               .two_way = options.IsOn("two-way"),
               .loss = options.IsOn("loss"),
               .walking = options.Text("travel") == "walking",
               .ignores_signs = options.Text("travel") == "any"},
      note_([this](const Message& text) { Note(text); }),
      source_{"",
              reading_,
              note_,
              [this](const Message& text) { report.set_understood(text.Text()); },
              reserve,
              most_bytes_} {}

Message AboutFile(const v1::Model& model, const Message& message) {
  const std::string& name = model.file().name();
  return name.empty() ? message : Message(FileName(name), ": ", message);
}

Message Question::InFileTerms(const Message& message) const {
  return InTermsOf(source_, message);
}

std::string Question::Sentence(const Message& message) const {
  return InFileTerms(message).Text(SpellingOf(model_.spelling()));
}

google::protobuf::RepeatedPtrField<std::string> Question::NoteSentences()
    const {
  google::protobuf::RepeatedPtrField<std::string> sentences;
  for (const Message& note : notes)
    sentences.Add(Sentence(AboutFile(model_, note)));
  return sentences;
}

absl::Status Question::Refusal(const absl::Status& status) const {
  if (!absl::IsInvalidArgument(status)) return status;
  Message message = AboutFile(model_, InFileTerms(MessageOf(status)));
  // The notes are added as words, since their places are not the error's.
  for (const Message& note : notes)
    message.Append(" (Note: ", Sentence(note), ")");
  return message.Error(SpellingOf(model_.spelling()));
}

void Question::Explain(const char* row_player, const char* column_player,
                       v1::Player planner, const Message& meaning) {
  report.set_row_player(row_player);
  report.set_column_player(column_player);
  report.set_planner(planner);
  report.set_meaning(Sentence(meaning));
}

absl::StatusOr<const formats::Format*> Question::Load(
    const v1::File& file, const std::string& given,
    formats::ReadOptions& reading, formats::Source& source) {
  const Reserve for_copies = [this](double bytes) {
    return reserve(kCopies * bytes);
  };
  formats::Unpacked plain{file.name()};
  if (formats::IsPacked(file.contents())) {
    ASSIGN_OR_RETURN(
        plain,
        formats::Unpack(file.name(), file.contents(),
                        {&file == &model_.file() ? options.Text("sheet") : "",
                         most_bytes_, for_copies, reserve},
                        source.note));
  } else {
    RETURN_IF_ERROR(for_copies(static_cast<double>(file.contents().size())));
    plain.bytes = file.contents();
  }
  const formats::Format* format = formats::FindBinaryFormat(plain.bytes);
  if (format != nullptr && (given.empty() || given == format->name)) {
    source.text = std::move(plain.bytes);
  } else {
    RETURN_IF_ERROR(reserve((kBytesPerByte - kCopies) *
                            static_cast<double>(plain.bytes.size())));
    ASSIGN_OR_RETURN(
        source.text,
        formats::Decode(std::move(plain.bytes),
                        plain.from_workbook ? "" : reading_.encoding,
                        source.note, &source.encoding));
    format = &formats::FindFormat(given, plain.name, source.text);
  }
  if (format->refusal != nullptr)
    return Invalid(
        "Saddle does not read this format, which is ", format->refusal,
        format->binary ? ""
                       : Message(". If it is a plain table after all, give ",
                                 Flag("format"), " table."));
  reading.from_workbook = plain.from_workbook;
  if (plain.from_workbook) reading.delimiter = ',';
  return format;
}

absl::Status Question::ReadOther(
    const v1::File& file,
    absl::FunctionRef<absl::Status(const formats::Table&,
                                   const formats::Source&)>
        use) {
  formats::ReadOptions reading;
  formats::Notes note;
  formats::Source source{.options = reading,
                         .note = note,
                         .reserve = reserve,
                         .most_bytes = most_bytes_,
                         .account = formats::Account(std::cref(note))};
  const auto about_it = [&](const Message& message) {
    return Message(SecondFileName(file.name()), ": ",
                   InTermsOf(source, message));
  };
  note = [&](const Message& message) { Note(about_it(message)); };
  const absl::Status status = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const formats::Format* format,
                     Load(file, "", reading, source));
    if (format->read_table == nullptr)
      return Invalid("this is of the format ", format->name,
                     ", and no table. Give CSV, a workbook or GeoJSON points.");
    ASSIGN_OR_RETURN(const formats::Table table, format->read_table(source));
    return use(table, source);
  }();
  return absl::IsInvalidArgument(status) ? Invalid(about_it(MessageOf(status)))
                                         : status;
}

absl::Status Question::ReadTableOf(
    const std::string& option,
    absl::FunctionRef<absl::Status(const formats::Table&)> use) {
  return ReadOther(options.File(option), [&](const formats::Table& table,
                                             const formats::Source&) {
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
        "no file is named. Give one, or a template that needs none, such as ",
        Flag("as"), " blotto.");
  if (const std::string delimiter = options.Text("delimiter");
      !delimiter.empty()) {
    const bool tab = delimiter == "tab" || delimiter == "\\t";
    if (!tab &&
        (delimiter.size() > 1 || delimiter == "\"" || delimiter == "\n"))
      return Invalid(Flag("delimiter"), " is ", Quote(delimiter),
                     ". Give one character, or tab.");
    reading_.delimiter = tab ? '\t' : delimiter[0];
  }
  if (options.Has("ends")) {
    reading_.ends = absl::StrSplit(options.Text("ends"), ',');
    if (reading_.ends.size() != 2)
      return Invalid(Flag("ends"), " is ", Quote(options.Text("ends")),
                     ". Give two columns, as in from,to.");
  }
  ASSIGN_OR_RETURN(
      const formats::Format* found,
      Load(model_.file(), options.Text("format"), reading_, source_));
  const formats::Format& format = *found;
  if (options.Has("sheet") && !reading_.from_workbook)
    return Invalid(Flag("sheet"),
                   " does nothing, since this is no workbook. Leave it out.");
  const std::string_view name = format.name;
  for (const std::string_view option :
       {"header", "row-names", "delimiter", "ends", "loss", "travel"}) {
    const bool applies =
        (name == (option == "travel" ? "osm" : "table")) ||
        (option == "travel" && name == "geojson") ||
        (option == "loss" && (name == "nfg" || name == "mtx")) ||
        (option == "delimiter" && name == "adjacency");
    if (!applies && options.Has(std::string(option)))
      return Invalid(Flag(std::string(option)),
                     " does nothing for a file of the format ", format.name,
                     ". Leave it out.");
  }
  if (format.read_network == nullptr && !model_.template_name().empty())
    return CompleteGameAlready();
  return format_ = &format;
}

absl::StatusOr<formats::Network> Question::ReadNetwork() {
  formats::Network network;
  if (model_.has_network()) {
    ASSIGN_OR_RETURN(network, FromMessage(model_.network(), reserve));
  } else {
    if (model_.has_table())
      return Invalid(
          Field("table"),
          " is given, but this template is played on a network. Give "
          "network or file.");
    ASSIGN_OR_RETURN(const formats::Format* format, Open());
    if (format->read_network == nullptr) return CompleteGameAlready();
    ASSIGN_OR_RETURN(network, format->read_network(source_));
  }
  if (network.edges.empty())
    return Invalid("the graph has no edges. Check that it is the right file.");
  ReadCourses(network);
  RETURN_IF_ERROR(SettleDirections(network, source_));
  if (model_.has_nodes())
    RETURN_IF_ERROR(ReadOther(
        model_.nodes(),
        [&](const formats::Table& table, const formats::Source& source) {
          return AddNodeTable(table, source, network);
        }));
  // A caller who gives a graph as a message has chosen its labels.
  if (model_.has_file()) NameByStreets(network);
  if (model_.has_file()) DescribeNetwork(network);
  return network;
}

void Question::DescribeNetwork(const formats::Network& network) {
  const int64_t edges = std::ssize(network.edges);
  const int64_t one_way =
      network.directed
          ? std::ranges::count(network.edges, -1, &formats::Network::Edge::twin)
          : 0;
  const int64_t two_way = network.directed ? (edges - one_way) / 2 : edges;
  report.set_understood(absl::StrCat(
      network.vertices.size(), " junctions, ",
      two_way > 0 ? absl::StrCat(two_way, " two-way ") : "",
      two_way > 0 && one_way > 0 ? "and " : "",
      one_way > 0 ? absl::StrCat(one_way, " one-way ") : "",
      network.origin.empty()
          ? absl::StrCat("roads, in the format ", format_->name)
          : "roads from " + network.origin,
      options.Has("weight") ? "; weights from `" + options.Text("weight") + "`"
                            : "; no weights"));
}

absl::StatusOr<formats::Table> Question::ReadTable() {
  if (model_.has_table()) {
    reading_.header = true;
    return FromMessage(model_.table(), reserve);
  }
  if (model_.has_network())
    return Invalid(
        Field("network"),
        " is given, but this template is played on a table. Give table "
        "or file.");
  ASSIGN_OR_RETURN(const formats::Format* format, Open());
  if (format->read_table == nullptr) return GraphAlready();
  ASSIGN_OR_RETURN(formats::Table table, format->read_table(source_));
  if (table.has_header) reading_.header = true;
  return table;
}

absl::StatusOr<v1::Game> Question::ReadCompleteGame() {
  if (model_.has_network() || model_.has_table())
    return Invalid(Field("template_name"),
                   " is empty. Give one that ListTemplates names.");
  ASSIGN_OR_RETURN(const formats::Format* format, Open());
  if (format->read_game == nullptr) return GraphAlready();
  ASSIGN_OR_RETURN(v1::Game game, format->read_game(source_));
  if (!report.understood().empty()) return game;
  const v1::DenseMatrix& dense = game.loss().dense();
  report.set_understood(absl::StrCat(
      game.row().has_sequence_form() && game.column().has_sequence_form()
          ? absl::StrCat("a game tree with ",
                         game.row().sequence_form().sizes_size(), " and ",
                         game.column().sequence_form().sizes_size(),
                         " information sets")
      : dense.rows() > 0
          ? absl::StrCat(dense.rows(), " rows by ", dense.cols(),
                         " columns of the row player's ",
                         game.row_maximizes() ? "gains" : "losses")
          : "a whole game",
      ", in the format ", format->name));
  return game;
}

}  // namespace saddle::models
