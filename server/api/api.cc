#include "server/api/api.h"

#include <utility>

#include "common/models/figures.h"
#include "common/models/templates.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/api/answer_calls.h"
#include "server/api/model_calls.h"
#include "server/api/one_shot.h"
#include "server/api/plans.h"
#include "server/messages/footprint.h"
#include "server/messages/from_core.h"

namespace saddle::server {
namespace {

// Turns a serialised request into a serialised response.
using Respond = std::function<absl::StatusOr<std::string>(
    Work&, std::optional<std::string>)>;

class UnaryHandler : public Handler {
 public:
  UnaryHandler(Resources& resources, Call& call, Respond respond)
      : resources_(resources), call_(call), respond_(std::move(respond)) {}

  void OnRead(std::optional<std::string> message) override {
    absl::StatusOr<std::string> response =
        Guarded([&]() -> absl::StatusOr<std::string> {
          Work work(resources_, call_.caller(), call_.cancelled(),
                    call_.address());
          ASSIGN_OR_RETURN(std::string bytes,
                           respond_(work, std::move(message)));
          // The response stays in memory for as long as the caller takes to
          // read it.
          work.TakeReservations();
          RETURN_IF_ERROR(work.Reserve(static_cast<double>(bytes.size())));
          memory_ = work.TakeReservations();
          return bytes;
        });
    if (response.ok()) {
      call_.WriteAndFinish(*std::move(response));
    } else {
      call_.Finish(response.status());
    }
  }

 private:
  Resources& resources_;
  Call& call_;
  Respond respond_;
  std::vector<Quota::Share> memory_;
};

// `body` takes the Work and the Request, and returns the response.
template <class Request, class Body>
Method Unary(Resources& resources, const char* name, const Body& body) {
  const Respond respond =
      [body](Work& work,
             std::optional<std::string> bytes) -> absl::StatusOr<std::string> {
    Request request;
    RETURN_IF_ERROR(Parse(work, std::move(bytes), request));
    ASSIGN_OR_RETURN(const auto response, body(work, request));
    return response.SerializeAsString();
  };
  return {name, false, [&resources, respond](Call& call) {
            return std::make_unique<UnaryHandler>(resources, call, respond);
          }};
}

template <class Response>
absl::StatusOr<Response> WithSession(absl::StatusOr<v1::Session> session) {
  Response response;
  ASSIGN_OR_RETURN(*response.mutable_session(), std::move(session));
  return response;
}

// Gives a session the figures that a release before 1.3 did not store. A
// damaged session has no bounds to word.
void AddFigures(v1::Session& session) {
  if (session.state() == v1::STATE_UNSPECIFIED) return;
  const v1::Figures figures = models::FiguresOf(session.result());
  *session.mutable_result()->mutable_figures() = figures;
}

}  // namespace

absl::Status Parse(Work& work, std::optional<std::string> bytes,
                   google::protobuf::Message& request) {
  if (!bytes)
    return Invalid("the call has no request. Send a ",
                   request.GetDescriptor()->name(), ".");
  ASSIGN_OR_RETURN(const double needed,
                   BytesToParse(*request.GetDescriptor(), *bytes));
  RETURN_IF_ERROR(work.Reserve(needed));
  if (request.ParseFromString(*bytes)) return absl::OkStatus();
  return Invalid("the request is not a valid ", request.GetDescriptor()->name(),
                 ". Check that its strings are UTF-8.");
}

std::vector<Method> Methods(const Services& services, Sessions& sessions) {
  Resources& resources = services.resources;
  Store& store = services.store;
  const auto drawer = std::make_shared<PlanDrawer>(
      store, 1e6 * static_cast<double>(resources.plans_mb()));
  return {
      {"Solve", true,
       [&](Call& call) {
         return NewWatchHandler(services, sessions, call, true);
       }},
      {"WatchSessions", true,
       [&](Call& call) {
         return NewSessionListHandler(resources, sessions, call);
       }},
      {"WatchSession", true,
       [&](Call& call) {
         return NewWatchHandler(services, sessions, call, false);
       }},
      Unary<v1::CreateSessionRequest>(
          resources, "CreateSession",
          [&](Work& work, auto& request) {
            return WithSession<v1::CreateSessionResponse>(
                sessions.Create(work, request));
          }),
      Unary<v1::GetSessionRequest>(resources, "GetSession",
                                   [&](Work& work, auto& request) {
                                     auto found =
                                         sessions.Get(work.caller(), request);
                                     if (found.ok())
                                       AddFigures(*found->mutable_session());
                                     return found;
                                   }),
      Unary<v1::ListSessionsRequest>(
          resources, "ListSessions",
          [&](Work& work, auto& request) {
            auto page = sessions.List(work.caller(), request);
            if (!page.ok()) return page;
            for (v1::Session& session : *page->mutable_sessions())
              AddFigures(session);
            return page;
          }),
      Unary<v1::GetHistoryRequest>(resources, "GetHistory",
                                   [&](Work& work, auto& request) {
                                     return sessions.History(work, request);
                                   }),
      Unary<v1::CancelSessionRequest>(
          resources, "CancelSession",
          [&](Work& work, auto& request) {
            return WithSession<v1::CancelSessionResponse>(
                sessions.Cancel(work.origin(), request.id()));
          }),
      Unary<v1::ResumeSessionRequest>(
          resources, "ResumeSession",
          [&](Work& work, auto& request) {
            return WithSession<v1::ResumeSessionResponse>(
                sessions.Resume(work.origin(), request));
          }),
      Unary<v1::DeleteSessionRequest>(
          resources, "DeleteSession",
          [&](Work& work,
              auto& request) -> absl::StatusOr<v1::DeleteSessionResponse> {
            RETURN_IF_ERROR(sessions.Delete(work.origin(), request.id()));
            return v1::DeleteSessionResponse();
          }),
      Unary<v1::MarginalsRequest>(resources, "Marginals", AnswerMarginals),
      Unary<v1::ProjectRequest>(resources, "Project", AnswerProject),
      Unary<v1::LexBaseRequest>(resources, "LexBase", AnswerLexBase),
      Unary<v1::SymmetricRequest>(resources, "Symmetric", AnswerSymmetric),
      Unary<v1::SymmetricLossRequest>(resources, "SymmetricLoss",
                                      AnswerSymmetricLoss),
      Unary<v1::DecomposeRequest>(resources, "Decompose", AnswerDecompose),
      Unary<v1::SampleRequest>(resources, "Sample", AnswerSample),
      Unary<v1::SampleSessionRequest>(resources, "SampleSession",
                                      [drawer](Work& work, auto& request) {
                                        return drawer->Answer(work, request);
                                      }),
      Unary<v1::DecomposeSessionRequest>(resources, "DecomposeSession",
                                         [drawer](Work& work, auto& request) {
                                           return drawer->ListMixtures(work,
                                                                       request);
                                         }),
      Unary<v1::DescribeAnswerRequest>(resources, "DescribeAnswer",
                                       [&store](Work& work, auto& request) {
                                         return DescribeAnswer(work, store,
                                                               request);
                                       }),
      Unary<v1::ExportAnswerRequest>(resources, "ExportAnswer",
                                     [&store](Work& work, auto& request) {
                                       return ExportAnswer(work, store,
                                                           request);
                                     }),
      Unary<v1::CompareAnswersRequest>(resources, "CompareAnswers",
                                       [&store](Work& work, auto& request) {
                                         return CompareAnswers(work, store,
                                                               request);
                                       }),
      Unary<v1::ListTemplatesRequest>(
          resources, "ListTemplates",
          [](Work&, auto&) {
            absl::StatusOr<v1::ListTemplatesResponse> all =
                models::ListTemplates();
            ListEngines(*all->mutable_engines());
            return all;
          }),
      Unary<v1::InspectModelRequest>(resources, "InspectModel", AnswerInspect),
      Unary<v1::PoseModelRequest>(resources, "PoseModel",
                                  [](Work& work, auto& request) {
                                    return PoseModel(work, request.model());
                                  }),
      Unary<v1::EvaluateRequest>(resources, "Evaluate", AnswerEvaluate),
      {"Learn", true,
       [&](Call& call) { return NewLearnHandler(resources, call); }},
      {"SolveWithOracle", true,
       [&](Call& call) { return NewOracleHandler(resources, call); }},
  };
}

}  // namespace saddle::server
