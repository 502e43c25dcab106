#include <gtest/gtest.h>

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

}  // namespace
}  // namespace saddle::testing
