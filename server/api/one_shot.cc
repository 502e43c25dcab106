#include "server/api/one_shot.h"

#include "core/base/status.h"
#include "proto/labels.h"
#include "saddle/operations.h"
#include "server/api/api.h"
#include "server/messages/fields.h"
#include "server/messages/footprint.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"

namespace saddle::server {
namespace {

absl::Status ReserveDraws(Work& work, const Set& set, int count) {
  return work.Reserve(24 * std::min(count * (10.0 + NumElements(set)),
                                    1.0 * kMaxSampledElements));
}

// Each label is repeated for every draw that uses it.
absl::Status AddLabelled(
    Work& work, const Mixture& draws, const v1::StrategySet& set,
    google::protobuf::RepeatedPtrField<v1::PureStrategy>& to) {
  std::vector<int> lengths;
  double bytes = 0;
  for (const PureStrategy& draw : draws) {
    for (const int e : draw.elements) {
      while (std::ssize(lengths) <= e)
        lengths.push_back(static_cast<int>(
            ElementLabel(set, static_cast<int>(lengths.size())).size()));
      bytes += 16 + lengths[e];
    }
  }
  if (bytes > 5e8)
    return Invalid(
        "the draws and their labels would pass the limit of 500 MB. Ask for "
        "fewer.");
  RETURN_IF_ERROR(work.Reserve(5 * bytes));
  for (const PureStrategy& draw : draws) FillLabelled(draw, set, *to.Add());
  return absl::OkStatus();
}

template <class Response>
absl::StatusOr<Response> WithPoint(const absl::StatusOr<Vector>& point) {
  RETURN_IF_ERROR(point.status());
  Response response;
  Fill(*point, *response.mutable_point());
  return response;
}

}  // namespace

absl::StatusOr<Set> AdmitSet(Work& work, const char* field,
                             const v1::StrategySet& set, bool decomposing) {
  RETURN_IF_ERROR(work.Reserve(BytesToValidate(set)));
  work.Compute();
  ASSIGN_OR_RETURN(Set made, ToSet(field, set));
  ASSIGN_OR_RETURN(const double bytes, EstimatedBytes(made, decomposing));
  RETURN_IF_ERROR(work.Reserve(bytes));
  return made;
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
  return WithPoint<v1::ProjectResponse>(
      Project(set, SpanOf(request.point()), map));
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
  ASSIGN_OR_RETURN(const Set set, AdmitSet(work, "set", request.set(), true));
  ASSIGN_OR_RETURN(const Mixture mixture,
                   Decompose(set, SpanOf(request.point())));
  v1::DecomposeResponse response;
  Fill(mixture, *response.mutable_strategies());
  return response;
}

absl::StatusOr<v1::SampleSessionResponse> AnswerSample(
    Work& work, Store& store, const v1::SampleSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  ASSIGN_OR_RETURN(Snapshot stored,
                   store.Read({work.caller(), request.id()},
                              {Part::kSets, Part::kStrategies,
                               Part::kRowMixture, Part::kColumnMixture}));
  RETURN_IF_ERROR(AddStrategies(stored));
  v1::Game game;
  RETURN_IF_ERROR(Parse(work, std::move(stored.parts[Part::kSets]), game));
  v1::SampleSessionResponse response;
  const int count = request.count() == 0 ? 1 : request.count();
  for (const bool row : {true, false}) {
    const v1::StrategySet& message = row ? game.row() : game.column();
    const auto& marginals =
        (row ? stored.session.result().row() : stored.session.result().column())
            .marginals();
    v1::DecomposeResponse mixture;
    RETURN_IF_ERROR(Parse(
        work,
        std::move(stored.parts[row ? Part::kRowMixture : Part::kColumnMixture]),
        mixture));
    ASSIGN_OR_RETURN(const Set set,
                     AdmitSet(work, row ? "row" : "column", message));
    RETURN_IF_ERROR(ReserveDraws(work, set, count));
    // The players' draws must be independent of each other too.
    std::optional<uint64_t> seed;
    if (request.has_seed()) seed = row ? request.seed() : ~request.seed();
    ASSIGN_OR_RETURN(const Samples samples,
                     Sample(set,
                            {{marginals.begin(), marginals.end()},
                             ToMixture(mixture.strategies())},
                            count, seed));
    v1::Samples& to =
        row ? *response.mutable_row() : *response.mutable_column();
    to.set_marginal_error(samples.marginal_error);
    RETURN_IF_ERROR(AddLabelled(work, samples.strategies, message,
                                *to.mutable_strategies()));
  }
  return response;
}

}  // namespace saddle::server
