#include <gtest/gtest.h>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

TEST(Templates, EachSolvesItsExample) {
  const v1::ListTemplatesResponse listed = models::ListTemplates();
  for (const v1::Template& known : listed.templates()) {
    const v1::Result result = SolveModel(known.example());
    EXPECT_EQ(result.status(), v1::STATUS_CONVERGED) << known.name();
    EXPECT_EQ(result.report().meaning().empty(), known.name().empty());
  }
}

TEST(Templates, SpellOptionsForTheCallerAndLeaveQuotationsAlone) {
  v1::Model model = FileModel("r.csv", "from,to\na,b\n", "interdiction",
                              {{"from", "a --to b"}});
  for (const auto& [spelling, option] :
       {std::pair{v1::SPELLING_FLAGS, "--from"},
        {v1::SPELLING_PYTHON, "`source`"},
        {v1::SPELLING_UNSPECIFIED, "`from`"}}) {
    model.set_spelling(spelling);
    EXPECT_TRUE(Fails(models::Pose(model, {}).status(),
                      absl::StrCat("r.csv: ", option,
                                   " is \"a --to b\", which is no vertex.")));
  }
}

TEST(Templates, SuggestTheNearestName) {
  EXPECT_TRUE(Fails(PoseFile("r.csv", "a,b\n", "patorl").status(),
                    "Did you mean \"patrol\"?"));
}

TEST(Templates, TakeTheEndsAndTheDelimiterThatAreNamed) {
  const v1::Game game =
      Must(PoseFile("roads.txt", "km:a:b\n1,5:x:y\n2,5:y:z\n", "tree-duel",
                    {{"delimiter", ":"}, {"ends", "a,b"}, {"weight", "km"}}))
          .game();
  EXPECT_EQ(
      absl::StrJoin(game.row().spanning_tree().graph().vertex_labels(), " "),
      "x y z");
  EXPECT_EQ(absl::StrJoin(game.loss().diagonal().values(), " "), "1.5 2.5");
}

}  // namespace
}  // namespace saddle::testing
