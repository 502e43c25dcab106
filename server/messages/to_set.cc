#include "server/messages/to_set.h"

#include <google/protobuf/reflection.h>

#include "absl/strings/str_join.h"
#include "core/operations/oracle.h"
#include "server/messages/fields.h"

namespace saddle::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

constexpr int kLongestPlayerName = 1000;

const FieldDescriptor* FamilyField(const v1::StrategySet& set) {
  return v1::StrategySet::descriptor()->FindFieldByNumber(set.family_case());
}

std::string FamilyBytes(const v1::StrategySet& set) {
  const FieldDescriptor* family = FamilyField(set);
  return family == nullptr ? ""
                           : family->name() + ":" +
                                 v1::StrategySet::GetReflection()
                                     ->GetMessage(set, family)
                                     .SerializeAsString();
}

absl::Status CheckDecorations(const v1::Graph& graph) {
  RETURN_IF_ERROR(CheckOptionalList("graph.vertex_labels",
                                    graph.vertex_labels_size(),
                                    graph.num_vertices(), "vertex"));
  RETURN_IF_ERROR(CheckOptionalList("graph.edge_labels",
                                    graph.edge_labels_size(),
                                    graph.tails_size(), "edge"));
  RETURN_IF_ERROR(CheckOptionalList("graph.x", graph.x_size(),
                                    graph.num_vertices(), "vertex"));
  RETURN_IF_ERROR(
      CheckLength("graph.y", graph.y_size(), graph.x_size(), "entry of x"));
  RETURN_IF_ERROR(CheckNumbers("graph.x", SpanOf(graph.x())));
  RETURN_IF_ERROR(CheckOptionalList("graph.edge_properties",
                                    graph.edge_properties_size(),
                                    graph.tails_size(), "edge"));
  RETURN_IF_ERROR(CheckOptionalList("graph.shapes", graph.shapes_size(),
                                    graph.tails_size(), "edge"));
  for (const v1::Shape& shape : graph.shapes()) {
    RETURN_IF_ERROR(CheckLength("graph.shapes.y", shape.y_size(),
                                shape.x_size(), "entry of x"));
    RETURN_IF_ERROR(CheckNumbers("graph.shapes.x", SpanOf(shape.x())));
    RETURN_IF_ERROR(CheckNumbers("graph.shapes.y", SpanOf(shape.y())));
  }
  return CheckNumbers("graph.y", SpanOf(graph.y()));
}

absl::Status CheckNames(const v1::SequenceForm& form, int sequences) {
  RETURN_IF_ERROR(CheckOptionalList("set_names", form.set_names_size(),
                                    form.sizes_size(), "information set"));
  RETURN_IF_ERROR(CheckOptionalList("action_names", form.action_names_size(),
                                    sequences - 1, "action of each set"));
  return CheckCount("player_name's length", std::ssize(form.player_name()), 0,
                    kLongestPlayerName);
}

// Copies one field of a family's message into the SetSpec member of its name.
struct FieldReader {
  template <class T>
  const T& Nested() const {
    return static_cast<const T&>(from.GetReflection()->GetMessage(from, field));
  }
  template <class T>
  auto List() const {
    return from.GetReflection()->GetRepeatedFieldRef<T>(from, field);
  }

  void operator()(int& to) const {
    to = from.GetReflection()->GetInt32(from, field);
  }
  template <class T>
  void operator()(std::vector<T>& to) const {
    for (const T value : List<T>()) to.push_back(value);
  }
  void operator()(std::vector<std::vector<int>>& to) const {
    for (const v1::Items& items : List<v1::Items>())
      to.push_back(Copied(items.items()));
  }
  void operator()(Matrix& to) const { to = ToMatrix(Nested<v1::Matrix>()); }
  void operator()(Graph& to) const {
    const auto& graph = Nested<v1::Graph>();
    to = {graph.num_vertices(), Copied(graph.tails()), Copied(graph.heads()),
          graph.directed()};
    status = CheckDecorations(graph);
  }

  const Message& from;
  const FieldDescriptor* field;
  absl::Status& status;
};

absl::StatusOr<SetSpec> ToSpec(const Message& family) {
  SetSpec spec;
  absl::Status status;
  for (const FieldDescriptor* field : FieldsOf(family)) {
    if (field->type() == FieldDescriptor::TYPE_STRING) continue;  // Names.
    bool known = false;
    spec.ForEachField([&](const char* name, auto& member) {
      if (field->name() != name) return;
      known = true;
      FieldReader{family, field, status}(member);
    });
    if (known) continue;
    return absl::UnimplementedError(
        absl::StrCat(field->full_name(),
                     " has no member of SetSpec, so this server cannot use it. "
                     "Leave it out."));
  }
  RETURN_IF_ERROR(status);
  return spec;
}

absl::StatusOr<Set> ToFamily(const v1::StrategySet& set,
                             const FieldDescriptor& family) {
  const absl::StatusOr<SetSpec> spec =
      ToSpec(v1::StrategySet::GetReflection()->GetMessage(set, &family));
  RETURN_IF_ERROR(InField(family.name(), spec.status()));
  return MakeSet(family.name(), *spec);
}

absl::StatusOr<Set> ToOracle(const v1::Oracle& oracle,
                             const BestResponse& respond) {
  std::optional<Interval> range;
  if (oracle.has_low() || oracle.has_high())
    range = {oracle.low(), oracle.has_high() ? oracle.high() : 1};
  absl::StatusOr<Set> made = MakeOracleSet(oracle.n(), range, respond);
  RETURN_IF_ERROR(InField("oracle", made.status()));
  return made;
}

}  // namespace

absl::Status CheckLayout(const v1::Layout& layout, int rows, int columns) {
  const v1::Graph& graph = layout.graph();
  const auto span = [](const auto& list) {
    return std::span<const int>(list.data(), list.size());
  };
  RETURN_IF_ERROR(CheckCount("graph.num_vertices", graph.num_vertices(), 1));
  RETURN_IF_ERROR(CheckLength("graph.heads", graph.heads_size(),
                              graph.tails_size(), "tail"));
  RETURN_IF_ERROR(CheckDecorations(graph));
  for (const auto& [field, vertices] :
       {std::pair{"graph.tails", span(graph.tails())},
        {"graph.heads", span(graph.heads())},
        {"column_vertices", span(layout.column_vertices())},
        {"starts", span(layout.starts())},
        {"ends", span(layout.ends())}})
    RETURN_IF_ERROR(
        CheckIndices(field, vertices, graph.num_vertices(), "vertices"));
  for (const auto& [field, edges] :
       {std::pair{"row_edges", span(layout.row_edges())},
        {"column_edges", span(layout.column_edges())}}) {
    for (const int edge : edges) {
      if (edge != -1)
        RETURN_IF_ERROR(CheckIndex(field, edge, graph.tails_size(), "edges"));
    }
  }
  RETURN_IF_ERROR(CheckOptionalList("edge_times", layout.edge_times_size(),
                                    graph.tails_size(), "edge"));
  const double step_length = layout.step_length();
  for (const auto& [field, times] :
       {std::pair{"edge_times", SpanOf(layout.edge_times())},
        {"step_length", In(&step_length, 1)}}) {
    RETURN_IF_ERROR(CheckNumbers(field, times));
    RETURN_IF_ERROR(CheckPositive(field, times, /*zero_allowed=*/true));
  }
  if (!layout.column_edges().empty() && !layout.column_vertices().empty())
    return Invalid("column_edges and column_vertices are both set. Give one.");
  RETURN_IF_ERROR(
      CheckOptionalList("row_edges", layout.row_edges_size(), rows, "element"));
  RETURN_IF_ERROR(CheckOptionalList("column_edges", layout.column_edges_size(),
                                    columns, "element"));
  return CheckOptionalList("column_vertices", layout.column_vertices_size(),
                           columns, "element");
}

std::string FamilyOf(const v1::StrategySet& set) {
  const FieldDescriptor* field = FamilyField(set);
  return field == nullptr ? "" : field->name();
}

absl::StatusOr<Set> ToSet(const char* field, const v1::StrategySet& set,
                          const BestResponse& oracle) {
  const FieldDescriptor* family = FamilyField(set);
  if (family == nullptr) {
    return Invalid(field, " is not set. Give one of ",
                   absl::StrJoin(FamilyNames(), ", "), ".");
  }
  absl::StatusOr<Set> made = set.has_oracle() ? ToOracle(set.oracle(), oracle)
                                              : ToFamily(set, *family);
  RETURN_IF_ERROR(InField(field, made.status()));
  RETURN_IF_ERROR(
      InField(field, CheckOptionalList("labels", set.labels_size(),
                                       NumElements(*made), "element")));
  RETURN_IF_ERROR(InField(
      field, InField(family->name(),
                     CheckNames(set.sequence_form(), NumElements(*made)))));
  if (!set.has_constraints()) return made;
  const v1::Constraints& limits = set.constraints();
  made = Constrain(*std::move(made),
                   {Copied(limits.lower()), Copied(limits.upper()),
                    ToMatrix(limits.a_ub()), Copied(limits.b_ub())});
  RETURN_IF_ERROR(InField(field, made.status()));
  return made;
}

bool SameSet(const v1::StrategySet& a, const v1::StrategySet& b) {
  return a.family_case() == b.family_case() &&
         FamilyBytes(a) == FamilyBytes(b) &&
         a.constraints().SerializeAsString() ==
             b.constraints().SerializeAsString();
}

Matrix ToMatrix(const v1::Matrix& matrix) {
  switch (matrix.form_case()) {
    case v1::Matrix::kIdentity:
      return Matrix::Identity();
    case v1::Matrix::kDiagonal:
      return Matrix::Diagonal(Copied(matrix.diagonal().values()));
    case v1::Matrix::kDense:
      return Matrix::Dense(matrix.dense().rows(), matrix.dense().cols(),
                           Copied(matrix.dense().values()));
    case v1::Matrix::kSparse: {
      const v1::SparseMatrix& m = matrix.sparse();
      return Matrix::Sparse(m.rows(), m.cols(), Copied(m.row_indices()),
                            Copied(m.col_indices()), Copied(m.values()));
    }
    case v1::Matrix::kProduct: {
      std::vector<Matrix> factors;
      for (const v1::Matrix& factor : matrix.product().factors())
        factors.push_back(ToMatrix(factor));
      return Matrix::Product(std::move(factors));
    }
    case v1::Matrix::FORM_NOT_SET:
      break;
  }
  return {};
}

}  // namespace saddle::server
