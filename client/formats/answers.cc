#include "client/formats/answers.h"

#include <array>
#include <charconv>
#include <pugixml.hpp>
#include <sstream>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "proto/labels.h"

namespace saddle::formats {
namespace {

constexpr std::array<const char*, 2> kPlayers{"row", "column"};

std::string Number(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value + 0.0).ptr};
}

std::string CsvText(const std::string& text) {
  const size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string::npos &&
                       absl::StrContains("=+-@\t\r\n", text[first]);
  return absl::StrCat(formula ? "\"'" : "\"",
                      absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

// XML has no way to write most control characters.
std::string XmlText(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') c = ' ';
  }
  return absl::StrReplaceAll(text,
                             {{"\xef\xbf\xbe", " "}, {"\xef\xbf\xbf", " "}});
}

// Whether the set's elements are the graph's edges.
bool IsOn(const v1::StrategySet& set, const v1::Strategy& strategy,
          const v1::Graph& graph) {
  const v1::Graph* own = GraphOfEdges(set);
  return strategy.marginals_size() == graph.tails_size() &&
         (own == nullptr || (std::ranges::equal(own->tails(), graph.tails()) &&
                             std::ranges::equal(own->heads(), graph.heads())));
}

}  // namespace

std::string AnswerCsv(const v1::Game& game, const v1::Result& result) {
  std::string csv = "\xef\xbb\xbfplayer,element,label,probability\r\n";
  for (const int p : {0, 1}) {
    const auto& marginals =
        (p == 0 ? result.row() : result.column()).marginals();
    for (int e = 0; e < marginals.size(); ++e) {
      absl::StrAppend(
          &csv, kPlayers[p], ",", e, ",",
          CsvText(ElementLabel(p == 0 ? game.row() : game.column(), e)), ",",
          Number(marginals[e]), "\r\n");
    }
  }
  return csv;
}

std::string PlansCsv(const v1::SampleSessionResponse& plans) {
  std::string csv = "\xef\xbb\xbfplayer,plan,element,label,amount\r\n";
  for (const int p : {0, 1}) {
    int number = 0;
    for (const v1::PureStrategy& plan :
         (p == 0 ? plans.row() : plans.column()).strategies()) {
      ++number;
      for (int i = 0; i < std::min(plan.elements_size(), plan.labels_size());
           ++i) {
        absl::StrAppend(&csv, kPlayers[p], ",", number, ",", plan.elements(i),
                        ",", CsvText(plan.labels(i)), ",",
                        Number(i < plan.amounts_size() ? plan.amounts(i) : 1),
                        "\r\n");
      }
    }
  }
  return csv;
}

const v1::Graph* PlayedGraph(const v1::Game& game) {
  const v1::Graph* graph = GraphOfEdges(game.row());
  return graph != nullptr ? graph : GraphOfEdges(game.column());
}

std::string AnswerGraphMl(const v1::Game& game, const v1::Result& result) {
  const v1::Graph& graph = *PlayedGraph(game);
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  pugi::xml_node body = root.append_child("graph");
  body.append_attribute("edgedefault") =
      graph.directed() ? "directed" : "undirected";
  const auto add = [&](pugi::xml_node owner, const std::string& name,
                       const std::string& value) {
    const std::string id = owner.name() + ("_" + name);
    if (!root.find_child_by_attribute("key", "id", id.c_str())) {
      pugi::xml_node key = root.insert_child_before("key", body);
      key.append_attribute("id") = id.c_str();
      key.append_attribute("for") = owner.name();
      key.append_attribute("attr.name") = name.c_str();
      key.append_attribute("attr.type") = name == "label" ? "string" : "double";
    }
    pugi::xml_node data = owner.append_child("data");
    data.append_attribute("key") = id.c_str();
    data.text() = XmlText(value).c_str();
  };
  add(body, "lower_bound", Number(result.lower_bound()));
  add(body, "upper_bound", Number(result.upper_bound()));
  for (int v = 0; v < graph.num_vertices(); ++v) {
    pugi::xml_node node = body.append_child("node");
    node.append_attribute("id") = v;
    add(node, "label", VertexLabel(graph, v));
    if (v >= std::min(graph.x_size(), graph.y_size())) continue;
    add(node, "x", Number(graph.x(v)));
    add(node, "y", Number(graph.y(v)));
  }
  const bool row = IsOn(game.row(), result.row(), graph);
  const bool column = IsOn(game.column(), result.column(), graph);
  for (int e = 0; e < graph.tails_size(); ++e) {
    pugi::xml_node edge = body.append_child("edge");
    edge.append_attribute("source") = graph.tails(e);
    edge.append_attribute("target") = graph.heads(e);
    add(edge, "label",
        ElementLabel(
            GraphOfEdges(game.row()) != nullptr ? game.row() : game.column(),
            e));
    if (row) add(edge, "row_probability", Number(result.row().marginals(e)));
    if (column)
      add(edge, "column_probability", Number(result.column().marginals(e)));
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace saddle::formats
