#include "server/messages/to_core.h"

#include <google/protobuf/reflection.h>

#include <map>
#include <variant>

#include "absl/strings/str_join.h"
#include "core/game/checks.h"

namespace saddle::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

constexpr size_t kMaxTitleBytes = 1000;

template <class Repeated>
auto Copied(const Repeated& values) {
  return std::vector<typename Repeated::value_type>(values.begin(),
                                                    values.end());
}

std::vector<const FieldDescriptor*> FieldsOf(const Message& message) {
  std::vector<const FieldDescriptor*> fields;
  message.GetReflection()->ListFields(message, &fields);
  return fields;
}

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

absl::Status CheckOptionalList(const char* field, int length, int expected,
                               const char* each) {
  if (length == 0 || expected < 0) return absl::OkStatus();
  return CheckLength(field, length, expected, absl::StrCat(each, ", or none"));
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
  return CheckNumbers("graph.y", SpanOf(graph.y()));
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

  void operator()(int SetSpec::*to) const {
    spec.*to = from.GetReflection()->GetInt32(from, field);
  }
  template <class T>
  void operator()(std::vector<T> SetSpec::*to) const {
    for (const T value : List<T>()) (spec.*to).push_back(value);
  }
  void operator()(std::vector<std::vector<int>> SetSpec::*to) const {
    for (const v1::Items& items : List<v1::Items>())
      (spec.*to).push_back(Copied(items.items()));
  }
  void operator()(Matrix SetSpec::*to) const {
    spec.*to = ToMatrix(Nested<v1::Matrix>());
  }
  void operator()(Graph SetSpec::*to) const {
    const auto& graph = Nested<v1::Graph>();
    spec.*to = {graph.num_vertices(), Copied(graph.tails()),
                Copied(graph.heads()), graph.directed()};
    status = CheckDecorations(graph);
  }

  const Message& from;
  const FieldDescriptor* field;
  SetSpec& spec;
  absl::Status& status;
};

absl::StatusOr<SetSpec> ToSpec(const Message& family) {
  using Member =
      std::variant<int SetSpec::*, std::vector<int> SetSpec::*,
                   Vector SetSpec::*, std::vector<std::vector<int>> SetSpec::*,
                   Matrix SetSpec::*, Graph SetSpec::*>;
  static const std::map<std::string, Member> members = {
      {"n", &SetSpec::n},
      {"k", &SetSpec::k},
      {"graph", &SetSpec::graph},
      {"source", &SetSpec::source},
      {"target", &SetSpec::target},
      {"sources", &SetSpec::sources},
      {"targets", &SetSpec::targets},
      {"degrees", &SetSpec::degrees},
      {"blocks", &SetSpec::blocks},
      {"picks", &SetSpec::picks},
      {"groups", &SetSpec::groups},
      {"covers", &SetSpec::covers},
      {"weights", &SetSpec::weights},
      {"item_weights", &SetSpec::item_weights},
      {"matrix", &SetSpec::matrix},
      {"a_ub", &SetSpec::a_ub},
      {"b_ub", &SetSpec::b_ub},
      {"a_eq", &SetSpec::a_eq},
      {"b_eq", &SetSpec::b_eq}};
  SetSpec spec;
  absl::Status status;
  for (const FieldDescriptor* field : FieldsOf(family)) {
    std::visit(FieldReader{family, field, spec, status},
               members.at(field->name()));
  }
  RETURN_IF_ERROR(status);
  return spec;
}

}  // namespace

std::string FamilyOf(const v1::StrategySet& set) {
  const FieldDescriptor* field = FamilyField(set);
  return field == nullptr ? "" : field->name();
}

absl::StatusOr<Set> ToSet(const char* field, const v1::StrategySet& set) {
  const FieldDescriptor* family = FamilyField(set);
  if (family == nullptr) {
    return Invalid(field, " is not set. Give one of ",
                   absl::StrJoin(FamilyNames(), ", "), ".");
  }
  const absl::StatusOr<SetSpec> spec =
      ToSpec(v1::StrategySet::GetReflection()->GetMessage(set, family));
  RETURN_IF_ERROR(InField(field, InField(family->name(), spec.status())));
  absl::StatusOr<Set> made = MakeSet(family->name(), *spec);
  RETURN_IF_ERROR(InField(field, made.status()));
  RETURN_IF_ERROR(
      InField(field, CheckOptionalList("labels", set.labels_size(),
                                       NumElements(*made), "element")));
  return made;
}

absl::StatusOr<Game> ToGame(const v1::Game& game) {
  RETURN_IF_ERROR(CheckCount("title's length", std::ssize(game.title()), 0,
                             kMaxTitleBytes));
  Game result;
  ASSIGN_OR_RETURN(result.row, ToSet("row", game.row()));
  // Players with the same set share it, and with it the analysis of its graph.
  if (FamilyBytes(game.column()) == FamilyBytes(game.row())) {
    result.column = result.row;
    RETURN_IF_ERROR(CheckOptionalList("column.labels",
                                      game.column().labels_size(),
                                      NumElements(result.row), "element"));
  } else {
    ASSIGN_OR_RETURN(result.column, ToSet("column", game.column()));
  }
  result.loss = ToMatrix(game.loss());
  result.row_linear = Copied(game.row_linear());
  result.column_linear = Copied(game.column_linear());
  result.row_maximizes = game.row_maximizes();
  return result;
}

SolveOptions ToOptions(const v1::SolveOptions& options) {
  SolveOptions result{.fixed_step = options.fixed_step(),
                      .oracle_samples = options.oracle_samples(),
                      .adversary_tolerance = options.adversary_tolerance()};
  if (!options.engine().empty()) result.engine = options.engine();
  if (options.has_gap()) result.gap = options.gap();
  if (options.has_relative_gap()) result.relative_gap = options.relative_gap();
  if (options.has_max_rounds()) result.max_rounds = options.max_rounds();
  if (options.has_time_limit_seconds())
    result.time_limit_seconds = options.time_limit_seconds();
  if (options.has_seed()) result.seed = options.seed();
  if (options.has_step_size()) result.step_size = options.step_size();
  return result;
}

Mixture ToMixture(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& strategies) {
  Mixture mixture;
  for (const v1::PureStrategy& strategy : strategies) {
    mixture.push_back({strategy.probability(), Copied(strategy.elements()),
                       Copied(strategy.amounts())});
  }
  return mixture;
}

double BytesToValidate(const Message& message) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  double bytes = 0;
  double shape = 1;
  for (const FieldDescriptor* field : FieldsOf(message)) {
    const bool nested = field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE;
    const std::string& name = field->name();
    if (field->is_repeated()) {
      const int count = reflection.FieldSize(message, field);
      const bool entries = name == "values" || name.ends_with("_indices");
      bytes += (entries ? 32.0 : 100.0) * count;
      for (int i = 0; nested && i < count; ++i)
        bytes +=
            BytesToValidate(reflection.GetRepeatedMessage(message, field, i));
    } else if (nested) {
      bytes += BytesToValidate(reflection.GetMessage(message, field));
    } else if (name == "n" || name == "num_vertices" || name == "rows" ||
               name == "cols") {
      const int count = reflection.GetInt32(message, field);
      if (count < 0 || count > kMaxElements) continue;
      bytes += 200.0 * count;
      shape *= count;
    }
  }
  // A sparse matrix may have to be made dense.
  return bytes + 24 * std::min(shape, 16e6);
}

}  // namespace saddle::server
