#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

std::string VertexNames(const std::string& gml) {
  const v1::Game game = ReadText(gml, "as=tree-duel", "g.gml").game;
  return absl::StrJoin(game.row().spanning_tree().graph().vertex_labels(), "|");
}

// Each file has a triangle with a doubled edge and a loop.
TEST(GraphReaders, AllReadTheSameGraph) {
  for (const auto& [name, weight] : {std::pair{"graph.gml", "cost"},
                                     {"graph.graphml", "cost"},
                                     {"graph.txt", "weight"},
                                     {"graph.csv", "cost"},
                                     {"graph.mtx", "weight"},
                                     {"graph.gr", "weight"}}) {
    const FileReading reading =
        ReadText(RepositoryFile(absl::StrCat("tests/fuzz/file_seeds/", name)),
                 absl::StrCat("as=tree-duel weight=", weight), name);
    const v1::Graph& graph = reading.game.row().spanning_tree().graph();
    std::string edges;
    for (int e = 0; e < graph.tails_size(); ++e)
      absl::StrAppend(&edges, std::min(graph.tails(e), graph.heads(e)), "-",
                      std::max(graph.tails(e), graph.heads(e)), " ");
    EXPECT_EQ(edges, "0-1 1-2 0-2 0-1 2-2 ") << name;
    EXPECT_EQ(reading.Entries(), (std::vector<double>{1.5, 2, 3, 4, 5}))
        << name;
  }
}

TEST(GraphReaders, UnescapeGmlAndTellEqualLabelsApart) {
  EXPECT_EQ(VertexNames(RepositoryFile("tests/fuzz/file_seeds/graph.gml")),
            "Zürich [A&B]|Bern (7)|Bern (9)");
  EXPECT_EQ(VertexNames(R"(graph [ node [ id 1 label "K&ouml;ln" ]
      node [ id 2 label "&yuml;" ] edge [ source 1 target 2 ] ])"),
            "Köln|ÿ");
}

TEST(GraphReaders, ReadAnEdgeOfDimacsOnceIfItIsListedBothWays) {
  const v1::Game game = ReadText("p edge 3 2\ne 1 2\ne 2 1\ne 3 2\ne 2 3\n",
                                 "as=tree-duel", "g.col")
                            .game;
  EXPECT_EQ(game.row().spanning_tree().graph().tails_size(), 2);
}

TEST(GraphReaders, MergeReverseArcsOnlyForTrees) {
  const std::string arcs = "p sp 3 4\na 1 2 1\na 2 1 3\na 2 3 5\na 2 3 6\n";
  const FileReading trees =
      ReadText(arcs, "as=tree-duel weight=weight", "a.gr");
  EXPECT_TRUE(trees.Says("4 arcs give 3 edges"));
  EXPECT_EQ(trees.Entries(), (std::vector<double>{2, 5, 6}));
  const v1::Game routes =
      ReadText(arcs, "as=interdiction from=1 to=3", "a.gr").game;
  EXPECT_EQ(absl::StrJoin(routes.row().path().graph().tails(), " "), "0 1 1 1");
}

TEST(GraphReaders, NameWhatIsWrong) {
  ExpectRefused({
      {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "as=tree-duel",
       "line 3", "g.gml"},
      {"graph [ node [ id 1 ]", "as=tree-duel", "never closed", "g.gml"},
      {"<graphml>\n<g", "as=tree-duel", "line 2", "g.graphml"},
      {"p sp 2 2\na 1 2 1\n", "as=tree-duel", "declares 2 edges", "g.gr"},
  });
}

}  // namespace
}  // namespace saddle::testing
