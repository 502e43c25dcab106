// Small answers that are written out by hand, for the tests of how they are
// shown.
#ifndef TESTS_SUPPORT_ANSWERS_H_
#define TESTS_SUPPORT_ANSWERS_H_

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <string>

#include "saddle/v1/service.pb.h"

namespace saddle::testing {

template <class Proto>
Proto FromText(const std::string& text) {
  Proto message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message));
  return message;
}

// A smuggler goes from A to C, directly or through B, and one road is watched.
// Each way is taken half of the time, and the value is 1/2.
inline v1::Answer RouteAnswer() {
  return FromText<v1::Answer>(R"(
    game {
      row { path { source: 0 target: 2 graph {
        num_vertices: 3 tails: [0, 1, 0] heads: [1, 2, 2]
        vertex_labels: ["A", "B", "C"] x: [0, 1, 2] y: [0, 1, 0] } } }
      column { simplex { n: 3 } labels: ["A -- B", "B -- C", "A -- C"] }
      row_elements { count: 3 are_edges: true }
      column_elements { count: 3 are_edges: true }
    }
    result {
      status: STATUS_CONVERGED lower_bound: 0.5 upper_bound: 0.5 rounds: 1
      engine: "exact" method: "exact"
      row { marginals: [0.5, 0.5, 0.5] }
      column { marginals: [0.125, 0.375, 0.5] }
    })");
}

// One guard walks two steps on the road Camp - Ford, and an attack takes one
// step. Elements 0 to 3 are the guard's positions, and 4 to 7 are the attacks.
// The guard starts at Camp, and moves to Ford a quarter of the time.
inline v1::Answer WalkAnswer() {
  return FromText<v1::Answer>(R"(
    game {
      row { walks { guards: 1 steps: 2 attack_steps: 1 graph {
        num_vertices: 2 tails: 0 heads: 1 vertex_labels: ["Camp", "Ford"] } } }
      column { simplex { n: 4 } }
      layout { column_vertices: [1, 0, 1, 0] step_length: 5 graph {
        num_vertices: 2 tails: 1 heads: 0 vertex_labels: ["Ford", "Camp"]
        x: [3, 0] y: [4, 0] } }
      row_elements { count: 8 }
      column_elements { count: 4 }
    }
    result {
      row { marginals: [1, 0, 0.75, 0.25, 1, 0, 0.75, 0.25] }
      column { marginals: [0, 1, 0, 0] }
    })");
}

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_ANSWERS_H_
