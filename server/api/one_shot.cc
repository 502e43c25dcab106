#include "server/api/one_shot.h"

#include "core/base/status.h"
#include "core/operations/project.h"
#include "saddle/operations.h"
#include "server/api/api.h"
#include "server/api/plans.h"
#include "server/messages/fields.h"
#include "server/messages/footprint.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"

namespace saddle::server {
namespace {

template <class Response>
absl::StatusOr<Response> WithPoint(const absl::StatusOr<Vector>& point) {
  RETURN_IF_ERROR(point.status());
  Response response;
  Fill(*point, *response.mutable_point());
  return response;
}

}  // namespace

absl::StatusOr<Set> AdmitSet(Work& work, const char* field,
                             const v1::StrategySet& set, Purpose purpose) {
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(set)));
  work.Compute();
  ASSIGN_OR_RETURN(Set made, ToSet(field, set));
  // Drawing holds no more than validating did, and needs no analysis.
  if (purpose == Purpose::kDrawing) return made;
  ASSIGN_OR_RETURN(const double bytes,
                   EstimatedBytes(made, purpose == Purpose::kDecomposing));
  RETURN_IF_ERROR(work.Reserve(bytes));
  return made;
}

std::function<absl::Status(double bytes)> ReservingGate(Work& work) {
  return [&work, reserved = 0.0](double bytes) mutable -> absl::Status {
    RETURN_IF_ERROR(work.Reserve(bytes - reserved));
    reserved = bytes;
    return absl::OkStatus();
  };
}

absl::StatusOr<v1::MarginalsResponse> AnswerMarginals(
    Work& work, const v1::MarginalsRequest& request) {
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set()));
  MarginalsOptions options{.oracle_samples = request.oracle_samples(),
                           .samples = request.samples()};
  RETURN_IF_ERROR(ReserveDraws(work, set, request.samples()));
  if (request.has_seed()) options.seed = request.seed();
  ASSIGN_OR_RETURN(const ProductMarginals answer,
                   Marginals(set, SpanOf(request.log_weights()), options));
  v1::MarginalsResponse response;
  Fill(answer.marginals, *response.mutable_marginals());
  if (answer.log_partition) response.set_log_partition(*answer.log_partition);
  response.set_approximate(!answer.log_partition);
  RETURN_IF_ERROR(AddLabelled(work, answer.samples, request.set(),
                              *response.mutable_samples()));
  return response;
}

absl::StatusOr<v1::ProjectResponse> AnswerProject(
    Work& work, const v1::ProjectRequest& request) {
  if (!v1::MirrorMap_IsValid(request.map())) {
    return Invalid("map is ", request.map(),
                   ". Use MIRROR_MAP_EUCLIDEAN or MIRROR_MAP_ENTROPY.");
  }
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set()));
  const MirrorMap map = request.map() == v1::MIRROR_MAP_ENTROPY
                            ? MirrorMap::kEntropy
                            : MirrorMap::kEuclidean;
  MemoryLedger memory;
  memory.set_gate(ReservingGate(work));
  return WithPoint<v1::ProjectResponse>(
      Project(set, SpanOf(request.point()), map, memory));
}

absl::StatusOr<v1::LexBaseResponse> AnswerLexBase(
    Work& work, const v1::LexBaseRequest& request) {
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set()));
  const Vector ones(request.weights().empty() ? NumElements(set) : 0, 1);
  return WithPoint<v1::LexBaseResponse>(LexBase(
      set, request.weights().empty() ? ones : SpanOf(request.weights())));
}

absl::StatusOr<v1::SymmetricResponse> AnswerSymmetric(
    Work& work, const v1::SymmetricRequest& request) {
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(request.game())));
  work.Compute();
  ASSIGN_OR_RETURN(Game game, ToGame(request.game()));
  ASSIGN_OR_RETURN(const double bytes, EstimatedBytes(game.row, true));
  RETURN_IF_ERROR(work.Reserve(2 * bytes));
  ASSIGN_OR_RETURN(const SymmetricEquilibrium answer,
                   FindSymmetricEquilibrium(std::move(game)));
  v1::SymmetricResponse response;
  response.set_exists(answer.exists);
  Fill(answer.point, *response.mutable_point());
  response.set_unique(answer.unique);
  response.set_reason(answer.reason);
  if (answer.exists) response.set_value(answer.value);
  return response;
}

absl::StatusOr<v1::SymmetricLossResponse> AnswerSymmetricLoss(
    Work& work, const v1::SymmetricLossRequest& request) {
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set()));
  ASSIGN_OR_RETURN(const Vector diagonal,
                   SymmetricLoss(set, SpanOf(request.point())));
  v1::SymmetricLossResponse response;
  v1::Game& game = *response.mutable_game();
  *game.mutable_row() = *game.mutable_column() = request.set();
  Fill(diagonal, *game.mutable_loss()->mutable_diagonal()->mutable_values());
  return response;
}

absl::StatusOr<v1::DecomposeResponse> AnswerDecompose(
    Work& work, const v1::DecomposeRequest& request) {
  ASSIGN_OR_RETURN(const Set set,
                   AdmitSet(work, "set", request.set(), Purpose::kDecomposing));
  ASSIGN_OR_RETURN(const Mixture mixture,
                   Decompose(set, SpanOf(request.point())));
  v1::DecomposeResponse response;
  Fill(mixture, *response.mutable_strategies());
  return response;
}

}  // namespace saddle::server
