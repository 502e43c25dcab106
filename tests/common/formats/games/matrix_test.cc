#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "tests/support/readings.h"

namespace saddle::testing {
namespace {

TEST(Matrix, IsReadInEachLayout) {
  for (const auto& [text, options] : {
           std::pair{"1 2\n3 4/2\n", ""},
           {"a,b\n1,2\n3,2\n", ""},
           {"r,1,2\ns,3,2\n", ""},
           {"a,b\nr,1,2\ns,3,2\n", ""},
           {",7,8\n5,1,2\n6,3,2\n", ""},
           {"100%;2\n3,0;2\n", ""},
           {"x,7,8\n5,1,2\n6,3,2\n", "header=true row-names=true"},
       }) {
    const FileReading reading = ReadText(text, options);
    EXPECT_EQ(reading.Entries(), (std::vector<double>{1, 2, 3, 2})) << text;
    EXPECT_TRUE(reading.game.row_maximizes());
  }
  EXPECT_TRUE(ReadText("5\n3\n").understood.starts_with("2 rows by 1 columns"));
}

TEST(Matrix, TakesTheColumnThatIsCalledPayoff) {
  EXPECT_EQ(
      ReadText("us,them,rate,Payoff\na,x,9,1\na,y,9,2\nb,x,8,4\nb,y,7,3\n")
          .Entries(),
      (std::vector<double>{1, 2, 4, 3}));
}

TEST(Matrix, IsToldFromAPrintedList) {
  ExpectRefused({
      {"[[3., -1.],\n [0.,  2.]]\n", "", "brackets"},
      {"[[ 3 -1]\n [ 0  2]]\n", "", "brackets"},
      {"array([[3, 1], [0, 2]], dtype=int32)\n", "", "brackets"},
      {"A = [3 1; 0 2];\n", "", "brackets"},
      {"[3, 1]\n[0, 2]\n", "", "brackets"},
      {"[[1, 2],\n [2, 3]]\n", "as=broadcast", "brackets"},
  });
  EXPECT_EQ(ReadText("[0, 5)\t1\t2\n[5, 9)\t4\t3\n").Entries(),
            (std::vector<double>{1, 2, 4, 3}));
}

TEST(Matrix, MayHaveLostItsFirstIndent) {
  const FileReading reading = ReadText("1\t2\n\t\t4\t3\n");
  EXPECT_EQ(reading.Entries(), (std::vector<double>{1, 2, 4, 3}));
  EXPECT_TRUE(reading.Says("indent"));
}

TEST(Matrix, MayHoldMoney) {
  EXPECT_EQ(ReadText("$8,–2\n\"($1,000.50)\",3 €\n").Entries(),
            (std::vector<double>{8, -2, -1000.5, 3}));
}

TEST(Matrix, NotesWhatCouldBeReadAnotherWay) {
  ExpectNoted({
      {"n,a,b\n1,5,6\n2,7,4\n", "", "--row-names"},
      {"1,1\t2,0\n0,2\t1,1\n", "", "pair"},
      {"2 2\n1 5\n3 0\n", "", "size"},
      {"8 m,2 m\n3,4\n", "", "units"},
      {"1,2,0.5\n2,3,0.7\n", "", "--as"},
      {"2023,2024\n5,7\n", "", "--header"},
      {"Strategy,10,20\nA,5,7\nB,3,9\n", "", "--header"},
      {"row,col,payoff\n0,0,1\n0,1,-1\n1,0,-1\n1,1,1\n", "", "pair"},
      {",a,b\na,5/5,6/4\nb,4/6,5/5\n", "", "scores"},
      {RepositoryFile("examples/gates.csv"), "", "--as security"},
  });
}

TEST(Matrix, NotesASummaryOfTheOtherColumns) {
  ExpectNoted({
      {"1,2,3\n4,1,5\n", "", "total"},
      {",L,R,Row min\nU,3,1,1\nD,2,5,2\n", "", "Row min"},
      {",wet,dry,other\nu,6,1,1\nd,2,5.5,2\n", "", R"("other" is the minimum)"},
      {",wet,dry,other\nu,6,1,6\nd,2,5.5,5.5\n", "",
       R"("other" is the maximum)"},
      {",wet,dry,other\nu,6,1,7\nd,2,5.5,7.5\n", "", R"("other" is the sum)"},
      {",wet,dry,other\nu,6,1,3.5\nd,2,5.5,3.75\n", "",
       R"("other" is the mean)"},
  });
}

TEST(Matrix, NamesWhatIsUnclearOrWrong) {
  ExpectRefused({
      {"1,2\n3\n", "", "line 2"},
      {"1,2,3\n4,,6\n", "", "line 2: a number is missing"},
      {"1,2\n3,4,5\n", "", "line 2"},
      {"1,2\n3,n/a\n", "", R"("n/a")"},
      {"1;1.234\n3;4\n", "", "--decimal"},
      {"1,\"1,234\"\n3,4\n", "", "--decimal"},
      {"1,5;2.5\n3;4\n", "", R"("2.5")"},
      {"x,7,8\n5,1,2\n6,3,2\n", "", "--row-names"},
      {"site,2023,2024,2025\na,1,5,3\nb,3,2,1\n", "", "--header"},
      {"src,dst\n1,2\n", "", "--as"},
      {",a,b,All\nx,1,2,3\ny,2,2,4\n", "", "sum"},
      {"7,x\n1,2\n", "", R"("x")"},
  });
}

}  // namespace
}  // namespace saddle::testing
