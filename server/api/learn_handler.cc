// Learn: one response for each request, on a learner that the stream owns.
#include <utility>

#include "common/views/labels.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "core/capabilities/requirements.h"
#include "saddle/learner.h"
#include "server/api/api.h"
#include "server/api/one_shot.h"
#include "server/messages/fields.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"

namespace saddle::server {
namespace {

// The largest magnitude in a guess, which is the limit of Learner::Expect().
constexpr double kMostGuessed = 1e100;

class LearnHandler : public Handler {
 public:
  LearnHandler(Resources& resources, Call& call)
      : resources_(resources), call_(call) {}

  void OnRead(std::optional<std::string> message) override {
    if (!message && learner_) {
      call_.Finish(absl::OkStatus());
      return;
    }
    absl::Status status = Guarded([&] { return Answer(std::move(message)); });
    // Only a failure to start ends the stream. A bad loss leaves the learner as
    // it was.
    if (!status.ok() && (!learner_ || absl::IsCancelled(status))) {
      call_.Finish(status);
      return;
    }
    response_.set_error(std::string(status.message()));
    call_.Write(response_.SerializeAsString());
  }

  void OnWritten(bool ok) override {
    if (ok) {
      call_.Read();
    } else {
      call_.Finish(absl::CancelledError("the call was cancelled"));
    }
  }

 private:
  absl::Status Answer(std::optional<std::string> message) {
    ASSIGN_OR_RETURN(const Quota::Share share,
                     resources_.calls.Take(call_.caller()));
    Work work(resources_, call_.caller(), call_.cancelled());
    work.ReplaceReservations(memory_);
    v1::LearnRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    if (!learner_) {
      if (!request.has_start())
        return Invalid("start is not set. Send it in the first request.");
      RETURN_IF_ERROR(InField("start", Start(work, request.start())));
      return Reply(std::move(learner_), request);
    }
    if (request.has_start() || !(request.has_loss() || request.has_guess()))
      return Invalid(
          "loss is not set. Send a loss, a guess or both in every request "
          "after the first.");
    // A bad guess must be refused before the loss that it came with counts.
    if (request.has_guess()) RETURN_IF_ERROR(CheckGuess(request.guess()));
    work.Compute();
    if (request.has_loss()) {
      RETURN_IF_ERROR(learner_->Observe(SpanOf(request.loss().values())));
    } else {
      RETURN_IF_ERROR(learner_->Expect(SpanOf(request.guess().values())));
      request.clear_guess();
    }
    return Reply(std::move(learner_), request);
  }

  absl::Status CheckGuess(const v1::Loss& guess) const {
    if (!start_.optimistic())
      return Invalid(
          "guess is set, but the learner is not optimistic. Start it with "
          "optimistic, or leave the guess out.");
    return CheckPoint(set_, "guess", SpanOf(guess.values()), kMostGuessed);
  }

  // The learner has changed, so an error drops it, which ends the stream.
  absl::Status Reply(std::unique_ptr<Learner> learner,
                     const v1::LearnRequest& request) {
    if (request.has_guess()) {
      RETURN_IF_ERROR(CheckGuess(request.guess()));
      RETURN_IF_ERROR(learner->Expect(SpanOf(request.guess().values())));
    }
    RETURN_IF_ERROR(Report(*learner));
    learner_ = std::move(learner);
    return absl::OkStatus();
  }

  absl::Status Start(Work& work, const v1::LearnStart& start) {
    ASSIGN_OR_RETURN(set_, AdmitSet(work, "set", start.set(),
                                    start.sample() ? Purpose::kDecomposing
                                                   : Purpose::kComputing));
    LearnerOptions options{.engine = start.engine(),
                           .oracle_samples = start.oracle_samples()};
    options.step_decay = start.step_decay();
    options.optimistic = start.optimistic();
    options.memory_gate = ReservingGate(work);
    if (start.has_step_size()) options.step_size = start.step_size();
    if (start.has_seed()) options.seed = start.seed();
    ASSIGN_OR_RETURN(learner_, Learner::Create(set_, options));
    start_ = start;
    memory_ = work.TakeReservations();
    return absl::OkStatus();
  }

  absl::Status Report(Learner& learner) {
    const PlayerRound state = learner.state();
    response_.Clear();
    response_.set_rounds(learner.rounds());
    Fill(state.iterate, *response_.mutable_strategy());
    response_.set_regret(state.regret.value_or(0));
    if (state.regret_bound) response_.set_regret_bound(*state.regret_bound);
    if (state.probable_regret_bound)
      response_.set_probable_regret_bound(*state.probable_regret_bound);
    if (state.step_size) response_.set_step_size(*state.step_size);
    response_.set_approximate(state.approximate);
    if (!start_.sample()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const PureStrategy drawn, learner.Sample());
    Fill(drawn, *response_.mutable_sample());
    const ElementLabels labels(start_.set());
    for (const int e : drawn.elements)
      response_.mutable_sample()->add_labels(labels[e]);
    return absl::OkStatus();
  }

  Resources& resources_;
  Call& call_;
  std::vector<Quota::Share> memory_;
  v1::LearnStart start_;
  Set set_;
  std::unique_ptr<Learner> learner_;
  v1::LearnResponse response_;
};

}  // namespace

std::unique_ptr<Handler> NewLearnHandler(Resources& resources, Call& call) {
  return std::make_unique<LearnHandler>(resources, call);
}

}  // namespace saddle::server
