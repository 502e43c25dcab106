#include "server/api/plans.h"

#include <algorithm>
#include <utility>

#include "common/views/labels.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/capabilities/requirements.h"
#include "core/capabilities/vertex_pool.h"
#include "core/capture/capture_game.h"
#include "server/api/api.h"
#include "server/api/one_shot.h"
#include "server/messages/fields.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"
#include "server/sessions/cursor.h"

namespace saddle::server {
namespace {

constexpr double kMaxLabelBytes = 5e8;
constexpr size_t kMaxKept = 16;

std::string VersionOf(const v1::Session& session) {
  return session.result().SerializeAsString();
}

// Says whether the row player's plans are wanted, and whether the column
// player's are.
absl::StatusOr<std::array<bool, 2>> Wanted(v1::Player player) {
  if (!v1::Player_IsValid(player))
    return Invalid(
        "player is ", player,
        ". Use PLAYER_ROW or PLAYER_COLUMN, or leave it out for both.");
  return std::array{player != v1::PLAYER_COLUMN, player != v1::PLAYER_ROW};
}

absl::StatusOr<std::unique_ptr<const Sampler>> NewSampler(
    const v1::Game& game, const std::array<Set, 2>& sets, int p,
    Strategy strategy) {
  // Under capture only the mixture itself earns the bound.
  return Sampler::Create(
      sets[p], std::move(strategy),
      game.objective() == v1::OBJECTIVE_CAPTURE ? nullptr : sets[1 - p]);
}

// Returns what player p plays, given the mixture that the solve kept, if any.
Strategy Played(const v1::Game& game, const v1::Result& result, int p,
                const v1::DecomposeResponse& kept) {
  const bool only_proof = p == 1 && result.report().has_attacked_target();
  return {PlayedMarginals(game, result, p),
          only_proof ? Mixture() : ToMixture(kept.strategies())};
}

// Returns the game of capture with its stakes removed, so that every trip
// counts alike.
Game WithoutStakes(Game game) {
  if (!game.row_maximizes) return game;
  game.row_maximizes = false;
  game.row_linear.clear();
  Matrix* loss = &game.loss;
  while (!loss->factors.empty()) loss = loss->factors.data();
  for (double& entry : loss->values) entry = -entry;
  return game;
}

// Draws player p's plans into the response of Sample or of SampleSession.
template <class Request, class Response>
absl::Status Draw(Work& work, const Request& request, const v1::Game& game,
                  const Set& set, const Sampler& sampler, int p,
                  Response& response) {
  const int count = request.count() == 0 ? 1 : request.count();
  RETURN_IF_ERROR(ReserveDraws(work, set, count));
  // The players' draws must be independent of each other too.
  std::optional<uint64_t> seed;
  if (request.has_seed()) seed = p == 0 ? request.seed() : ~request.seed();
  ASSIGN_OR_RETURN(const Samples samples, sampler.Draw(count, seed));
  v1::Samples& to =
      p == 0 ? *response.mutable_row() : *response.mutable_column();
  to.set_marginal_error(samples.marginal_error);
  return AddPlans(work, samples.strategies, game, p, *to.mutable_strategies());
}

// A caller's own strategy must be in the set, as must each part of its mixture.
absl::Status CheckStrategy(const Set& set, const Strategy& strategy) {
  RETURN_IF_ERROR(CheckMixture(set, strategy.mixture));
  if (strategy.mixture.empty()) return CheckMembership(set, strategy.marginals);
  Vector vertex(NumElements(set));
  for (const PureStrategy& pure : strategy.mixture) {
    CheckInterrupt();
    ToVertex(pure, vertex);
    RETURN_IF_ERROR(InField("mixture", CheckMembership(set, vertex)));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReserveDraws(Work& work, const Set& set, int count) {
  return work.Reserve(24 * std::min(count * (10.0 + NumElements(set)),
                                    1.0 * kMaxSampledElements));
}

// A label is repeated for every draw that uses it, so their size is added up
// and reserved first.
absl::Status AddLabelled(Work& work, const Mixture& draws,
                         const v1::StrategySet& set, Plans& to) {
  const auto view = ViewOf(set);
  const int end = view->EndOfLabelled();
  std::vector<std::string> made;
  double bytes = 0;
  for (const PureStrategy& draw : draws) {
    for (const int e : draw.elements) {
      if (e >= end) break;
      if (e >= std::ssize(made)) made.resize(e + 1);
      if (made[e].empty()) made[e] = view->Label(e);
      bytes += 16 + static_cast<double>(made[e].size());
    }
    if (bytes > kMaxLabelBytes)
      return Invalid(
          "the draws and their labels would pass the limit of 500 MB. Ask for "
          "fewer.");
  }
  RETURN_IF_ERROR(work.Reserve(5 * bytes));
  for (const PureStrategy& draw : draws) {
    v1::PureStrategy& strategy = *to.Add();
    Fill(draw, strategy);
    for (const int e : draw.elements) {
      if (e < end) strategy.add_labels(made[e]);
    }
  }
  return absl::OkStatus();
}

absl::Status AddPlans(Work& work, const Mixture& plans, const v1::Game& game,
                      int p, Plans& to) {
  RETURN_IF_ERROR(AddLabelled(work, plans, SetOf(game, p), to));
  return ViewOf(game, p)->CompletePlans(
      to, [&work](double bytes) { return work.Reserve(bytes); });
}

absl::StatusOr<v1::SampleResponse> AnswerSample(Work& work,
                                                v1::SampleRequest& request) {
  if (!request.has_row() && !request.has_column())
    return Invalid(
        "row and column are not set. Give a strategy for one, or for both.");
  v1::Game& game = *request.mutable_game();
  std::array<Set, 2> sets;
  ASSIGN_OR_RETURN(sets[0],
                   AdmitSet(work, "game.row", game.row(), Purpose::kDrawing));
  ASSIGN_OR_RETURN(
      sets[1], AdmitSet(work, "game.column", game.column(), Purpose::kDrawing));
  game.clear_layout();
  v1::SampleResponse response;
  for (const int p : {0, 1}) {
    if (!(p == 0 ? request.has_row() : request.has_column())) continue;
    const char* field = p == 0 ? "row" : "column";
    const v1::Strategy& given = p == 0 ? request.row() : request.column();
    Strategy strategy{Copied(given.marginals()), ToMixture(given.mixture())};
    const bool is_drawn = p == 1 && (NumElements(sets[p]) > kMostPlacesListed ||
                                     game.column().has_constraints());
    if (game.objective() == v1::OBJECTIVE_CAPTURE && strategy.mixture.empty() &&
        !is_drawn)
      return Invalid(field,
                     ".mixture is not set, and marginals do not settle the "
                     "chance of capture. Give it.");
    RETURN_IF_ERROR(InField(field, CheckStrategy(sets[p], strategy)));
    const auto sampler = NewSampler(game, sets, p, std::move(strategy));
    RETURN_IF_ERROR(InField(field, sampler.status()));
    RETURN_IF_ERROR(Draw(work, request, game, sets[p], **sampler, p, response));
  }
  return response;
}

absl::StatusOr<v1::DecomposeSessionResponse> PlanDrawer::ListMixtures(
    Work& work, const v1::DecomposeSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  ASSIGN_OR_RETURN(const auto wanted, Wanted(request.player()));
  ASSIGN_OR_RETURN(Snapshot stored,
                   store_.Read({work.caller(), request.id()},
                               {Part::kSets, Part::kStrategies,
                                Part::kRowMixture, Part::kColumnMixture}));
  RETURN_IF_ERROR(NameAttack(store_, {work.caller(), request.id()},
                             stored.parts[Part::kStrategies], stored.session));
  RETURN_IF_ERROR(AddStrategies(stored));
  v1::Game game;
  RETURN_IF_ERROR(Parse(work, std::move(stored.parts[Part::kSets]), game));
  v1::DecomposeSessionResponse response;
  for (const int p : {0, 1}) {
    if (!wanted[p]) continue;
    v1::DecomposeResponse kept;
    RETURN_IF_ERROR(Parse(
        work,
        std::move(
            stored.parts[p == 0 ? Part::kRowMixture : Part::kColumnMixture]),
        kept));
    Strategy played = Played(game, stored.session.result(), p, kept);
    Mixture& mixture = played.mixture;
    if (mixture.empty()) {
      ASSIGN_OR_RETURN(
          const Set set,
          AdmitSet(work, "set", p == 0 ? game.row() : game.column(),
                   Purpose::kDecomposing));
      ASSIGN_OR_RETURN(mixture, Decompose(set, played.marginals));
      if (p == 1 && game.objective() == v1::OBJECTIVE_CAPTURE) {
        ASSIGN_OR_RETURN(
            Snapshot rest,
            store_.Read({work.caller(), request.id()}, {Part::kPayoffs}));
        v1::Game whole;
        RETURN_IF_ERROR(
            Parse(work, std::move(rest.parts[Part::kPayoffs]), whole));
        whole.MergeFrom(game);
        ASSIGN_OR_RETURN(Game posed, ToGame(whole));
        ASSIGN_OR_RETURN(const auto problem,
                         Problem::Create(WithoutStakes(std::move(posed))));
        response.set_column_guarantee(
            ChanceOfCapture(*problem, mixture).value_or(0));
      }
    }
    std::ranges::stable_sort(mixture, std::greater(),
                             &PureStrategy::probability);
    RETURN_IF_ERROR(AddPlans(
        work, mixture, game, p,
        p == 0 ? *response.mutable_row() : *response.mutable_column()));
  }
  return response;
}

absl::StatusOr<v1::SampleSessionResponse> PlanDrawer::Answer(
    Work& work, const v1::SampleSessionRequest& request) {
  RETURN_IF_ERROR(CheckId(request.id()));
  ASSIGN_OR_RETURN(const auto wanted, Wanted(request.player()));
  const Key key{work.caller(), request.id()};
  ASSIGN_OR_RETURN(const Snapshot now, store_.Read(key));
  Setup setup = Find(key, VersionOf(now.session));
  if ((wanted[0] && !setup.samplers[0]) || (wanted[1] && !setup.samplers[1])) {
    RETURN_IF_ERROR(Complete(work, wanted, setup));
    Keep(setup);
  }
  work.Compute();
  v1::SampleSessionResponse response;
  for (const int p : {0, 1}) {
    if (wanted[p])
      RETURN_IF_ERROR(Draw(work, request, *setup.game, setup.sets[p],
                           *setup.samplers[p], p, response));
  }
  return response;
}

absl::Status PlanDrawer::Complete(Work& work, std::array<bool, 2> wanted,
                                  Setup& setup) {
  std::vector<Part> parts{Part::kStrategies, Part::kRowMixture,
                          Part::kColumnMixture};
  if (!setup.game) parts.push_back(Part::kSets);
  ASSIGN_OR_RETURN(Snapshot stored, store_.Read(setup.key, parts));
  const std::string version = VersionOf(stored.session);
  if (std::exchange(setup.version, version) != version) setup.samplers = {};
  RETURN_IF_ERROR(NameAttack(store_, setup.key, stored.parts[Part::kStrategies],
                             stored.session));
  RETURN_IF_ERROR(AddStrategies(stored));
  if (!setup.game) {
    const auto game = std::make_shared<v1::Game>();
    RETURN_IF_ERROR(Parse(work, std::move(stored.parts[Part::kSets]), *game));
    ASSIGN_OR_RETURN(setup.sets[0],
                     AdmitSet(work, "row", game->row(), Purpose::kDrawing));
    setup.sets[1] = setup.sets[0];
    if (!SameSet(game->row(), game->column())) {
      ASSIGN_OR_RETURN(setup.sets[1], AdmitSet(work, "column", game->column(),
                                               Purpose::kDrawing));
    }
    setup.game = game;
  }
  work.Compute();
  setup.bytes = static_cast<double>(setup.game->SpaceUsedLong());
  for (const int p : {0, 1}) {
    std::string& bytes =
        stored.parts[p == 0 ? Part::kRowMixture : Part::kColumnMixture];
    // A rounder, with its set, takes about this much for each element.
    setup.bytes += 150.0 * NumElements(setup.sets[p]) +
                   2.0 * static_cast<double>(bytes.size());
    if (!wanted[p] || setup.samplers[p]) continue;
    v1::DecomposeResponse mixture;
    RETURN_IF_ERROR(Parse(work, std::move(bytes), mixture));
    ASSIGN_OR_RETURN(
        setup.samplers[p],
        NewSampler(*setup.game, setup.sets, p,
                   Played(*setup.game, stored.session.result(), p, mixture)));
  }
  return absl::OkStatus();
}

PlanDrawer::Setup PlanDrawer::Find(const Key& key, const std::string& version) {
  const std::lock_guard lock(mutex_);
  for (Setup setup : kept_) {
    if (setup.key.id != key.id || setup.key.owner != key.owner) continue;
    if (std::exchange(setup.version, version) != version) setup.samplers = {};
    return setup;
  }
  return {key, version};
}

void PlanDrawer::Keep(const Setup& setup) {
  const std::lock_guard lock(mutex_);
  std::erase_if(
      kept_, [&](const Setup& other) { return other.key.id == setup.key.id; });
  if (setup.bytes > max_bytes_) return;
  kept_.push_front(setup);
  double bytes = 0;
  size_t count = 0;
  std::erase_if(kept_, [&](const Setup& other) {
    return (bytes += other.bytes) > max_bytes_ || ++count > kMaxKept;
  });
}

}  // namespace saddle::server
