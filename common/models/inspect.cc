#include "common/models/inspect.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_format.h"
#include "common/models/graphs.h"
#include "common/models/id_labels.h"
#include "common/views/labels.h"

namespace saddle::models {
namespace {

using Inspected = v1::InspectModelResponse;

// The rows and the columns of a preview: what fits a terminal's screen.
constexpr int kPreviewSize = 12;

v1::Column& AddColumn(Inspected& found, absl::string_view name) {
  v1::Column& column = *found.mutable_preview()->add_columns();
  column.set_name(std::string(name));
  return column;
}

Inspected DescribeTable(const formats::Table& table) {
  Inspected found;
  const formats::Table::Row& header = table.rows[0];
  found.set_understood(absl::StrCat("a table of ", header.cells.size(),
                                    " columns, with ", table.rows.size() - 1,
                                    " rows under the first"));
  std::set<absl::string_view> seen;
  for (size_t i = 0; i < header.cells.size(); ++i) {
    if (seen.insert(header[i].text).second)
      found.add_columns(std::string(header[i].text));
    if (i >= kPreviewSize) continue;
    v1::Column& column = AddColumn(found, header[i].text);
    for (size_t r = 1; r < table.rows.size() && r <= kPreviewSize; ++r)
      column.add_texts(std::string(table.rows[r][i].text));
  }
  return found;
}

Inspected DescribeNetwork(const formats::Network& network) {
  Inspected found;
  std::set<absl::string_view> seen;
  for (const auto& [name, value] : network.attributes) {
    if (seen.insert(name).second) found.add_columns(std::string(name));
  }
  const v1::Graph& graph = *found.mutable_graph() = ToGraph(network);
  KeepOnlyIds(*found.mutable_graph());
  const auto edges =
      std::span(network.edges)
          .first(std::min<size_t>(network.edges.size(), kPreviewSize));
  v1::Column& from = AddColumn(found, "(from)");
  v1::Column& to = AddColumn(found, "(to)");
  for (const formats::Network::Edge& edge : edges) {
    from.add_texts(VertexLabel(graph, edge.tail));
    to.add_texts(VertexLabel(graph, edge.head));
  }
  for (const std::string& name : found.columns()) {
    if (found.preview().columns_size() == kPreviewSize) break;
    v1::Column& column = AddColumn(found, name);
    for (const formats::Network::Edge& edge : edges) {
      const auto* value = formats::Find(network.AttributesOf(edge), name);
      column.add_texts(value == nullptr ? "" : std::string(*value));
    }
    // A column that is blank for these edges is taken for an attribute of the
    // vertices.
    if (std::ranges::all_of(column.texts(), &std::string::empty))
      found.mutable_preview()->mutable_columns()->RemoveLast();
  }
  return found;
}

// Only a matrix game has a preview.
Inspected DescribeGame(const v1::Game& game) {
  Inspected found;
  if (!game.loss().has_dense() || !game.row().has_simplex()) return found;
  const v1::DenseMatrix& matrix = game.loss().dense();
  const int rows = std::min(matrix.rows(), kPreviewSize);
  const ElementLabels row_labels(game.row());
  const ElementLabels column_labels(game.column());
  v1::Column& names = AddColumn(found, "");
  for (int i = 0; i < rows; ++i) names.add_texts(row_labels[i]);
  for (int j = 0; j < std::min(matrix.cols(), kPreviewSize - 1); ++j) {
    v1::Column& column = AddColumn(found, column_labels[j]);
    for (int i = 0; i < rows; ++i) {
      const int64_t at = int64_t{i} * matrix.cols() + j;
      if (at >= matrix.values_size()) return {};
      column.add_texts(
          absl::StrFormat("%.6g", matrix.values(static_cast<int>(at))));
    }
  }
  return found;
}

// Any two columns can be read as edges. They are worth offering as a network if
// a vertex is in both, or if the table is no matrix and its edges are enough to
// join its vertices.
bool IsJoinedUp(const formats::Network& network, bool is_matrix) {
  std::vector<bool> is_tail(network.vertices.size());
  for (const formats::Network::Edge& edge : network.edges)
    is_tail[edge.tail] = true;
  return std::ranges::any_of(network.edges,
                             [&](const formats::Network::Edge& edge) {
                               return is_tail[edge.head];
                             }) ||
         (!is_matrix && network.edges.size() + 1 >= network.vertices.size());
}

// The outcome of reading a file as a game, a network or a table, and the
// templates that fit that reading.
struct Reading {
  absl::StatusOr<Inspected> found;
  std::vector<std::string> templates = {};
};

Inspected WithAccount(Inspected found, Question& question) {
  if (!question.report.understood().empty())
    found.set_understood(question.report.understood());
  *found.mutable_notes() = question.NoteSentences();
  for (const Message& line : question.account().Skipped())
    found.add_skipped(question.Sentence(line));
  return found;
}

absl::StatusOr<Inspected> DescribeAnyFile(const Template& complete_game,
                                          Question& question) {
  ASSIGN_OR_RETURN(const formats::Format* format, question.Open());
  const bool is_table = format == formats::Formats().data();
  const v1::Report opened = question.report;
  const std::vector<Message> first_notes = question.notes;
  const formats::Account empty = question.account();
  const auto reading = [&](const auto& input, const auto& describe) {
    Reading way{input.ok() ? absl::StatusOr<Inspected>(
                                 WithAccount(describe(*input), question))
                           : input.status()};
    question.report = opened;
    question.notes = first_notes;
    question.account() = empty;
    return way;
  };
  const auto offer = [](Reading& to, v1::InputKind kind, const auto& fits) {
    for (const Template& known : Templates()) {
      if (to.found.ok() && known.input == kind && fits(known))
        to.templates.emplace_back(known.name);
    }
  };

  const absl::StatusOr<v1::Game> game = complete_game.pose(question);
  Reading as_game = reading(game, DescribeGame);
  if (game.ok()) as_game.templates.emplace_back();
  const absl::StatusOr<formats::Network> network = question.ReadNetwork();
  Reading as_network = reading(network, DescribeNetwork);
  const bool joined =
      network.ok() && (!is_table || IsJoinedUp(*network, game.ok()));
  offer(as_network, v1::INPUT_KIND_NETWORK,
        [&](const Template&) { return joined; });
  const absl::StatusOr<formats::Table> table = question.ReadTable();
  Reading as_table = reading(table, DescribeTable);
  // Roads are no targets, and neither are the rows of a matrix whose columns
  // have no names.
  const bool has_records = table.ok() && !joined &&
                           (!game.ok() || !table->rows[0][0].text.empty()) &&
                           !formats::LooksNumeric(table->rows[0].cells.back());
  offer(as_table, v1::INPUT_KIND_TABLE, [&](const Template& known) {
    return has_records && known.fits(*table);
  });
  // The registry has the most general first.
  std::ranges::reverse(as_table.templates);

  // A table of numbers with a single column, or with a template of its own, is
  // seldom a matrix.
  const bool matrix_first = game.ok() && as_table.templates.size() < 2 &&
                            (!is_table || game->loss().dense().cols() > 1);
  std::vector<Reading*> order{&as_table, &as_network};
  order.insert(matrix_first ? order.begin() : order.end(), &as_game);
  std::erase_if(order,
                [](const Reading* way) { return way->templates.empty(); });
  if (!order.empty()) {
    Inspected found = *std::move(order[0]->found);
    for (const Reading* way : order)
      found.mutable_templates()->Add(way->templates.begin(),
                                     way->templates.end());
    return found;
  }
  if (!table.ok() || !is_table)
    return format->read_game != nullptr ? game.status() : network.status();
  Inspected found = *std::move(as_table.found);
  found.add_notes(
      question.Sentence({"It is no matrix: ", MessageOf(game.status())}));
  if (!network.ok())
    found.add_notes(question.Sentence(
        {"It is no list of edges: ", MessageOf(network.status())}));
  return found;
}

}  // namespace

absl::StatusOr<Inspected> DescribeInput(const Template& used,
                                        Question& question) {
  if (used.input == v1::INPUT_KIND_TABLE) {
    ASSIGN_OR_RETURN(const formats::Table table, question.ReadTable());
    return WithAccount(DescribeTable(table), question);
  }
  if (used.input == v1::INPUT_KIND_NETWORK) {
    ASSIGN_OR_RETURN(const formats::Network network, question.ReadNetwork());
    return WithAccount(DescribeNetwork(network), question);
  }
  if (used.input == v1::INPUT_KIND_NONE || !question.has_file())
    return Inspected();
  return DescribeAnyFile(used, question);
}

}  // namespace saddle::models
