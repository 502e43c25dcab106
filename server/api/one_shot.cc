#include "server/api/one_shot.h"

#include "core/base/status.h"
#include "saddle/operations.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"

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
                             const v1::StrategySet& set) {
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(set)));
  work.Compute();
  ASSIGN_OR_RETURN(Set made, ToSet(field, set));
  ASSIGN_OR_RETURN(const double bytes, EstimatedBytes(made));
  RETURN_IF_ERROR(work.Reserve(bytes));
  return made;
}

absl::StatusOr<v1::MarginalsResponse> AnswerMarginals(
    Work& work, const v1::MarginalsRequest& request) {
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set()));
  MarginalsOptions options{.oracle_samples = request.oracle_samples()};
  if (request.has_seed()) options.seed = request.seed();
  ASSIGN_OR_RETURN(const ProductMarginals answer,
                   Marginals(set, SpanOf(request.log_weights()), options));
  v1::MarginalsResponse response;
  Fill(answer.marginals, *response.mutable_marginals());
  if (answer.log_partition) response.set_log_partition(*answer.log_partition);
  response.set_approximate(!answer.log_partition);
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
  return WithPoint<v1::ProjectResponse>(
      Project(set, SpanOf(request.point()), map));
}

}  // namespace saddle::server
