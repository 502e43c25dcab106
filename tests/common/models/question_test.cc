#include <gtest/gtest.h>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

TEST(Question, FindsTheEndsInTablesOfLinks) {
  for (const std::string header :
       {"link_id,a_node,b_node", "OBJECTID,FNODE,TNODE",
        "id,start_junction,stop_junction", "edge,i,j", "no,n1,n2"}) {
    const v1::Graph graph =
        Inspection(
            FileModel("l.csv", header + "\n1,1,2\n2,2,3\n3,3,1\n", "broadcast"))
            .graph();
    EXPECT_EQ(absl::StrJoin(graph.tails(), " "), "0 1 2") << header;
    EXPECT_EQ(absl::StrJoin(graph.heads(), " "), "1 2 0") << header;
  }
}

TEST(Question, TakesCoordinatesFromATableOfNodes) {
  const v1::Model links =
      FileModel("link.csv", "link_id,from_node_id,to_node_id\n1,7,8\n2,8,9\n");
  for (const auto& [name, nodes] :
       {std::pair{"node.csv",
                  "name,node_id,x_coord,y_coord\n,9,3,0\n,7,1,0\n,8,2,5\n"},
        {"n_node.tntp",
         "Node \tX \tY \t;\n7 \t1 \t \t0 \t \t; \n8 \t2 \t \t5 \t \t; \n9 \t3 "
         "\t \t0 \t \t;\n"}})
    EXPECT_EQ(absl::StrJoin(
                  Inspection(WithNodes(links, name, nodes)).graph().x(), " "),
              "1 2 3");
}

TEST(Question, RefusesAnUnknownWordForOneWay) {
  EXPECT_TRUE(Fails(
      models::Inspect(FileModel("r.csv", "from,to,oneway\na,b,yes\nb,c,maybe\n",
                                "broadcast"),
                      {})
          .status(),
      "\"maybe\""));
}

}  // namespace
}  // namespace saddle::testing
