// Every family through the API's messages, so that one whose fields the server
// cannot read fails here and not at a user's first request.

#include "core/capabilities/strategy_set.h"
#include "server/messages/to_set.h"
#include "tests/support/assertions.h"
#include "tests/support/brute_force.h"

namespace saddle::testing {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Writes a member of SetSpec to a field of a family's message.
struct FieldWriter {
  template <class T>
  T& Nested() const {
    return static_cast<T&>(*to.GetReflection()->MutableMessage(&to, field));
  }
  void operator()(int value) const {
    to.GetReflection()->SetInt32(&to, field, value);
  }
  void operator()(const std::vector<int>& values) const {
    for (const int value : values)
      to.GetReflection()->AddInt32(&to, field, value);
  }
  void operator()(const Vector& values) const {
    for (const double value : values)
      to.GetReflection()->AddDouble(&to, field, value);
  }
  void operator()(const std::vector<std::vector<int>>& lists) const {
    for (const std::vector<int>& list : lists) {
      static_cast<v1::Items*>(to.GetReflection()->AddMessage(&to, field))
          ->mutable_items()
          ->Assign(list.begin(), list.end());
    }
  }
  void operator()(const Graph& graph) const {
    auto& message = Nested<v1::Graph>();
    message.set_num_vertices(graph.num_vertices);
    message.mutable_tails()->Assign(graph.tails.begin(), graph.tails.end());
    message.mutable_heads()->Assign(graph.heads.begin(), graph.heads.end());
    message.set_directed(graph.directed);
  }
  void operator()(const Matrix& matrix) const {
    if (matrix.form == Matrix::Form::kUnset) return;
    ASSERT_EQ(matrix.form, Matrix::Form::kDense);
    v1::DenseMatrix& dense = *Nested<v1::Matrix>().mutable_dense();
    dense.set_rows(matrix.rows);
    dense.set_cols(matrix.cols);
    dense.mutable_values()->Assign(matrix.values.begin(), matrix.values.end());
  }

  Message& to;
  const FieldDescriptor* field;
};

class ThroughTheProto : public ::testing::TestWithParam<std::string> {};

TEST_P(ThroughTheProto, IsTheSameSet) {
  const FieldDescriptor* family =
      v1::StrategySet::descriptor()->FindFieldByName(GetParam());
  ASSERT_NE(family, nullptr) << "Add the family to StrategySet in game.proto.";
  for (int seed = 0; seed < 10; ++seed) {
    Small small = SmallSet(GetParam(), seed);
    v1::StrategySet message;
    Message& fields =
        *v1::StrategySet::GetReflection()->MutableMessage(&message, family);
    int written = 0;
    small.spec.ForEachField([&](const char* name, const auto& member) {
      const FieldDescriptor* field =
          family->message_type()->FindFieldByName(name);
      if (field == nullptr) return;
      FieldWriter{fields, field}(member);
      ++written;
    });
    // String fields hold names, which stay in the message and never reach
    // SetSpec.
    for (int i = 0; i < family->message_type()->field_count(); ++i)
      written += family->message_type()->field(i)->type() ==
                         FieldDescriptor::TYPE_STRING
                     ? 1
                     : 0;
    ASSERT_EQ(written, family->message_type()->field_count())
        << "SetSpec lacks a field.";

    const Set set = Must(server::ToSet("row", message));
    ASSERT_EQ(set->size(), small.size);
    for (const Vector& vertex : small.listed.vertices)
      EXPECT_FALSE(set->NewMembershipTest()(vertex));
    std::mt19937 random(seed);
    const Vector cost = Uniform(
        small.size, set->traits().needs_nonnegative_costs ? 0 : -1, 1, random);
    Vector vertex(small.size);
    set->NewResponder()(cost, vertex);
    EXPECT_TRUE(small.listed.Has(vertex));
    EXPECT_NEAR(Inner(cost, vertex), small.listed.Least(cost), 1e-9);
  }
}

INSTANTIATE_TEST_SUITE_P(, ThroughTheProto, ::testing::ValuesIn(FamilyNames()),
                         TestName);

TEST(TheProto, HasNoFamilyThatCoreLacks) {
  // An oracle is the caller's own set, so core has no entry for it.
  EXPECT_EQ(
      v1::StrategySet::descriptor()->FindOneofByName("family")->field_count(),
      Size(FamilyNames()) + 1);
  EXPECT_NE(v1::StrategySet::descriptor()->FindFieldByName("oracle"), nullptr);
}

}  // namespace

}  // namespace saddle::testing
