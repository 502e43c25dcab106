#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

constexpr const char* kTrees = "as=tree-duel";

// Returns the edges in order, as in "a-b a-c", with their weights if any.
std::string EdgesOf(const std::string& text, const char* options = kTrees) {
  const FileReading reading = ReadText(text, options);
  const v1::Graph& graph = reading.game.row().spanning_tree().graph();
  const std::vector<double> weights = reading.Entries();
  std::vector<std::string> edges;
  for (int e = 0; e < graph.tails_size(); ++e) {
    const auto [first, second] =
        std::minmax(graph.vertex_labels(graph.tails(e)),
                    graph.vertex_labels(graph.heads(e)));
    edges.push_back(absl::StrCat(first, "-", second));
    if (!weights.empty()) absl::StrAppend(&edges.back(), ":", weights[e]);
  }
  std::ranges::sort(edges);
  return reading.ok ? absl::StrJoin(edges, " ") : reading.said;
}

TEST(EdgeList, FindsTheEdgesAmongWhatElseAListHas) {
  for (const char* text : {
           ("\"u\" \"v\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"4\" \"c\" "
            "\"a\"\n"),
           "|from|to|\n|:--|--:|\n|a|b|\n|b|c|\n|c|a|\n",
           "a b 2,5\nb c 1,25\nc a 3\n",
           "from,to,lines\na,b,1;2\nb,c,3;4\nc,a,5;6\n",
           "a\tb\nb c\nc\ta\n",
           "id,x,y\n1,a,b\n2,b,c\n3,c,a\n",
           "n,from_stop,to_stop\n9,a,b\n8,b,c\n7,c,a\n",
           ("p,q,start,end\na,b,2020-01-01,2021-01-01\n"
            "b,c,2021-01-01,2022-01-01\nc,a,2020-01-01,2023-01-01\n"),
           "a likes b\nb likes c\nc knows a\n",
           "3 3\na b\nb c\nc a\n",
           "#made by hand\na b\nb c\nc a\n",
           "0.5 a b\n0.7 b c\n1 c a\n",
           "0,1\na,b\nb,c\nc,a\n",
           "a b c\n0 1 1\n1 0 1\n1 1 0\n",
       })
    EXPECT_EQ(EdgesOf(text), "a-b a-c b-c") << text;
}

TEST(EdgeList, KeepsEdgesThatLookLikeSomethingElse) {
  EXPECT_EQ(EdgesOf("#a #b\n#b c\n"), "#a-#b #b-c");
  EXPECT_EQ(EdgesOf("1 2 5\n2 3 1\n3 1 2\n"), "1-2 1-3 2-3");
  EXPECT_EQ(EdgesOf("start end 1\nstart x 2\n"), "end-start start-x");
  EXPECT_EQ(EdgesOf("% bip\n1 1\n"), "left 1-right 1");
  EXPECT_EQ(ReadText("from,to\nS,1\nS,2\n1,2\n2,3\n", "as=broadcast").said, "");
}

TEST(EdgeList, PairsAnArcWithTheReverseOfItsWeight) {
  EXPECT_EQ(
      EdgesOf("a b 10\na b 90\nb a 90\nb a 10\n", "as=tree-duel weight=weight"),
      "a-b:10 a-b:90");
  for (const auto& [km, differs] :
       {std::pair{"1.2345679", false}, {"1.3", true}}) {
    const FileReading reading =
        ReadText(absl::StrCat("from,to,km\na,b,", km, "\nb,a,1.2345678\n"),
                 "as=broadcast weight=km");
    EXPECT_TRUE(reading.ok);
    EXPECT_EQ(reading.Says("differ"), differs);
  }
}

TEST(EdgeList, IsDirectedIfItsCommentsOrItsEdgesSaySo) {
  for (const auto& [text, directed] : {
           std::pair{"% asym\na b\n", true},
           {"# Directed graph\na b\n", true},
           {"# non-directed\na b\n", false},
           {"# directed: no\na b\n", false},
           {"# it isn't directed\na b\n", false},
           {"# redirected in May\na b\n", false},
           {"from,to,directed\na,b,True\n", true},
           {"from,to,oneway,km\nc,a,,1\na,b,yes,2\n", true},
           {"a -> b\nb -> c\n", true},
           {"Source,Target,Type\na,b,Directed\n", true},
           {"Source,Target,Type\na,b,Undirected\nb,a,Undirected\n", false},
       }) {
    const FileReading reading = ReadText(text, "as=interdiction from=a to=b");
    EXPECT_TRUE(reading.ok) << reading.said;
    EXPECT_EQ(reading.game.row().path().graph().directed(), directed) << text;
  }
}

TEST(EdgeList, NotesWhatCouldBeReadAnotherWay) {
  ExpectNoted({
      {"origin,dest,km\nint,int,float\n1,2,4\n2,3,5\n", "as=broadcast",
       R"(line 2, "int")"},
      {"from,to,km\nname,name,km\nAyr,Bath,3\nBath,Cork,4\n", "as=broadcast",
       R"(line 2, "km")"},
      {"from,to\nAyr,Bath\nBath,NaN\n", "as=broadcast", R"(line 3, "NaN")"},
      {"a,b,from,to\n1,2,06:00,22:00\n2,3,07:00,22:00\n", "as=broadcast",
       R"("a" and "b")"},
      {"4 3\n1 2\n2 3\n3 4\n", kTrees, "--header"},
      {"# films directed by one person\na b\n", kTrees, "--undirected"},
      {"7 a b\n9 b c\n", kTrees, "--ends"},
      {"Nodes 3 Edges 3\n1 2\n2 3\n3 1\n", kTrees, "remark"},
      {"01 2\n1 3\n2 3\n", kTrees, "different"},
      {"a b\nb c\nSource: survey\n", kTrees, "line 3"},
      {"1 1 2\n2 2 3\n3 3 1\n4 1 4\n", kTrees, "--ends"},
      {"from_x,from_y,to_x,to_y\n0,0,1,0\n1,0,1,1\n", kTrees, "--ends"},
  });
}

TEST(EdgeList, NamesWhatIsUnclearOrWrong) {
  const std::string edges =
      "source,target,cost\nZürich,Bern,1.5\nBern,Genève,2\n"
      "Genève,Zürich,0.25\nBern,Bern,7\n";
  ExpectRefused({
      {"Boston Salem\nNew York Boston\nSalem Lynn\n", kTrees, "quotes"},
      {"[(1, 2), (2, 3)]\n", kTrees, "bracket"},
      {"here,there\na,b\nb,c\n", kTrees, "--no-header"},
      {edges, "", "--as"},
      {edges + "Bern,Basel\n", "as=tree-duel weight=cost",
       R"(line 6: the edge from "Bern")"},
      {edges, "as=tree-duel weight=km", "Use one of cost"},
      {edges, "as=tree-duel attacks=2", "--attacks does nothing"},
      {edges, "as=interdiction from=Rome to=Bern", R"("Rome")"},
  });
}

TEST(EdgeList, SaysHowItWasRead) {
  EXPECT_EQ(ReadText(RepositoryFile("examples/island_roads.csv"),
                     "as=broadcast weight=detection")
                .understood,
            "12 junctions, 22 two-way roads from `from` and `to`; weights from "
            "`detection`");
}

TEST(EdgeHeadings, MayBeCutShortByAShapefile) {
  const std::string rows = "\n1,7,1,2\n2,7,2,3\n3,7,1,3\n";
  const FileReading whole =
      ReadText("link_id,kind,from,to" + rows, "as=broadcast");
  ASSERT_TRUE(whole.ok);
  for (const char* ends : {"from_node_,to_node_id", "source_nod,target_nod",
                           "from_stati,to_station"})
    EXPECT_EQ(
        ReadText(absl::StrCat("link_id,kind,", ends, rows), "as=broadcast")
            .Json(),
        whole.Json())
        << ends;
}

}  // namespace
}  // namespace saddle::testing
