// Request validation and solving. The input picks a valid request and a series
// of changes to its fields or bytes, so that most requests get past the parser.
#include <fuzzer/FuzzedDataProvider.h>
#include <google/protobuf/text_format.h>

#include <array>
#include <bit>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "common/api/protobuf_versions.h"
#include "core/base/abort.h"
#include "core/base/kernels.h"
#include "core/base/status.h"
#include "server/api/api.h"
#include "server/api/model_calls.h"
#include "server/api/one_shot.h"
#include "server/api/plans.h"
#include "server/messages/footprint.h"
#include "server/messages/to_core.h"

namespace saddle::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Each has four elements.
const std::vector<v1::StrategySet>& Sets() {
  static const auto sets = [] {
    const std::string lock = "locked_sets: 0 locked_chances: [0.5,0.5,0]";
    const std::string ring =
        "graph {num_vertices: 4 tails: [0,1,2,3] heads: [1,2,3,0]";
    const std::string dense =
        "{dense {rows: 2 cols: 4 values: [1,0,1,1,0,1,1,2]}}";
    const std::string pair = "graph {num_vertices: 2 tails: 0 heads: 1}";
    std::vector<v1::StrategySet> all;
    for (const std::string& text : std::vector<std::string>{
             "simplex {n: 4}",
             "k_set {n: 4 k: 2}",
             "partition_matroid {blocks: [0,0,1,1] picks: [1,1]}",
             "spanning_tree {" + ring + "}}",
             "linear_matroid {matrix " + dense + "}",
             "transversal_matroid {n:4 groups:[{items:[0,1]},{items:[1,2]}]}",
             "matching_matroid {" + ring + "}}",
             "gammoid {" + ring + "} sources: [0,1] targets: [0,1,2,3]}",
             "permutahedron {weights: [1,2,2,5]}",
             "coverage {covers:[{items:0},{items:0},{},{}] item_weights:2}",
             "path {" + ring + "} target: 2}",
             "cut {" + ring + "} target: 2}",
             "perfect_matching {" + ring + "}}",
             "sequence_form {parents: [0,1] sizes: [2,1]}",
             "sequence_form {parents: 0 sizes: 3 " + lock + "}",
             "cycle_cover {" + ring + " directed: true}}",
             "circulation {" + ring + " directed: true}}",
             "degree_subgraph {" + ring + "} degrees: [1,1,1,1]}",
             "integer_program {a_ub " + dense +
                 " b_ub: [1,2] upper: [1,2,1,3] implied: 1}",
             "oracle {n: 4}",
             "walks {" + pair + " guards: 1 steps: 1 attack_steps: 1}",
             "polytope {a_ub " + dense + " b_ub: [1,2]}"}) {
      if (!google::protobuf::TextFormat::ParseFromString(text,
                                                         &all.emplace_back()))
        std::abort();
    }
    return all;
  }();
  return sets;
}

double Number(FuzzedDataProvider& in) {
  const int kind = in.ConsumeIntegralInRange(0, 9);
  const int small = in.ConsumeIntegralInRange(0, 19) - 4;
  if (kind < 7) return small / 4.0;
  if (kind == 7)
    return small * std::pow(10, in.ConsumeIntegralInRange(-320, 300));
  return kind == 8 ? std::pow(10, small)
                   : std::bit_cast<double>(in.ConsumeIntegral<uint64_t>());
}

void Mutate(Message& message, FuzzedDataProvider& in, int depth = 0) {
  const auto& reflection = *message.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  if (in.ConsumeIntegralInRange(0, 3) < 3)
    reflection.ListFields(message, &fields);
  for (int i = 0, set = static_cast<int>(fields.size());
       set == 0 && i < message.GetDescriptor()->field_count(); ++i)
    fields.push_back(message.GetDescriptor()->field(i));
  if (fields.empty() || depth > 8) return;
  const FieldDescriptor* field =
      fields[in.ConsumeIntegralInRange<size_t>(0, fields.size() - 1)];
  const bool list = field->is_repeated();
  const int size = list ? reflection.FieldSize(message, field) : 0;
  const int at = in.ConsumeIntegralInRange(0, size + 1);
  if (at > size && size > 0) return reflection.RemoveLast(&message, field);
  if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
    return Mutate(!list ? *reflection.MutableMessage(&message, field)
                  : at < size
                      ? *reflection.MutableRepeatedMessage(&message, field, at)
                      : *reflection.AddMessage(&message, field),
                  in, depth + 1);
  }
  std::string value = "true";
  if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING)
    value = "'x'";
  else if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE)
    value = absl::StrCat(Number(in));
  else if (field->cpp_type() != FieldDescriptor::CPPTYPE_BOOL)
    value = absl::StrCat(in.ConsumeIntegralInRange(0, 15) < 15
                             ? in.ConsumeIntegralInRange(0, 9)
                             : in.ConsumeIntegral<int32_t>());
  google::protobuf::TextFormat::ParseFieldValueFromString(value, field,
                                                          &message);
  if (at < size && reflection.FieldSize(message, field) > size) {
    reflection.SwapElements(&message, field, at, size);
    reflection.RemoveLast(&message, field);
  }
}

template <class Request, class Answer>
void Send(Request request, FuzzedDataProvider& in, Answer answer) {
  for (int changes = in.ConsumeIntegralInRange(0, 12); changes > 0; --changes)
    Mutate(request, in);
  std::string bytes = request.SerializeAsString();
  if (in.ConsumeIntegralInRange(0, 7) == 7) {
    bytes.replace(in.ConsumeIntegralInRange<size_t>(0, bytes.size()),
                  in.ConsumeIntegralInRange(0, 4),
                  in.ConsumeRandomLengthString(40));
  }
  Resources resources(
      {.workers = 1, .memory_mb = {100, 100}, .max_call_seconds = 0.1});
  const std::atomic<bool> cancelled = false;
  Work work(resources, "", cancelled);
  Guarded([&] {
    RETURN_IF_ERROR(Parse(work, bytes, request));
    return answer(work, request).status();
  }).IgnoreError();
}

absl::StatusOr<Result> SolveBriefly(Work& work,
                                    const v1::SolveRequest& request) {
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(request.game())));
  work.Compute();
  ASSIGN_OR_RETURN(Game game, ToGame(request.game()));
  v1::Session session;
  *session.mutable_options() = request.options();
  ASSIGN_OR_RETURN(const auto solver,
                   Solver::Create(std::move(game), ToOptions(session)));
  RETURN_IF_ERROR(work.Reserve(solver->EstimatedBytes()));
  solver->AllowSecondThread(false);
  for (int i = 0; i < 30 && solver->Step().value_or(nullptr) != nullptr; ++i) {
  }
  Result result = solver->result();
  if (!(result.lower_bound <= result.upper_bound) ||
      !std::isfinite(result.upper_bound - result.lower_bound) ||
      !std::isfinite(AbsSum(result.row.marginals) +
                     AbsSum(result.column.marginals)))
    std::abort();
  return result;
}

void Run(FuzzedDataProvider& in) {
  const auto set = [&] {
    return Sets()[in.ConsumeIntegralInRange<size_t>(0, Sets().size() - 1)];
  };
  const auto fill = [&](auto* values, int count = 4) {
    for (int i = 0; i < count; ++i)
      values->Add(in.ConsumeBool() ? Number(in) : 0.5);
  };
  const auto on_point = [&](auto request, auto field, auto answer) {
    *request.mutable_set() = set();
    fill((request.*field)());
    Send(request, in, answer);
  };
  const int call = in.ConsumeIntegralInRange(0, 13);
  if (call == 0)
    return on_point(v1::MarginalsRequest(),
                    &v1::MarginalsRequest::mutable_log_weights,
                    AnswerMarginals);
  if (call == 1)
    return on_point(v1::ProjectRequest(), &v1::ProjectRequest::mutable_point,
                    AnswerProject);
  if (call == 2)
    return on_point(v1::LexBaseRequest(), &v1::LexBaseRequest::mutable_weights,
                    AnswerLexBase);
  if (call == 3)
    return on_point(v1::DecomposeRequest(),
                    &v1::DecomposeRequest::mutable_point, AnswerDecompose);
  if (call == 4)
    return on_point(v1::SymmetricLossRequest(),
                    &v1::SymmetricLossRequest::mutable_point,
                    AnswerSymmetricLoss);
  v1::SolveRequest request;
  v1::Game& game = *request.mutable_game();
  *game.mutable_row() = set();
  *game.mutable_column() = call == 5 ? game.row() : set();
  if (call == 12) {
    v1::SampleRequest sample;
    *sample.mutable_game() = game;
    fill(sample.mutable_row()->mutable_marginals());
    return Send(sample, in, AnswerSample);
  }
  if (call == 6) {
    // Large enough that `auto` does not go straight to the LP.
    game.mutable_column()->mutable_k_set()->set_n(40);
    game.mutable_column()->mutable_k_set()->set_k(3);
  }
  if (call != 6 && in.ConsumeBool()) {
    fill(game.mutable_loss()->mutable_diagonal()->mutable_values());
  } else {
    v1::DenseMatrix& dense = *game.mutable_loss()->mutable_dense();
    dense.set_rows(4);
    dense.set_cols(call == 6 ? 40 : 4);
    fill(dense.mutable_values(), 4 * dense.cols());
  }
  if (call == 13) {
    v1::EvaluateRequest evaluate;
    *evaluate.mutable_game() = game;
    evaluate.set_player(v1::PLAYER_ROW);
    v1::Choice& choice = *evaluate.mutable_strategy()->add_behaviour();
    choice.set_name("1");
    fill(choice.mutable_chances(), 2);
    return Send(evaluate, in, AnswerEvaluate);
  }
  if (call == 5) {
    v1::SymmetricRequest symmetric;
    *symmetric.mutable_game() = game;
    return Send(symmetric, in, AnswerSymmetric);
  }
  request.mutable_options()->set_engine(
      EngineNames()[in.ConsumeIntegralInRange<size_t>(
          0, EngineNames().size() - 1)]);
  request.mutable_options()->set_seed(1);
  Send(request, in, SolveBriefly);
}

}  // namespace
}  // namespace saddle::server

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  saddle::SilenceProtobufLog();
  FuzzedDataProvider in(data, size);
  saddle::server::Run(in);
  return 0;
}
