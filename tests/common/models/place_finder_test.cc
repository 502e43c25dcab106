#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

// Rue Émile runs east through 1, 2 and 3, and the one-way Long Road goes on to
// 4. North Row leads from 2 to 5. The road from 6 to 7 is joined to nothing.
constexpr const char* kVillage = R"(<osm version="0.6">
<node id="1" lon="5.000" lat="50"/><node id="2" lon="5.001" lat="50"/>
<node id="3" lon="5.002" lat="50"/><node id="4" lon="5.012" lat="50"/>
<node id="5" lon="5.001" lat="50.001"/>
<node id="6" lon="5.006" lat="50.0002"/><node id="7" lon="5.006" lat="50.001"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/>
<tag k="highway" v="residential"/><tag k="name" v="Rue Émile"/></way>
<way id="2"><nd ref="3"/><nd ref="4"/><tag k="oneway" v="yes"/>
<tag k="highway" v="residential"/><tag k="name" v="Long Road"/></way>
<way id="3"><nd ref="2"/><nd ref="5"/>
<tag k="highway" v="residential"/><tag k="name" v="North Row"/></way>
<way id="4"><nd ref="6"/><nd ref="7"/><tag k="highway" v="residential"/></way>
</osm>)";

absl::StatusOr<v1::PoseModelResponse> VillageTrip(const std::string& from,
                                                  const std::string& to) {
  return PoseFile("village.osm", kVillage, "interdiction",
                  {{"from", from}, {"to", to}});
}

// Returns the longitudes of the bases that `place` stands for.
std::vector<double> BaseLongitudes(const std::string& place) {
  const v1::Layout layout =
      Must(PoseFile("village.osm", kVillage, "walking-patrol",
                    {{"steps", "2"}, {"base", place}}))
          .game()
          .layout();
  std::vector<double> longitudes;
  longitudes.reserve(layout.starts_size());
  for (const int v : layout.starts()) longitudes.push_back(layout.graph().x(v));
  return longitudes;
}

TEST(Places, AreFoundInAPlannersWords) {
  using Longitudes = std::vector<double>;
  EXPECT_EQ(BaseLongitudes("rue emile"), (Longitudes{5, 5.001, 5.002}));
  EXPECT_EQ(BaseLongitudes("Long Road & RUE ÉMILE"), Longitudes{5.002});
  EXPECT_EQ(BaseLongitudes("within:5,50,80"), (Longitudes{5, 5.001}));
  EXPECT_EQ(BaseLongitudes("beyond:5,50,600"), Longitudes{5.012});
  // This point is at 6, which is not connected.
  EXPECT_EQ(BaseLongitudes("5.006,50.0002"), Longitudes{5.002});
  EXPECT_EQ(BaseLongitudes("50,5.011"), Longitudes{5.012});
}

TEST(Places, ThatOverlapAreSeparated) {
  EXPECT_TRUE(
      Mentions(Must(VillageTrip("Rue Émile", "North Row")).report().notes(),
               "share 1 junction"));
  EXPECT_TRUE(
      Fails(VillageTrip("North Row", "north row").status(), "same junctions"));
}

TEST(Places, AreRefusedWithTheTrueCause) {
  EXPECT_TRUE(Fails(VillageTrip("1", "Nort Row").status(),
                    "Did you mean \"North Row\"?"));
  EXPECT_TRUE(Fails(VillageTrip("1", "North Row & Long Road").status(),
                    "share no junction"));
  EXPECT_TRUE(Fails(VillageTrip("1", "within:5.009,50,10").status(),
                    "no junction is in that circle"));
  EXPECT_TRUE(Fails(VillageTrip("1", "7").status(), "in 2 pieces"));
  EXPECT_TRUE(Fails(VillageTrip("4", "1").status(), "one-way road"));
}

TEST(Places, NumberedSitesGoByTheirCoordinatesAndMayShareAJunction) {
  const v1::Game game =
      Must(models::Pose(
               WithNodes(
                   FileModel(
                       "village.osm", kVillage, "walking-patrol",
                       {{"steps", "1"}, {"weight", "worth"}, {"speed", "6"}}),
                   "sites.csv",
                   "id,name,lon,lat,worth\n1,Inn,5.012,50,2\n"
                   "2,Mint,5.012,50,7\n"),
               {}))
          .game();
  EXPECT_EQ(game.row().walks().graph().vertex_labels(0), "Inn / Mint");
  ASSERT_EQ(game.column_linear_size(), 1);
  EXPECT_EQ(game.column_linear(0), 7);
  // The first road is 71.5 m long, and a guard walks 100 m in a minute.
  EXPECT_NEAR(game.layout().edge_times(0), 0.715, 1e-3);
}

// The bank is a node beside 5. The museum is a building, whose centre is beside
// 4.
TEST(Places, SitesComeFromTheTagsOfNodesAndBuildings) {
  std::string map = kVillage;
  map.insert(map.find("<way"), R"(<node id="8" lon="5.0011" lat="50.001">
<tag k="amenity" v="bank"/><tag k="name" v="Mint"/></node>
<node id="9" lon="5.0118" lat="50.0001"/><node id="10" lon="5.0122" lat="50.0001"/>
<node id="11" lon="5.012" lat="50.0003"/>)");
  map.insert(map.find("</osm>"), R"(<way id="5">
<nd ref="9"/><nd ref="10"/><nd ref="11"/><nd ref="9"/>
<tag k="tourism" v="museum"/><tag k="name" v="Gallery"/></way>)");
  const v1::Game game = Must(PoseFile("village.osm", map, "walking-patrol",
                                      {{"steps", "1"},
                                       {"sites", "amenity=bank:6"},
                                       {"sites", "tourism=museum"}}))
                            .game();
  std::map<double, double> worth_by_longitude;
  for (int site = 0; site < game.column_linear_size(); ++site) {
    const int vertex = game.layout().column_vertices(site);
    if (game.column_linear(site) > 0)
      worth_by_longitude[game.layout().graph().x(vertex)] =
          game.column_linear(site);
  }
  EXPECT_EQ(worth_by_longitude,
            (std::map<double, double>{{5.001, 6}, {5.012, 1}}));
  EXPECT_TRUE(Fails(PoseFile("village.osm", map, "walking-patrol",
                             {{"steps", "1"}, {"sites", "amenity=zoo"}})
                        .status(),
                    "amenity=zoo"));
}

}  // namespace
}  // namespace saddle::testing
