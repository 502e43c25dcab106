#include "client/cli/answer_files.h"

#include <array>
#include <pugixml.hpp>
#include <sstream>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/geojson_text.h"
#include "client/cli/walk_files.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "common/views/walk_view.h"
#include "core/base/json_quote.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

constexpr std::array<const char*, 2> kPlayers{"row", "column"};

// XML has no way to write most control characters.
std::string XmlText(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') c = ' ';
  }
  return absl::StrReplaceAll(text,
                             {{"\xef\xbf\xbe", " "}, {"\xef\xbf\xbf", " "}});
}

// Each player's amounts on the network's edges or vertices, where it has any.
struct Amounts {
  Amounts(const v1::Game& game, const NetworkView& view,
          const v1::Result& result) {
    if (game.row().has_walks() && view.on_vertices(1)) {
      std::vector<double> cover =
          WalkView(game, 0).Cover({result.row().marginals().data(),
                                   size_t{1} * result.row().marginals_size()});
      cover.resize(
          std::min<size_t>(cover.size(), game.layout().column_vertices_size()));
      vertices.emplace_back("row_probability", view.Totals(1, cover));
    }
    for (const int p : {0, 1}) {
      const auto& marginals =
          (p == 0 ? result.row() : result.column()).marginals();
      if (view.on_edges(p) || view.on_vertices(p))
        (view.on_edges(p) ? edges : vertices)
            .emplace_back(absl::StrCat(kPlayers[p], "_probability"),
                          view.Totals(p, {marginals.data(),
                                          size_t{1} * marginals.size()}));
    }
  }

  std::vector<std::pair<std::string, std::vector<double>>> edges, vertices;
};

std::string AnswerCsv(const v1::Game& game, const v1::Result& result) {
  const bool rated =
      !result.column().ratings().empty() && !result.report().one_sided();
  std::string csv = absl::StrCat("\xef\xbb\xbfplayer,element,label,probability",
                                 rated ? ",rating" : "", "\r\n");
  for (int p = 0; p < (result.report().one_sided() ? 1 : 2); ++p) {
    const std::vector<double> marginals = PlayedMarginals(game, result, p);
    const auto& ratings = (p == 0 ? result.row() : result.column()).ratings();
    const ElementLabels labels(p == 0 ? game.row() : game.column());
    // A set of walks lists the attacks that it foils, and then the positions
    // that its guards take, without which the file could not be evaluated.
    const v1::Walks& walks = (p == 0 ? game.row() : game.column()).walks();
    const int positions =
        walks.guards() * walks.steps() * walks.graph().num_vertices();
    const auto size = static_cast<int>(marginals.size());
    for (int i = 0; i < size; ++i) {
      const int e = (positions + i) % size;
      if (e < positions && marginals[e] == 0) continue;
      absl::StrAppend(&csv, kPlayers[p], ",", e, ",", CsvText(labels[e]), ",",
                      Number(marginals[e]), rated ? "," : "",
                      e < ratings.size() ? Number(ratings[e]) : "", "\r\n");
    }
  }
  return csv;
}

// For two players of a game tree: each action's chance once play is at its set.
std::string BehaviourCsv(const v1::Game& game, const v1::Result& result) {
  std::string csv =
      "\xef\xbb\xbfplayer,element,information_set,action,probability,reach,"
      "remark\r\n";
  for (const int p : {0, 1}) {
    const TreeView tree((p == 0 ? game.row() : game.column()).sequence_form());
    const v1::Strategy& strategy = p == 0 ? result.row() : result.column();
    if (!tree.Fits(strategy.marginals())) continue;
    for (int set = 0; set < tree.num_sets(); ++set) {
      const v1::Choice choice = tree.ChoiceAt(set, strategy);
      const std::string name = CsvText(choice.name());
      const std::string end = absl::StrCat(",", Number(choice.reach()), ",",
                                           Remark(choice), "\r\n");
      for (int a = 0; a < tree.size(set); ++a)
        absl::StrAppend(&csv, kPlayers[p], ",", tree.first(set) + a, ",", name,
                        ",", CsvText(choice.actions(a)), ",",
                        Number(choice.chances(a)), end);
    }
  }
  return csv;
}

std::string AnswerGraphMl(const v1::Game& game, const v1::Result& result) {
  const NetworkView view(game);
  const v1::Graph& graph = *view.graph();
  const Amounts amounts(game, view, result);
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
    for (const auto& [name, values] : amounts.vertices)
      add(node, name, Number(values[v]));
    if (v >= std::min(graph.x_size(), graph.y_size())) continue;
    add(node, "x", Number(graph.x(v)));
    add(node, "y", Number(graph.y(v)));
  }
  for (int e = 0; e < graph.tails_size(); ++e) {
    pugi::xml_node edge = body.append_child("edge");
    edge.append_attribute("source") = graph.tails(e);
    edge.append_attribute("target") = graph.heads(e);
    add(edge, "label", view.EdgeLabel(e));
    for (const auto& [name, values] : amounts.edges)
      add(edge, name, Number(values[e]));
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

// A line for each edge, and a point for each vertex that is staffed.
std::string AnswerGeoJson(const v1::Game& game, const v1::Result& result) {
  const NetworkView view(game);
  const v1::Graph& graph = *view.graph();
  const Amounts amounts(game, view, result);
  FeatureList features(graph);
  const auto properties = [](const std::string& label, const auto& columns,
                             int i) {
    std::string text = "\"label\":" + JsonQuote(label);
    for (const auto& [name, values] : columns)
      absl::StrAppend(&text, ",\"", name, "\":", Number(values[i]));
    return text;
  };
  for (int e = 0; e < graph.tails_size(); ++e) {
    // The file's own properties go first, so that a reader keeps ours if both
    // have one.
    absl::string_view own = graph.edge_properties().empty()
                                ? ""
                                : absl::string_view(graph.edge_properties(e));
    own = own.size() > 2 ? own.substr(1, own.size() - 2) : "";
    features.Add(graph.tails(e), std::span(&e, 1),
                 absl::StrCat(own, own.empty() ? "" : ",",
                              properties(view.EdgeLabel(e), amounts.edges, e)));
  }
  for (int v = 0; v < graph.num_vertices(); ++v) {
    if (std::ranges::any_of(amounts.vertices, [v](const auto& column) {
          return column.second[v] > 0;
        }))
      features.Add(v, {},
                   properties(VertexLabel(graph, v), amounts.vertices, v));
  }
  return features.Text();
}

}  // namespace

std::string CsvText(const std::string& text) {
  const size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string::npos &&
                       absl::StrContains("=+-@\t\r\n", text[first]);
  return absl::StrCat(formula ? "\"'" : "\"",
                      absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

std::string Unguarded(absl::string_view name) {
  const bool guarded = name.size() > 1 && name[0] == '\'' &&
                       absl::StrContains("=+-@ \t\r\n", name[1]);
  return std::string(name.substr(guarded ? 1 : 0));
}

absl::Status CheckAnswerFormat(const std::string& name, const v1::Game* game) {
  const v1::Graph* graph =
      game != nullptr ? NetworkView(*game).graph() : nullptr;
  if (absl::EndsWithIgnoreCase(name, ".csv") ||
      (graph != nullptr && absl::EndsWithIgnoreCase(name, ".graphml")) ||
      (graph != nullptr && !graph->x().empty() &&
       absl::EndsWithIgnoreCase(name, ".geojson")))
    return absl::OkStatus();
  return Invalid("--output is ", name,
                 ". It must end in .csv, in .graphml for a game on a graph's "
                 "edges, or in .geojson if that graph has coordinates.");
}

std::string AnswerFile(const std::string& name, const v1::Game& game,
                       const v1::Result& result) {
  if (absl::EndsWithIgnoreCase(name, ".graphml"))
    return AnswerGraphMl(game, result);
  if (absl::EndsWithIgnoreCase(name, ".geojson"))
    return AnswerGeoJson(game, result);
  return IsGameTree(game) ? BehaviourCsv(game, result)
                          : AnswerCsv(game, result);
}

std::string PlansCsv(const v1::SampleSessionResponse& plans) {
  std::string csv = "\xef\xbb\xbfplayer,plan,element,label,amount\r\n";
  for (const int p : {0, 1}) {
    int number = 0;
    for (const v1::PureStrategy& plan :
         (p == 0 ? plans.row() : plans.column()).strategies()) {
      ++number;
      // A plan of walks has no labels, and so is listed by its numbers alone.
      const int listed =
          plan.walks().empty() ? plan.labels_size() : plan.elements_size();
      // A plan with no picks still counts among the plans.
      if (listed == 0)
        absl::StrAppend(&csv, kPlayers[p], ",", number, ",,,\r\n");
      for (int i = 0; i < listed; ++i) {
        absl::StrAppend(
            &csv, kPlayers[p], ",", number, ",", plan.elements(i), ",",
            i < plan.labels_size() ? CsvText(plan.labels(i)) : "", ",",
            Number(i < plan.amounts_size() ? plan.amounts(i) : 1), "\r\n");
      }
    }
  }
  return csv;
}

std::string RotaCsv(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans,
    const v1::Report& report) {
  if (!plans.empty() && !plans[0].walks().empty()) return WalksCsv(plans);
  int width = 0;
  for (const v1::PureStrategy& plan : plans)
    width = std::max(width, plan.labels_size());
  const bool routes = !plans.empty() && plans[0].has_route();
  std::string csv = absl::StrCat(
      "\xef\xbb\xbf", report.plan_word().empty() ? "day" : report.plan_word(),
      routes ? ",route" : "");
  for (int i = 1; !routes && i <= width; ++i)
    absl::StrAppend(&csv, ",pick ", i);
  int day = 0;
  for (const v1::PureStrategy& plan : plans) {
    absl::StrAppend(&csv, "\r\n", ++day,
                    routes ? "," + CsvText(plan.route()) : "");
    for (int i = 0; !routes && i < width; ++i) {
      const std::string amount =
          i < plan.amounts_size() ? " = " + Number(plan.amounts(i)) : "";
      absl::StrAppend(
          &csv, ",",
          i < plan.labels_size() ? CsvText(plan.labels(i) + amount) : "");
    }
  }
  return csv + "\r\n";
}

bool CanMapPlans(const v1::Game& game, int p) {
  const NetworkView view(game);
  if (view.graph() == nullptr || view.graph()->x().empty()) return false;
  if (p == 0 && game.row().has_walks())
    return game.layout().column_vertices_size() >= WalkView(game, 0).places();
  return view.on_edges(p) || view.on_vertices(p);
}

std::string RotaGeoJson(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& plans,
    const v1::Game& game, int p) {
  if (p == 0 && game.row().has_walks())
    return WalksGeoJson(plans, game.layout());
  const NetworkView view(game);
  FeatureList features(*view.graph());
  int number = 0;
  for (const v1::PureStrategy& plan : plans) {
    const std::string day =
        absl::StrCat(R"("player":")", kPlayers[p], R"(","day":)", ++number);
    // A day with no picks still counts among the days.
    if (plan.labels().empty()) features.AddUnplaced(day);
    for (int i = 0; i < plan.labels_size(); ++i) {
      const std::string properties =
          absl::StrCat(day, R"(,"element":)", plan.elements(i), R"(,"label":)",
                       JsonQuote(plan.labels(i)), R"(,"amount":)",
                       Number(i < plan.amounts_size() ? plan.amounts(i) : 1));
      const int place = view.PlaceOf(p, plan.elements(i));
      if (place < 0) {
        features.AddUnplaced(properties);
      } else if (view.on_edges(p)) {
        features.Add(view.graph()->tails(place), std::span(&place, 1),
                     properties);
      } else {
        features.Add(place, {}, properties);
      }
    }
  }
  return features.Text();
}

}  // namespace saddle::cli
