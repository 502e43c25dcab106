#include "common/answers/answer_files.h"

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/answers/checks.h"
#include "common/answers/geojson_text.h"
#include "common/answers/walk_files.h"
#include "common/answers/wording.h"
#include "common/views/labels.h"
#include "common/views/network_view.h"
#include "common/views/tree_view.h"
#include "core/base/json_quote.h"
#include "core/base/status.h"

namespace saddle::answers {
namespace {

// The columns that a file of the network has for its edges and its vertices.
// Each column is one player's amounts.
struct Amounts {
  Amounts(const v1::Game& game, const v1::Result& result) {
    for (const int p : {0, 1}) {
      for (PlaceTotals& placed :
           ViewOf(game, p)->OnNetwork(MarginalsOf(StrategyOf(result, p))))
        (placed.on_vertices ? vertices : edges)
            .emplace_back(absl::StrCat(PlayerKey(p), "_probability"),
                          std::move(placed.totals));
    }
  }

  std::vector<std::pair<std::string, std::vector<double>>> edges, vertices;
};

// Labels the network's edges. Without a layout they are some player's elements,
// and have that set's labels.
class NetworkLabels {
 public:
  explicit NetworkLabels(const v1::Game& game)
      : game_(game),
        elements_(GraphOfEdges(game.row()) != nullptr ? game.row()
                                                      : game.column()) {}
  std::string operator[](int edge) const {
    return game_.has_layout() ? EdgeLabel(game_.layout().graph(), edge)
                              : elements_[edge];
  }

 private:
  const v1::Game& game_;
  ElementLabels elements_;
};

std::string AnswerCsv(const v1::Game& game, const v1::Result& result,
                      Meter& meter) {
  const bool rated =
      !result.column().ratings().empty() && !result.report().one_sided();
  std::string csv = absl::StrCat("\xef\xbb\xbfplayer,element,label,probability",
                                 rated ? ",rating" : "", "\r\n");
  for (int p = 0; p < (result.report().one_sided() ? 1 : 2); ++p) {
    const std::vector<double> marginals = PlayedMarginals(game, result, p);
    const auto& ratings = StrategyOf(result, p).ratings();
    const auto view = ViewOf(game, p);
    // The elements that only keep the books come last, and only if they are in
    // use. Without them the file could not be evaluated.
    const int first_shown = view->FirstShown();
    const auto size = static_cast<int>(marginals.size());
    for (int i = 0; i < size; ++i) {
      const int e = (first_shown + i) % size;
      if (e < first_shown && marginals[e] == 0) continue;
      const std::string label = view->Label(e);
      meter.Add(label.size());
      absl::StrAppend(&csv, PlayerKey(p), ",", e, ",", CsvText(label), ",",
                      Number(marginals[e]), rated ? "," : "",
                      e < ratings.size() ? Number(ratings[e]) : "", "\r\n");
    }
  }
  return csv;
}

// Lists each action of a game tree, with its chance once play is at its set.
std::string BehaviourCsv(const v1::Game& game, const v1::Result& result,
                         Meter& meter) {
  std::string csv =
      "\xef\xbb\xbfplayer,element,information_set,action,probability,reach,"
      "remark\r\n";
  for (const int p : {0, 1}) {
    const TreeView tree(SetOf(game, p).sequence_form());
    const v1::Strategy& strategy = StrategyOf(result, p);
    if (!tree.Fits(strategy.marginals())) continue;
    for (int set = 0; set < tree.num_sets(); ++set) {
      const v1::Choice choice = tree.ChoiceAt(set, strategy);
      const std::string name = CsvText(choice.name());
      const std::string end = absl::StrCat(",", Number(choice.reach()), ",",
                                           Remark(choice), "\r\n");
      meter.Add(name.size() * tree.size(set) + choice.ByteSizeLong());
      for (int a = 0; a < tree.size(set); ++a)
        absl::StrAppend(&csv, PlayerKey(p), ",", tree.first(set) + a, ",", name,
                        ",", CsvText(choice.actions(a)), ",",
                        Number(choice.chances(a)), end);
    }
  }
  return csv;
}

std::string AnswerGraphMl(const v1::Game& game, const v1::Result& result,
                          Meter& meter) {
  const v1::Graph& graph = *NetworkView(game).graph();
  const NetworkLabels labels(game);
  const Amounts amounts(game, result);
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  pugi::xml_node body = root.append_child("graph");
  body.append_attribute("edgedefault") =
      graph.directed() ? "directed" : "undirected";
  const auto add = [&](pugi::xml_node owner, const std::string& name,
                       const std::string& value) {
    meter.Add(kBytesPerXmlNode + value.size());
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
    add(edge, "label", labels[e]);
    for (const auto& [name, values] : amounts.edges)
      add(edge, name, Number(values[e]));
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

// Writes a line for each edge, and a point for each vertex that is in use.
std::string AnswerGeoJson(const v1::Game& game, const v1::Result& result,
                          Meter& meter) {
  const v1::Graph& graph = *NetworkView(game).graph();
  const NetworkLabels labels(game);
  const Amounts amounts(game, result);
  FeatureList features(graph, meter);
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
                              properties(labels[e], amounts.edges, e)));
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

// Writes a feature for each element of each plan, or for each walk.
absl::StatusOr<std::string> RotaGeoJson(const Plans& plans,
                                        const v1::Game& game, int p,
                                        Meter& meter) {
  if (p == 0 && game.row().has_walks())
    return WalksGeoJson(plans, game.layout(), meter);
  const NetworkView view(game);
  FeatureList features(*view.graph(), meter);
  int number = 0;
  for (const v1::PureStrategy& plan : plans) {
    const std::string day =
        absl::StrCat(R"("player":")", PlayerKey(p), R"(","day":)", ++number);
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

// Returns "minutes" if the report says that its times are, and otherwise "".
std::string TimeUnitOf(const v1::Report& report) {
  return absl::StrContains(report.meaning(), "in minutes") ? "minutes" : "";
}

// Returns the cells for the coordinates of a plan's pick i: those of its
// junction, or of the middle of its road. They are blank if it has no place.
std::string PickCells(const RotaMap& map, const v1::PureStrategy& plan, int i,
                      Meter& meter) {
  const int place = i < plan.labels_size()
                        ? map.network.PlaceOf(map.p, plan.elements(i))
                        : -1;
  if (place < 0) return ",,";
  const v1::Graph& graph = *map.network.graph();
  return PointCells(map.network.on_edges(map.p)
                        ? MiddleOf(graph, place, meter)
                        : formats::Point(graph.x(place), graph.y(place)));
}

// Returns the one of `formats` that is the extension of `name`.
absl::StatusOr<std::string> FormatOf(const std::string& name,
                                     const std::vector<std::string>& formats) {
  for (const std::string& format : formats) {
    if (absl::EndsWithIgnoreCase(name, "." + format)) return format;
  }
  return Invalid("name is ", JsonQuote(name),
                 ". For this file it must end in .",
                 absl::StrJoin(formats, " or ."), ".");
}

absl::StatusOr<std::string> ExportedText(const v1::ExportAnswerRequest& request,
                                         Meter& meter) {
  const v1::Game& game = request.answer().game();
  const v1::Result& result = request.answer().result();
  const Plans& row = request.row().strategies();
  const Plans& column = request.column().strategies();
  if (request.contents() == v1::EXPORT_PLAN_LIST) {
    RETURN_IF_ERROR(FormatOf(request.name(), {"csv"}).status());
    return PlanListCsv(row, column, meter);
  }
  if (request.contents() == v1::EXPORT_ROTA) {
    const int p = PlannerOf(result.report(), request.player());
    const Plans& plans = p == 0 ? row : column;
    ASSIGN_OR_RETURN(const std::string format,
                     FormatOf(request.name(), RotaFormats(game, p)));
    if (format == "geojson") return RotaGeoJson(plans, game, p, meter);
    const NetworkView network(game);
    if (format == "gpx")
      return WalksGpx(plans, *network.graph(), TimeUnitOf(result.report()),
                      meter);
    // Coordinates in no known system would not help anyone find a place.
    if (RotaFormats(game, p).size() == 1 || network.graph()->crs().empty())
      return RotaCsv(plans, result.report(), meter);
    RETURN_IF_ERROR(CheckWalks(plans, *network.graph()));
    const RotaMap map{network, p, SetOf(game, p).has_path()};
    return RotaCsv(plans, result.report(), meter, &map);
  }
  ASSIGN_OR_RETURN(const std::string format,
                   FormatOf(request.name(), AnswerFormats(game)));
  if (format == "graphml") return AnswerGraphMl(game, result, meter);
  if (format == "geojson") return AnswerGeoJson(game, result, meter);
  return IsGameTree(game) ? BehaviourCsv(game, result, meter)
                          : AnswerCsv(game, result, meter);
}

}  // namespace

std::string XmlText(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') c = ' ';
  }
  return absl::StrReplaceAll(text,
                             {{"\xef\xbf\xbe", " "}, {"\xef\xbf\xbf", " "}});
}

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

std::vector<std::string> AnswerFormats(const v1::Game& game) {
  const v1::Graph* graph = NetworkView(game).graph();
  if (graph == nullptr) return {"csv"};
  if (graph->x().empty()) return {"csv", "graphml"};
  return {"csv", "graphml", "geojson"};
}

std::vector<std::string> RotaFormats(const v1::Game& game, int p) {
  if (AnswerFormats(game).back() != "geojson" ||
      !ViewOf(game, p)->PlansHavePlaces())
    return {"csv"};
  if (p == 0 && game.row().has_walks() &&
      game.layout().graph().crs() == formats::kDegrees)
    return {"csv", "geojson", "gpx"};
  return {"csv", "geojson"};
}

absl::StatusOr<v1::ExportAnswerResponse> Export(
    const v1::ExportAnswerRequest& request, Meter& meter) {
  if (!v1::Export_IsValid(request.contents()))
    return Invalid("contents is ", request.contents(),
                   ". Use EXPORT_ROTA or EXPORT_PLAN_LIST, or leave it out.");
  RETURN_IF_ERROR(CheckPlayer(request.player()));
  for (const int p : {0, 1}) {
    const int count = ElementCount(request.answer().game(), p);
    for (const v1::PureStrategy& plan :
         (p == 0 ? request.row() : request.column()).strategies())
      RETURN_IF_ERROR(InField(PlayerKey(p), CheckPlan(plan, count)));
  }
  v1::ExportAnswerResponse response;
  response.mutable_file()->set_name(request.name());
  ASSIGN_OR_RETURN(*response.mutable_file()->mutable_contents(),
                   ExportedText(request, meter));
  return response;
}

std::string PlanListCsv(const Plans& row, const Plans& column, Meter& meter) {
  std::string csv = "\xef\xbb\xbfplayer,plan,element,label,amount\r\n";
  for (const int p : {0, 1}) {
    int number = 0;
    for (const v1::PureStrategy& plan : p == 0 ? row : column) {
      ++number;
      meter.Add(plan.SpaceUsedLong());
      // A plan of walks has no labels, and so is listed by its numbers alone.
      const int listed =
          plan.walks().empty() ? plan.labels_size() : plan.elements_size();
      // A plan with no picks still counts among the plans.
      if (listed == 0)
        absl::StrAppend(&csv, PlayerKey(p), ",", number, ",,,\r\n");
      for (int i = 0; i < listed; ++i) {
        absl::StrAppend(
            &csv, PlayerKey(p), ",", number, ",", plan.elements(i), ",",
            i < plan.labels_size() ? CsvText(plan.labels(i)) : "", ",",
            Number(i < plan.amounts_size() ? plan.amounts(i) : 1), "\r\n");
      }
    }
  }
  return csv;
}

std::string RotaCsv(const Plans& plans, const v1::Report& report, Meter& meter,
                    const RotaMap* map) {
  const v1::Graph* graph = map != nullptr ? map->network.graph() : nullptr;
  if (!plans.empty() && !plans[0].walks().empty())
    return WalksCsv(plans, graph, TimeUnitOf(report), meter);
  int width = 0;
  for (const v1::PureStrategy& plan : plans)
    width = std::max(width, plan.labels_size());
  const bool routes = !plans.empty() && plans[0].has_route();
  std::string csv =
      absl::StrCat("\xef\xbb\xbf", PlanWord(report), routes ? ",route" : "");
  for (int i = 1; !routes && i <= width; ++i)
    absl::StrAppend(&csv, ",pick ", i);
  // A path's picks are read back as a whole line, so they get no coordinates.
  const bool placed = map != nullptr && !routes && !map->are_paths;
  for (int i = 1; placed && i <= width; ++i)
    csv += PointHeader(*graph, absl::StrCat(" ", i));
  int day = 0;
  for (const v1::PureStrategy& plan : plans) {
    meter.Add(width + plan.ByteSizeLong());
    absl::StrAppend(&csv, "\r\n", ++day,
                    routes ? "," + CsvText(plan.route()) : "");
    for (int i = 0; !routes && i < width; ++i) {
      const std::string amount =
          i < plan.amounts_size() ? " = " + Number(plan.amounts(i)) : "";
      absl::StrAppend(
          &csv, ",",
          i < plan.labels_size() ? CsvText(plan.labels(i) + amount) : "");
    }
    for (int i = 0; placed && i < width; ++i)
      csv += PickCells(*map, plan, i, meter);
  }
  return csv + "\r\n";
}

}  // namespace saddle::answers
