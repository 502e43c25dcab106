#include "common/answers/geojson_text.h"

#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "core/base/json_quote.h"

namespace saddle::answers {

std::string Number(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value + 0.0).ptr};
}

std::vector<formats::Point> CourseAlong(const v1::Graph& graph, int vertex,
                                        std::span<const int> edges,
                                        Meter& meter) {
  std::vector<formats::Point> points{{graph.x(vertex), graph.y(vertex)}};
  for (const int e : edges) {
    const bool forward = graph.tails(e) == vertex;
    const int bends = graph.shapes().empty() ? 0 : graph.shapes(e).x_size();
    meter.Add((bends + 1) * sizeof(formats::Point));
    for (int k = 0; k < bends; ++k) {
      const int bend = forward ? k : bends - 1 - k;
      points.emplace_back(graph.shapes(e).x(bend), graph.shapes(e).y(bend));
    }
    vertex = forward ? graph.heads(e) : graph.tails(e);
    points.emplace_back(graph.x(vertex), graph.y(vertex));
  }
  return points;
}

formats::Point MiddleOf(const v1::Graph& graph, int edge, Meter& meter) {
  const std::vector<formats::Point> points =
      CourseAlong(graph, graph.tails(edge), std::span(&edge, 1), meter);
  const auto length = [&](size_t k) {
    return formats::DistanceBetween(points[k], points[k + 1], graph.crs());
  };
  double left = 0;
  for (size_t k = 0; k + 1 < points.size(); ++k) left += length(k) / 2;
  size_t k = 0;
  while (k + 2 < points.size() && left > length(k)) left -= length(k++);
  const double share = length(k) > 0 ? left / length(k) : 0;
  return {std::lerp(points[k].first, points[k + 1].first, share),
          std::lerp(points[k].second, points[k + 1].second, share)};
}

std::string PointHeader(const v1::Graph& graph, const std::string& suffix) {
  const bool degrees = graph.crs() == formats::kDegrees;
  return absl::StrCat(degrees ? ",longitude" : ",x", suffix,
                      degrees ? ",latitude" : ",y", suffix);
}

std::string PointCells(formats::Point point) {
  // OpenStreetMap keeps seven decimals of a degree, which is about 1 cm.
  const auto rounded = [](double at) { return std::round(at * 1e7) / 1e7; };
  return absl::StrFormat(",%.12g,%.12g", rounded(point.first),
                         rounded(point.second));
}

void FeatureList::Add(int vertex, std::span<const int> edges,
                      const std::string& properties) {
  meter_.Add(properties.size());
  std::vector<std::string> points;
  for (const auto& [x, y] : CourseAlong(graph_, vertex, edges, meter_)) {
    points.push_back(absl::StrCat("[", Number(x), ",", Number(y), "]"));
    meter_.Add(points.back().size());
  }
  features_.push_back(absl::StrCat(R"({"type":"Feature","geometry":{"type":)",
                                   edges.empty()
                                       ? R"("Point","coordinates":)" + points[0]
                                       : R"("LineString","coordinates":[)" +
                                             absl::StrJoin(points, ",") + "]",
                                   R"(},"properties":{)", properties, "}}"));
}

void FeatureList::AddUnplaced(const std::string& properties) {
  meter_.Add(properties.size());
  features_.push_back(absl::StrCat(
      R"({"type":"Feature","geometry":null,"properties":{)", properties, "}}"));
}

std::string FeatureList::Text() const {
  const std::string crs =
      graph_.crs().empty() || graph_.crs() == "EPSG:4326"
          ? ""
          : R"("crs":{"type":"name","properties":{"name":)" +
                JsonQuote(graph_.crs()) + "}},";
  return absl::StrCat(R"({"type":"FeatureCollection",)", crs, R"("features":[)",
                      "\n", absl::StrJoin(features_, ",\n"), "\n]}\n");
}

}  // namespace saddle::answers
