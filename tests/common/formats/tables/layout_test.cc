#include "common/formats/tables/layout.h"

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "common/formats/tables/table.h"
#include "tests/support/assertions.h"

namespace saddle::formats {
namespace {

using saddle::testing::Must;
using Margins = std::map<int, Margin>;

Layout LayoutOf(const std::string& bytes, Use use,
                const ReadOptions& options = {}) {
  const Notes ignored;
  Source source{.options = options, .note = ignored};
  source.text =
      Must(Decode(bytes, options.encoding, ignored, &source.encoding));
  const Table table = Must(ReadTable(source, use));
  EXPECT_EQ(source.account.Skipped().empty(), table.layout.margins.empty());
  for (const Table::Row& row : table.rows)
    EXPECT_FALSE(table.layout.margins.contains(row.line));
  return table.layout;
}

template <class T>
Setting<T> Guessed(T value) {
  return {std::move(value), false};
}
template <class T>
Setting<T> Given(T value) {
  return {std::move(value), true};
}

TEST(Layout, HasEveryStageOfAnUntidyListOfEdges) {
  const Layout layout = LayoutOf(
      "Roads of Z\xfcrich;;;;\n# in May\nid;;from;to;km\n---;;---;---;---\n"
      "1;;Ayr;Bath;4,5\n2;;Bath;Cork;5\n",
      Use::kEdges);
  EXPECT_EQ(layout.encoding, Guessed<std::string>("windows-1252"));
  EXPECT_EQ(layout.delimiter, Guessed(';'));
  EXPECT_EQ(layout.margins, (Margins{{1, Margin::kTitle},
                                     {2, Margin::kComment},
                                     {4, Margin::kRule}}));
  EXPECT_EQ(layout.blank_columns, std::vector<size_t>{1});
  EXPECT_EQ(layout.header, Guessed(true));
  EXPECT_EQ(layout.form, Form::kEdges);
  EXPECT_EQ(layout.ends, Guessed(Ends{1, 2}));
  EXPECT_EQ(layout.shapes, (std::vector{Shape::kNumber, Shape::kText,
                                        Shape::kText, Shape::kNumber}));
}

TEST(Layout, KnowsWhatTheUserGave) {
  const Layout edges = LayoutOf("x:a:b\ny:b:c\n", Use::kEdges,
                                {.encoding = "latin1",
                                 .delimiter = ':',
                                 .ends = {"2", "3"},
                                 .header = false});
  EXPECT_EQ(edges.encoding, Given<std::string>("latin1"));
  EXPECT_EQ(edges.delimiter, Given(':'));
  EXPECT_EQ(edges.header, Given(false));
  EXPECT_EQ(edges.ends, Given(Ends{1, 2}));
  const Layout matrix =
      LayoutOf("a,b,c\n5,1,2\n6,3,2\n", Use::kMatrix, {.row_names = true});
  EXPECT_EQ(matrix.header, Guessed(true));
  EXPECT_EQ(matrix.row_names, Given(true));
}

TEST(Layout, HasEachKindOfMargin) {
  struct Case {
    const char* text;
    Use use;
    int line;
    Margin margin;
  };
  for (const auto& [text, use, line, margin] : std::vector<Case>{
           {"sep=;\n1;2\n3;5\n", Use::kMatrix, 1, Margin::kDelimiterLine},
           {"#made by hand\na b\nb c\n", Use::kEdges, 1, Margin::kComment},
           {",Sky,\n,wet,dry\nu,6,1\n", Use::kMatrix, 1, Margin::kGroupHeading},
           {"sky,wet,dry\ncrop,,\nu,6,1\n", Use::kMatrix, 2,
            Margin::kIndexName},
           {"3 3\na b\nb c\nc a\n", Use::kEdges, 1, Margin::kCounts},
           {"2 3\n1 5 2\n3 0 7\n", Use::kMatrix, 1, Margin::kSize}})
    EXPECT_EQ(LayoutOf(text, use).margins, (Margins{{line, margin}})) << text;
}

TEST(Layout, HasTheFormAndItsNames) {
  struct Case {
    const char* text;
    Use use;
    Form form;
    bool header;
    bool row_names;
    size_t width;
  };
  for (const Case& c : std::vector<Case>{
           {"site,value\nPump,7\n", Use::kRecords, Form::kRecords, true, false,
            2},
           {"Pump,7\nTank,5\n", Use::kRecords, Form::kRecords, false, false, 2},
           {"a b\nb c 2\n", Use::kEdges, Form::kEdges, false, false, 3},
           {",a,b\na,0,1\nb,1,0\n", Use::kEdges, Form::kAdjacency, true, true,
            3},
           {"0 1\n1 0\n", Use::kAdjacency, Form::kAdjacency, false, false, 2},
           {"a,b\nr,1,2\ns,3,2\n", Use::kMatrix, Form::kMatrix, true, true, 3},
           {"a,x,1\na,y,2\n", Use::kMatrix, Form::kPairs, false, false, 3}}) {
    const Layout layout = LayoutOf(c.text, c.use);
    EXPECT_EQ(layout.form, c.form) << c.text;
    EXPECT_EQ(layout.header, Guessed(c.header)) << c.text;
    EXPECT_EQ(layout.row_names, Guessed(c.row_names)) << c.text;
    EXPECT_EQ(layout.width, c.width) << c.text;
  }
}

TEST(Layout, FindsAHeaderThatIsIncompleteOrInAComment) {
  EXPECT_TRUE(LayoutOf("u v\n1 a b\n2 b c\n", Use::kEdges).lacks_corner);
  EXPECT_EQ(LayoutOf("# a,b\n5,2\n3,4\n", Use::kMatrix).commented_header, 1);
}

}  // namespace
}  // namespace saddle::formats
