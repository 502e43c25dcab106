#include <gtest/gtest.h>

#include "absl/strings/str_cat.h"
#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

constexpr const char* kOsmTown = R"(<?xml version="1.0"?>
<osm version="0.6">
<node id="1" lon="10" lat="50"/><node id="2" lon="10.01" lat="50"/>
<node id="3" lon="10.005" lat="50.004"/><node id="4" lon="10.005" lat="49.996"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="name" v="High Street"/></way>
<way id="2"><nd ref="1"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="footway"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><nd ref="1"/><tag k="highway" v="tertiary"/><tag k="junction" v="roundabout"/></way>
<way id="4"><nd ref="1"/><nd ref="2"/><tag k="highway" v="service"/><tag k="access" v="private"/></way>
<way id="5"><nd ref="2"/><nd ref="99"/><tag k="highway" v="primary"/></way>
</osm>)";

TEST(Osm, HasRoadsForCarsAndForWalkers) {
  for (const auto& [travel, value] :
       {std::pair{"driving", 1.0}, {"walking", 1.0 / 3}})
    EXPECT_NEAR(
        SolveModel(FileModel("t.osm", kOsmTown, "interdiction",
                             {{"from", "1"}, {"to", "2"}, {"travel", travel}}))
            .upper_bound(),
        value, 5e-8);
}

TEST(Osm, AccountsForEveryWay) {
  const auto found = Inspection(FileModel("t.osm", kOsmTown));
  EXPECT_TRUE(
      Mentions(std::vector{found.understood()}, "1 two-way and 1 one-way"));
  EXPECT_TRUE(
      Mentions(found.skipped(), "closed to cars: \"way 2\", and 1 more"));
  EXPECT_TRUE(Mentions(found.notes(), "cut off"));
  const std::vector preview{found.preview().DebugString()};
  EXPECT_TRUE(Mentions(preview, "High Street"));
  EXPECT_TRUE(Mentions(preview, "\"714.7"));
}

// Returns a question on a street from node 1 to node 2, and a second way
// between them through node 3. The arguments are XML for that way and that
// node.
v1::Model TwoWays(const std::string& way_tags,
                  const std::string& node_tags = "",
                  const std::string& travel = "driving",
                  const std::string& way_attributes = "") {
  return FileModel(
      "t.osm",
      absl::StrCat(
          R"(<osm version="0.6"><node id="1" lon="10" lat="50"/>
<node id="2" lon="10.01" lat="50"/><node id="3" lon="10.005" lat="50.004">)",
          node_tags, R"(</node>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2" )",
          way_attributes, R"(><nd ref="1"/><nd ref="3"/><nd ref="2"/>)",
          way_tags, "</way></osm>"),
      "interdiction", {{"from", "1"}, {"to", "2"}, {"travel", travel}});
}

std::string OsmTag(const std::string& key, const std::string& value) {
  return absl::StrCat("<tag k='", key, "' v='", value, "'/>");
}

TEST(Osm, FollowsTheRulesOfAccessAndNamesABypass) {
  const std::string road = OsmTag("highway", "service");
  struct Rule {
    std::string way;
    std::string node;
    double driving;
    double any;
    std::string bypass;
  };
  const std::vector<Rule> rules{
      {road, "", 0.5, 0.5, ""},
      {OsmTag("highway", "steps"), "", 1, 1, ""},
      {OsmTag("highway", "track"), "", 1, 0.5, "a track"},
      {OsmTag("route", "ferry"), "", 1, 0.5, "a ferry"},
      {road + OsmTag("access", "bus"), "", 1, 0.5, "a bus road"},
      {road + OsmTag("access", "no") + OsmTag("motorcar", "yes"), "", 0.5, 0.5,
       ""},
      {road + OsmTag("vehicle", "yes") + OsmTag("motor_vehicle", "forestry"),
       "", 1, 0.5, "restricted"},
      {road + OsmTag("oneway:motor_vehicle", "-1"), "", 1, 0.5, "one-way"},
      {road, OsmTag("barrier", "bollard"), 1, 1, "bollard"},
      {road, OsmTag("barrier", "gate"), 0.5, 0.5, ""},
      {road, OsmTag("barrier", "gate") + OsmTag("access", "private"), 1, 0.5,
       "gate"}};
  for (const auto& [way, node, driving, any, bypass] : rules) {
    SCOPED_TRACE(way + node);
    const v1::Result result = SolveModel(TwoWays(way, node));
    EXPECT_NEAR(result.upper_bound(), driving, 1e-6);
    EXPECT_EQ(result.report().headline().ends_with("by any route."),
              bypass.empty());
    EXPECT_TRUE(Mentions(std::vector{result.report().findings(0)},
                         bypass.empty() ? "form a cut" : bypass));
    EXPECT_NEAR(SolveModel(TwoWays(way, node, "any")).upper_bound(), any, 1e-6);
  }
}

TEST(Osm, SkipsWhatAnEditorDeleted) {
  EXPECT_NEAR(SolveModel(TwoWays(OsmTag("highway", "service"), "", "driving",
                                 "action='delete' visible='true'"))
                  .upper_bound(),
              1, 1e-6);
}

}  // namespace
}  // namespace saddle::testing
