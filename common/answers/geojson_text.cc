#include "common/answers/geojson_text.h"

#include <array>
#include <charconv>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/base/json_quote.h"

namespace saddle::answers {

std::string Number(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value + 0.0).ptr};
}

void FeatureList::Add(int vertex, std::span<const int> edges,
                      const std::string& properties) {
  meter_.Add(properties.size());
  std::vector<std::string> points;
  const auto add = [&](double x, double y) {
    points.push_back(absl::StrCat("[", Number(x), ",", Number(y), "]"));
    meter_.Add(points.back().size());
  };
  add(graph_.x(vertex), graph_.y(vertex));
  for (const int e : edges) {
    const bool forward = graph_.tails(e) == vertex;
    const int bends = graph_.shapes().empty() ? 0 : graph_.shapes(e).x_size();
    for (int k = 0; k < bends; ++k) {
      const int bend = forward ? k : bends - 1 - k;
      add(graph_.shapes(e).x(bend), graph_.shapes(e).y(bend));
    }
    vertex = forward ? graph_.heads(e) : graph_.tails(e);
    add(graph_.x(vertex), graph_.y(vertex));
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
