#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include "absl/strings/str_replace.h"
#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

// Each feature is its coordinates and the members of its properties, as JSON.
using MapFeatures = std::vector<std::pair<std::string, std::string>>;

std::string FeatureCollection(const MapFeatures& features,
                              const std::string& crs = "") {
  std::vector<std::string> written;
  for (const auto& [points, properties] : features) {
    const size_t depth = points.find_first_not_of('[');
    written.push_back(absl::StrCat(R"({"type":"Feature","properties":{)",
                                   properties, R"(},"geometry":{"type":")",
                                   depth == 1   ? "Point"
                                   : depth == 2 ? "LineString"
                                                : "MultiLineString",
                                   R"(","coordinates":)", points, "}}"));
  }
  return absl::StrCat(
      R"({"type":"FeatureCollection",)",
      crs.empty()
          ? ""
          : R"("crs":{"type":"name","properties":{"name":")" + crs + "\"}},",
      R"("features":[)", absl::StrJoin(written, ","), "]}");
}

v1::InspectModelResponse InspectMap(const MapFeatures& features,
                                    const std::string& crs = "") {
  return Inspection(FileModel("r.geojson", FeatureCollection(features, crs)));
}

// Returns each road's attribute of this name.
std::vector<double> RoadNumbers(const v1::InspectModelResponse& found,
                                const std::string& name) {
  std::vector<double> numbers;
  for (const v1::Column& column : found.preview().columns()) {
    if (column.name() != name) continue;
    for (const std::string& text : column.texts())
      numbers.push_back(std::stod(text));
  }
  return numbers;
}

TEST(GeoJson, DirectedMakesEveryLineOneArc) {
  const std::string map = FeatureCollection(
      {{"[[10,50],[10.004,50.001],[10.01,50]]", R"("oneway":"no")"},
       {"[[10.01,50],[10.004,50.001],[10,50]]", ""}});
  EXPECT_TRUE(Mentions(std::vector{Inspection(FileModel("r.geojson", map, "",
                                                        {{"directed", "true"}}))
                                       .understood()},
                       "2 junctions, 2 one-way roads"));
}

TEST(GeoJson, WithHighwayTagsARailwayIsNoRoad) {
  const auto found =
      InspectMap({{"[[10,50],[10.01,50]]", R"("highway":"residential")"},
                  {"[[10,50],[10,50.01]]", R"("railway":"rail")"}});
  EXPECT_EQ(found.graph().num_vertices(), 2);
  EXPECT_TRUE(Mentions(found.skipped(), "no road"));
}

TEST(GeoJson, PiecesShareWhatAddsUp) {
  const auto split = InspectMap(
      {{"[[10,50],[10.0025,50],[10.01,50]]", R"("minutes":8,"speed_kph":30)"},
       {"[[10.0025,50],[10.0025,49.99]]", R"("minutes":1,"speed_kph":20)"}});
  EXPECT_EQ(RoadNumbers(split, "minutes"), (std::vector<double>{2, 6, 1}));
  EXPECT_EQ(RoadNumbers(split, "speed_kph"), (std::vector<double>{30, 30, 20}));
  const auto parts = InspectMap(
      {{"[[[10,50],[10.01,50]],[[10.01,50],[10.04,50]]]", R"("minutes":8)"}});
  EXPECT_EQ(RoadNumbers(parts, "minutes"), (std::vector<double>{2, 6}));
}

TEST(GeoJson, ABridgePassesOverAndARampJoins) {
  const std::string ground = "[[10,50],[10.005,50],[10.01,50]]";
  const std::string over = "[[10.005,49.99],[10.005,50],[10.005,50.01]]";
  const auto at = [](const std::string& line, const std::string& height) {
    return absl::StrReplaceAll(
        line, {{"],", "," + height + "],"}, {"]]", "," + height + "]]"}});
  };
  struct Crossing {
    MapFeatures lines;
    int junctions;
    bool is_noted;
  };
  const std::vector<Crossing> cases{
      {{{ground, ""}, {over, ""}}, 5, false},
      {{{ground, R"("bridge":"no")"}, {over, R"("bridge":"yes")"}}, 4, true},
      {{{ground, R"("layer":-1)"}, {over, ""}}, 4, true},
      {{{ground, ""}, {"[[10.005,49.99],[10.005,50]]", R"("bridge":"yes")"}},
       4,
       false},
      {{{at(ground, "400"), ""}, {at(over, "409"), ""}}, 4, true},
      {{{at(ground, "400"), ""}, {at(over, "400.3"), ""}}, 5, false}};
  for (const auto& [lines, junctions, is_noted] : cases) {
    SCOPED_TRACE(FeatureCollection(lines));
    const auto found = InspectMap(lines);
    EXPECT_EQ(found.graph().num_vertices(), junctions);
    EXPECT_EQ(static_cast<bool>(Mentions(found.notes(), "height")), is_noted);
  }
}

TEST(GeoJson, LengthsFollowTheCoordinateSystem) {
  const auto length = [](const std::string& line, const std::string& crs) {
    return RoadNumbers(InspectMap({{line, ""}}, crs), "length").at(0);
  };
  EXPECT_EQ(length("[[0,0],[30,40]]", "urn:ogc:def:crs:EPSG::27700"), 50);
  EXPECT_EQ(length("[[500000,2500000],[500000,2500200]]", "EPSG:4547"), 200);
  EXPECT_NEAR(length("[[5,60],[5.01,60]]", "EPSG:4258"), 556, 0.5);
  // At 60 degrees north, Web Mercator doubles distances.
  const std::string north =
      std::to_string(6378137 * std::asinh(std::numbers::sqrt3));
  const std::string line = "[[0," + north + "],[1000," + north + "]]";
  EXPECT_NEAR(length(line, "EPSG:3857"), 500, 5e-8);
  EXPECT_TRUE(Mentions(InspectMap({{line, ""}}).notes(), "Mercator"));
}

TEST(GeoJson, PointsAreTargetsAndSitesOnAMap) {
  const std::string sites =
      FeatureCollection({{"[10.0001,50]", R"("name":"Bank","worth":9)"},
                         {"[10.01,50.0002]", R"("name":"Shop","worth":3)"}});
  EXPECT_NEAR(
      SolveModel(FileModel("sites.geojson", sites, "patrol")).upper_bound(),
      2.25, 5e-8);
  const std::string roads = FeatureCollection(
      {{"[[10,50],[10.005,50]]", ""}, {"[[10.005,50],[10.01,50]]", ""}});
  const v1::Result walked =
      SolveModel(WithNodes(FileModel("r.geojson", roads, "walking-patrol",
                                     {{"steps", "2"}, {"weight", "worth"}}),
                           "sites.geojson", sites));
  EXPECT_NEAR(walked.upper_bound(), 2.25, 5e-8);
  EXPECT_TRUE(Mentions(std::vector{walked.report().findings(0)}, "Bank"));
}

}  // namespace
}  // namespace saddle::testing
