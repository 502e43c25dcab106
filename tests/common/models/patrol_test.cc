#include <gtest/gtest.h>

#include "tests/support/solved_models.h"

namespace saddle::testing {
namespace {

TEST(Patrol, SuggestsTheTargetToDrop) {
  EXPECT_TRUE(
      Fails(PoseFile("sites.csv", "site,value\nbank,9\nshop,3\nkiosk,1\n",
                     "patrol", {{"without", "banc"}})
                .status(),
            "Did you mean \"bank\""));
}

}  // namespace
}  // namespace saddle::testing
