// Learn: one response for each request, on a learner that the stream owns.
#include <utility>

#include "common/views/labels.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "saddle/learner.h"
#include "server/api/api.h"
#include "server/api/one_shot.h"
#include "server/messages/fields.h"
#include "server/messages/from_core.h"
#include "server/messages/to_core.h"
#include "server/messages/to_set.h"

namespace saddle::server {
namespace {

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
    v1::LearnRequest request;
    RETURN_IF_ERROR(Parse(work, std::move(message), request));
    if (!learner_) {
      if (!request.has_start())
        return Invalid("start is not set. Send it in the first request.");
      return InField("start", Start(work, request.start()));
    }
    if (!request.has_loss())
      return Invalid(
          "loss is not set. Send one in every request after the first.");
    work.Compute();
    RETURN_IF_ERROR(learner_->Observe(SpanOf(request.loss().values())));
    // The loss has counted, so from here an error must end the stream.
    std::unique_ptr<Learner> learner = std::move(learner_);
    RETURN_IF_ERROR(Report(*learner));
    learner_ = std::move(learner);
    return absl::OkStatus();
  }

  absl::Status Start(Work& work, const v1::LearnStart& start) {
    ASSIGN_OR_RETURN(Set set, AdmitSet(work, "set", start.set(),
                                       start.sample() ? Purpose::kDecomposing
                                                      : Purpose::kComputing));
    LearnerOptions options{.engine = start.engine(),
                           .oracle_samples = start.oracle_samples()};
    options.step_decay = start.step_decay();
    if (start.has_step_size()) options.step_size = start.step_size();
    if (start.has_seed()) options.seed = start.seed();
    ASSIGN_OR_RETURN(auto learner, Learner::Create(std::move(set), options));
    start_ = start;
    RETURN_IF_ERROR(Report(*learner));
    learner_ = std::move(learner);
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
  std::unique_ptr<Learner> learner_;
  v1::LearnResponse response_;
};

}  // namespace

std::unique_ptr<Handler> NewLearnHandler(Resources& resources, Call& call) {
  return std::make_unique<LearnHandler>(resources, call);
}

}  // namespace saddle::server
