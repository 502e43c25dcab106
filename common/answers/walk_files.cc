#include "common/answers/walk_files.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <pugixml.hpp>
#include <sstream>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/answers/answer_files.h"
#include "common/answers/geojson_text.h"
#include "common/api/message.h"
#include "common/formats/graphs/json_tree.h"
#include "common/models/columns.h"
#include "common/views/labels.h"
#include "common/views/walk_view.h"
#include "core/base/checks.h"
#include "core/base/json_quote.h"

namespace saddle::answers {
namespace {

// Returns a time to nine decimals, which hides the rounding error of
// multiplying a step by its length.
std::string Time(double time) {
  return absl::StrCat(Number(std::round(time * 1e9) / 1e9));
}

// Checks that a walk which a caller gave back lies on the graph.
absl::Status CheckStops(const v1::Walk& walk, const v1::Graph& graph) {
  if (walk.stops().empty())
    return Invalid("a walk has no stops. Give the plans as they were drawn.");
  for (const v1::Stop& stop : walk.stops()) {
    RETURN_IF_ERROR(CheckIndex("walks.stops.vertex", stop.vertex(),
                               graph.num_vertices(), "vertices"));
    for (const int road : stop.roads())
      RETURN_IF_ERROR(
          CheckIndex("walks.stops.roads", road, graph.tails_size(), "edges"));
  }
  return absl::OkStatus();
}

// Gathers a rota's stops into a plan for each day.
class RotaReader {
 public:
  RotaReader(const v1::Game& game, int p, Meter& meter)
      : view_({SetOf(game, p), game, p}),
        steps_(view_.steps()),
        meter_(meter) {}

  absl::Status Add(const std::string& day, const std::string& guard,
                   const std::string& place, double arrive, double leave) {
    v1::Walk& walk = days_[day][guard];
    if (walk.vertices().empty()) meter_.Add(kBytesPerStep * steps_);
    while (walk.vertices_size() < steps_) walk.add_vertices();
    const double first = arrive / view_.step_length();
    const double last = leave / view_.step_length();
    const auto whole = [](double steps) {
      return std::abs(steps - std::round(steps)) < 1e-6;
    };
    if (!(whole(first) && whole(last) && first > -0.5 && first <= last &&
          last < steps_ - 0.5))
      return Invalid("the stop from ", arrive, " to ", leave,
                     " does not fit the steps. Give multiples of ",
                     view_.step_length(), ", from 0 to ",
                     (steps_ - 1) * view_.step_length(), ".");
    for (int step = static_cast<int>(std::lround(first));
         step <= std::lround(last); ++step) {
      if (!walk.vertices(step).empty())
        return Invalid("guard ", guard, " is at two stops at once on day ", day,
                       ". Correct the times.");
      meter_.Add(place.size());
      walk.set_vertices(step, place);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<v1::Strategy> Finish() const {
    if (days_.empty())
      return Invalid("the rota has no stops. Start from the file that ",
                     Flag("plans"), " writes.");
    v1::Strategy strategy;
    for (const auto& [day, walks] : days_) {
      v1::PureStrategy& plan = *strategy.add_mixture();
      plan.set_probability(1 / static_cast<double>(days_.size()));
      for (const auto& [guard, walk] : walks) *plan.add_walks() = walk;
      if (const absl::Status added = view_.AddElements(plan); !added.ok())
        return Invalid("day ", day, ": ", MessageOf(added));
    }
    return strategy;
  }

 private:
  // A walk holds a string for each step.
  static constexpr size_t kBytesPerStep = sizeof(std::string);

  WalkView view_;
  int steps_;
  Meter& meter_;
  std::map<std::string, std::map<std::string, v1::Walk>> days_;
};

}  // namespace

absl::Status CheckWalks(const Plans& days, const v1::Graph& graph) {
  for (const v1::PureStrategy& day : days) {
    for (const v1::Walk& walk : day.walks())
      RETURN_IF_ERROR(CheckStops(walk, graph));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> WalksGpx(const Plans& days, const v1::Graph& graph,
                                     const std::string& unit, Meter& meter) {
  RETURN_IF_ERROR(CheckWalks(days, graph));
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("gpx");
  root.append_attribute("xmlns") = "http://www.topografix.com/GPX/1/1";
  root.append_attribute("version") = "1.1";
  root.append_attribute("creator") = "Saddle";
  const auto set_point = [&](pugi::xml_node node, formats::Point point) {
    meter.Add(kBytesPerXmlNode);
    node.append_attribute("lat") =
        absl::StrFormat("%.7f", point.second).c_str();
    node.append_attribute("lon") = absl::StrFormat("%.7f", point.first).c_str();
  };
  const auto add_text = [&](pugi::xml_node node, const char* tag,
                            const std::string& text) {
    meter.Add(kBytesPerXmlNode + text.size());
    node.append_child(tag).text() = XmlText(text).c_str();
  };
  // GPX puts all waypoints before the first track.
  pugi::xml_node first_track;
  for (int day = 0; day < days.size(); ++day) {
    for (int guard = 0; guard < days[day].walks_size(); ++guard) {
      const v1::Walk& walk = days[day].walks(guard);
      const std::string who =
          absl::StrCat("Day ", day + 1, ", guard ", guard + 1);
      pugi::xml_node track = root.append_child("trk");
      if (first_track.empty()) first_track = track;
      add_text(track, "name", who);
      std::vector<int> roads;
      for (const v1::Stop& stop : walk.stops()) {
        roads.insert(roads.end(), stop.roads().begin(), stop.roads().end());
        const pugi::xml_node point =
            root.insert_child_before("wpt", first_track);
        set_point(point, {graph.x(stop.vertex()), graph.y(stop.vertex())});
        add_text(point, "name", walk.vertices(stop.first_step()));
        add_text(
            point, "desc",
            absl::StrCat(who, ": arrive at ", Time(stop.arrive()),
                         " and leave at ", Time(stop.leave()),
                         unit.empty() ? "" : " ", unit, " from the start"));
      }
      pugi::xml_node segment = track.append_child("trkseg");
      for (const formats::Point& point :
           CourseAlong(graph, walk.stops(0).vertex(), roads, meter))
        set_point(segment.append_child("trkpt"), point);
    }
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

std::string WalksCsv(const Plans& days, const v1::Graph* map,
                     const std::string& unit, Meter& meter) {
  std::string csv = absl::StrCat("\xef\xbb\xbf", "day,guard,place,arrive,leave",
                                 map != nullptr ? PointHeader(*map, "") : "",
                                 unit.empty() ? "" : ",unit", "\r\n");
  for (int day = 0; day < days.size(); ++day) {
    for (int guard = 0; guard < days[day].walks_size(); ++guard) {
      const v1::Walk& walk = days[day].walks(guard);
      for (const v1::Stop& stop : walk.stops()) {
        meter.Add(walk.vertices(stop.first_step()).size());
        absl::StrAppend(&csv, day + 1, ",", guard + 1, ",",
                        CsvText(walk.vertices(stop.first_step())), ",",
                        Time(stop.arrive()), ",", Time(stop.leave()));
        if (map != nullptr)
          csv += PointCells({map->x(stop.vertex()), map->y(stop.vertex())});
        absl::StrAppend(&csv, unit.empty() ? "" : ",", unit, "\r\n");
      }
    }
  }
  return csv;
}

absl::StatusOr<std::string> WalksGeoJson(const Plans& days,
                                         const v1::Layout& layout,
                                         Meter& meter) {
  FeatureList features(layout.graph(), meter);
  for (int day = 0; day < days.size(); ++day) {
    for (int guard = 0; guard < days[day].walks_size(); ++guard) {
      const v1::Walk& walk = days[day].walks(guard);
      RETURN_IF_ERROR(CheckStops(walk, layout.graph()));
      std::vector<int> roads;
      std::array<std::vector<std::string>, 3> lists;
      for (const v1::Stop& stop : walk.stops()) {
        roads.insert(roads.end(), stop.roads().begin(), stop.roads().end());
        lists[0].push_back(JsonQuote(walk.vertices(stop.first_step())));
        meter.Add(lists[0].back().size());
        lists[1].push_back(Time(stop.arrive()));
        lists[2].push_back(Time(stop.leave()));
      }
      features.Add(
          walk.stops(0).vertex(), roads,
          absl::StrCat(R"("day":)", day + 1, R"(,"guard":)", guard + 1,
                       R"(,"places":[)", absl::StrJoin(lists[0], ","),
                       R"(],"arrive":[)", absl::StrJoin(lists[1], ","),
                       R"(],"leave":[)", absl::StrJoin(lists[2], ","), "]"));
    }
  }
  return features.Text();
}

absl::StatusOr<v1::Strategy> ReadWalks(const formats::Table& table,
                                       const v1::Game& game, int p,
                                       Meter& meter) {
  const std::string needs = "a rota of walks needs";
  ASSIGN_OR_RETURN(const size_t day, models::FindColumn(table, needs, "day"));
  ASSIGN_OR_RETURN(const size_t guard,
                   models::FindColumn(table, needs, "guard"));
  ASSIGN_OR_RETURN(const size_t place,
                   models::FindColumn(table, needs, "place"));
  ASSIGN_OR_RETURN(const auto arrive, ColumnNumbers(table, {}, needs, "arrive",
                                                    models::Blanks::kRefused));
  ASSIGN_OR_RETURN(const auto leave, ColumnNumbers(table, {}, needs, "leave",
                                                   models::Blanks::kRefused));
  RotaReader reader(game, p, meter);
  for (size_t i = 0; i < arrive.size(); ++i) {
    const formats::Table::Row& row = table.rows[i + 1];
    const absl::Status added =
        reader.Add(std::string(row[day].text), std::string(row[guard].text),
                   Unguarded(row[place].text), arrive[i], leave[i]);
    if (!added.ok()) return formats::AtLine(row.line, MessageOf(added));
  }
  return reader.Finish();
}

absl::StatusOr<v1::Strategy> ReadWalksGeoJson(const std::string& text,
                                              const v1::Game& game,
                                              Meter& meter) {
  using formats::Json, formats::Member, formats::TextOf;
  ASSIGN_OR_RETURN(const Json root, formats::ParseJson(text));
  RotaReader reader(game, 0, meter);
  for (const Json& feature : Member(root, "features")) {
    const Json& properties = Member(feature, "properties");
    const Json& places = Member(properties, "places");
    const Json& arrive = Member(properties, "arrive");
    const Json& leave = Member(properties, "leave");
    const auto are_times = [&](const Json& list) {
      return list.is_array() && list.size() == places.size() &&
             std::ranges::all_of(list, &Json::is_number);
    };
    if (!places.is_array() || !are_times(arrive) || !are_times(leave))
      return Invalid(
          "a feature lacks the lists places, arrive and leave, of one length. "
          "Start from the file that ",
          Flag("plans"), " writes.");
    for (size_t k = 0; k < places.size(); ++k)
      RETURN_IF_ERROR(reader.Add(TextOf(Member(properties, "day")),
                                 TextOf(Member(properties, "guard")),
                                 TextOf(places[k]), arrive[k].get<double>(),
                                 leave[k].get<double>()));
  }
  return reader.Finish();
}

}  // namespace saddle::answers
