#include "saddle/client.h"

#include <grpcpp/grpcpp.h>

#include <atomic>
#include <chrono>
#include <fstream>
#include <mutex>
#include <optional>
#include <random>
#include <set>
#include <sstream>
#include <thread>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/library/stream.h"
#include "common/api/addresses.h"
#include "common/api/request_size.h"
#include "common/api/unreachable.h"
#include "saddle/v1/service.grpc.pb.h"

namespace saddle {
namespace {

using Clock = std::chrono::steady_clock;
using Stub = v1::SolverService::Stub;

absl::Status FromGrpc(const grpc::Status& status,
                      const grpc::ClientContext& context) {
  absl::Status error(static_cast<absl::StatusCode>(status.error_code()),
                     status.error_message());
  const auto& trailers = context.GetServerTrailingMetadata();
  if (const auto copy = trailers.find(kErrorKey);
      !status.ok() && copy != trailers.end()) {
    const std::pair<absl::string_view, absl::string_view> parts =
        absl::StrSplit(
            absl::string_view(copy->second.data(), copy->second.size()),
            absl::MaxSplits(' ', 1));
    if (int code = 0; absl::SimpleAtoi(parts.first, &code) && code > 0)
      error = absl::Status(static_cast<absl::StatusCode>(code), parts.second);
  }
  const auto reason = trailers.find(kReasonKey);
  if (reason == trailers.end()) return error;
  return WithReason({reason->second.data(), reason->second.size()}, error);
}

// gRPC says why a channel is down only when a call fails on it.
std::string WhyDown(const std::shared_ptr<grpc::Channel>& channel) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() +
                       std::chrono::seconds(1));
  v1::ListSessionsResponse response;
  return Stub(channel).ListSessions(&context, {}, &response).error_message();
}

// Proxies report a lost server in several ways.
bool LooksLikeLostConnection(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) ||
         absl::IsUnknown(status) ||
         (absl::IsInternal(status) &&
          status.message().find("RST_STREAM") != absl::string_view::npos);
}

std::string NewRequestId() {
  std::random_device entropy;
  std::string id;
  for (int i = 0; i < 4; ++i)
    absl::StrAppend(&id, absl::Hex(entropy(), absl::kZeroPad8));
  return id;
}

absl::Status ReadPem(const std::string& path, std::string& text) {
  if (path.empty()) return absl::OkStatus();
  std::ostringstream contents;
  contents << std::ifstream(path).rdbuf();
  text = contents.str();
  if (text.find("-----BEGIN") != std::string::npos) return absl::OkStatus();
  return absl::InvalidArgumentError(
      path + " cannot be read as a PEM file. Check its path and contents.");
}

}  // namespace

std::string ErrorReason(const absl::Status& status) { return ReasonOf(status); }

class Client::Link {
 public:
  Link(const std::shared_ptr<grpc::Channel>& channel, ClientOptions options)
      : stub(channel), channel_(channel), options_(std::move(options)) {}

  // A call's context, which Interrupt() can reach.
  class Context : public grpc::ClientContext {
   public:
    Context(Link& link, int interruptions) : link_(link) {
      if (!link.options_.token.empty())
        AddMetadata("authorization", "Bearer " + link.options_.token);
      const std::lock_guard lock(link_.mutex_);
      link_.open_.insert(this);
      if (link_.interruptions_ != interruptions) TryCancel();
    }
    ~Context() {
      const std::lock_guard lock(link_.mutex_);
      link_.open_.erase(this);
    }

    // Lets the server refuse a request that is too large before it is sent.
    void Declare(const google::protobuf::MessageLite& request) {
      AddMetadata(kRequestBytesKey, absl::StrCat(request.ByteSizeLong()));
    }

   private:
    Link& link_;
  };

  // Repeats `attempt` while the connection is lost. The attempt sets
  // `progressed` to restart the clock, and `final` if its error must stand.
  struct Attempt {
    bool progressed = false;
    bool final = false;
  };
  absl::Status Retry(
      const std::function<absl::Status(Context&, Attempt&)>& attempt) {
    const int interruptions = interruptions_;
    std::optional<Clock::time_point> since;
    for (auto pause = std::chrono::milliseconds(20);;
         pause = std::min(2 * pause, decltype(pause)(500))) {
      Context context(*this, interruptions);
      Attempt state;
      absl::Status status = attempt(context, state);
      if (state.final || !LooksLikeLostConnection(status) ||
          interruptions_ != interruptions)
        return status;
      if (state.progressed || !since) since = Clock::now();
      if (Clock::now() - *since >=
          std::chrono::duration<double>(options_.reconnect_seconds))
        return status;
      Pause(pause);
    }
  }

  template <class Request, class Response>
  absl::StatusOr<Response> Call(
      grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                   Response*),
      const Request& request) {
    Response response;
    absl::Status status = Retry([&](Context& context, Attempt&) {
      context.Declare(request);
      return FromGrpc((stub.*method)(&context, request, &response), context);
    });
    if (!status.ok()) return status;
    return response;
  }

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

  // Streams `solve`, if it is given and until its session is known; then
  // `watch`, which follows the stream's place.
  absl::StatusOr<v1::Result> Follow(v1::SolveRequest* solve,
                                    v1::WatchSessionRequest watch,
                                    const OnUpdate& on_update) {
    std::optional<v1::Result> result;
    const auto drain = [&](const auto& prepare, auto response, Context& context,
                           Attempt& attempt) {
      BlockingStream<grpc::ClientAsyncReader<decltype(response)>> reader(
          context, prepare);
      while (reader.Read(&response)) {
        const v1::SessionUpdate& update = response.update();
        attempt.progressed = true;
        if (update.has_session()) watch.set_id(update.session().id());
        // The game will not be sent again, and may be large.
        if (solve != nullptr && update.has_session()) {
          solve->clear_game();
          solve->clear_model();
        }
        if (update.has_missed())
          watch.set_from_round(update.missed().last() + 1);
        if (!update.rounds().empty())
          watch.set_from_round(update.rounds().rbegin()->round() + 1);
        if (absl::Status wish =
                on_update ? on_update(update) : absl::OkStatus();
            !wish.ok()) {
          attempt.final = true;
          return wish;
        }
        if (update.session().state() == v1::STATE_FINISHED)
          result = std::move(
              *response.mutable_update()->mutable_session()->mutable_result());
      }
      const absl::Status status = FromGrpc(reader.Finish(), context);
      if (result) return absl::OkStatus();
      return status.ok() ? absl::UnavailableError(
                               "the stream ended before the session did")
                         : status;
    };
    absl::Status status = Retry([&](Context& context, Attempt& attempt) {
      if (solve != nullptr && watch.id().empty()) {
        context.Declare(*solve);
        return drain(
            [&](grpc::CompletionQueue* queue) {
              return stub.PrepareAsyncSolve(&context, *solve, queue);
            },
            v1::SolveResponse(), context, attempt);
      }
      return drain(
          [&](grpc::CompletionQueue* queue) {
            return stub.PrepareAsyncWatchSession(&context, watch, queue);
          },
          v1::WatchSessionResponse(), context, attempt);
    });
    if (!result) return status;
    return *std::move(result);
  }

  void Interrupt() {
    const std::lock_guard lock(mutex_);
    ++interruptions_;
    for (Context* context : open_) context->TryCancel();
  }

  class Learning : public LearnStream {
   public:
    explicit Learning(std::shared_ptr<Link> link)
        : link_(std::move(link)),
          context_(*link_, link_->interruptions_),
          stream_(context_, [this](grpc::CompletionQueue* queue) {
            return link_->stub.PrepareAsyncLearn(&context_, queue);
          }) {}
    ~Learning() override {
      if (!ended_.ok()) return;
      stream_.WritesDone();
      stream_.Finish();
    }

    absl::StatusOr<v1::LearnResponse> Send(
        const v1::LearnRequest& request) override {
      if (!ended_.ok()) return ended_;
      v1::LearnResponse response;
      if (stream_.Write(request) && stream_.Read(&response)) return response;
      ended_ = FromGrpc(stream_.Finish(), context_);
      ended_.Update(absl::UnavailableError("the server ended the stream"));
      return ended_;
    }

   private:
    std::shared_ptr<Link> link_;
    Context context_;
    BlockingStream<
        grpc::ClientAsyncReaderWriter<v1::LearnRequest, v1::LearnResponse>>
        stream_;
    absl::Status ended_;
  };

  Stub stub;

 private:
  // gRPC connects only while some thread polls the channel, or else every five
  // seconds. So the pause is spent on the channel, unless that is up already.
  void Pause(std::chrono::milliseconds pause) {
    const grpc_connectivity_state state = channel_->GetState(true);
    if (state == GRPC_CHANNEL_READY || state == GRPC_CHANNEL_SHUTDOWN) {
      std::this_thread::sleep_for(pause);
    } else {
      channel_->WaitForConnected(std::chrono::system_clock::now() + pause);
    }
  }

  std::shared_ptr<grpc::Channel> channel_;
  ClientOptions options_;
  std::mutex mutex_;
  std::set<Context*> open_;
  std::atomic<int> interruptions_ = 0;
};

absl::StatusOr<Client> Client::Connect(const std::string& address,
                                       const ClientOptions& options) {
  if (!std::all_of(options.token.begin(), options.token.end(),
                   [](char c) { return c > ' ' && c <= '~'; })) {
    return absl::InvalidArgumentError(
        "the token has a space, a line end or a character outside ASCII. Give "
        "the token alone.");
  }
  grpc::SslCredentialsOptions tls;
  absl::Status status = ReadPem(options.ca_file, tls.pem_root_certs);
  status.Update(ReadPem(options.cert_file, tls.pem_cert_chain));
  status.Update(ReadPem(options.key_file, tls.pem_private_key));
  if (!status.ok()) return status;
  if (options.cert_file.empty() != options.key_file.empty()) {
    return absl::InvalidArgumentError(
        "a client certificate needs its key. Give both files, or neither.");
  }
  const bool secure =
      options.tls || !options.ca_file.empty() || !options.cert_file.empty();
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1'000);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  if (IsLocalAddress(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto channel = grpc::CreateCustomChannel(
      address,
      secure ? grpc::SslCredentials(tls) : grpc::InsecureChannelCredentials(),
      arguments);
  const auto deadline =
      std::chrono::system_clock::now() + std::chrono::seconds(15);
  for (auto state = channel->GetState(true); state != GRPC_CHANNEL_READY;
       state = channel->GetState(true)) {
    if (state >= GRPC_CHANNEL_TRANSIENT_FAILURE ||
        !channel->WaitForStateChange(state, deadline)) {
      return Unreachable(address, secure, WhyDown(channel));
    }
  }
  return Client(channel, options);
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel,
               const ClientOptions& options)
    : link_(std::make_shared<Link>(channel, options)) {}

absl::StatusOr<v1::Result> Client::Solve(v1::SolveRequest request,
                                         const OnUpdate& on_update) const {
  if (request.request_id().empty()) request.set_request_id(NewRequestId());
  v1::WatchSessionRequest watch;
  *watch.mutable_watch() = request.watch();
  return link_->Follow(&request, watch, on_update);
}

absl::StatusOr<v1::Result> Client::Watch(v1::WatchSessionRequest request,
                                         const OnUpdate& on_update) const {
  return link_->Follow(nullptr, std::move(request), on_update);
}

absl::StatusOr<v1::Session> Client::Submit(
    v1::CreateSessionRequest request) const {
  if (request.request_id().empty()) request.set_request_id(NewRequestId());
  const auto response = link_->Call(&Stub::CreateSession, request);
  if (!response.ok()) return response.status();
  return response->session();
}

absl::StatusOr<v1::GetSessionResponse> Client::Get(
    const v1::GetSessionRequest& request) const {
  return link_->Call(&Stub::GetSession, request);
}

absl::StatusOr<v1::GetHistoryResponse> Client::History(
    const v1::GetHistoryRequest& request) const {
  return link_->Call(&Stub::GetHistory, request);
}

absl::StatusOr<std::vector<v1::Session>> Client::List(int limit) const {
  return ListPages({}, limit);
}

absl::StatusOr<std::vector<v1::Session>> Client::ListAll(int limit) const {
  v1::ListSessionsRequest request;
  request.set_all_owners(true);
  return ListPages(std::move(request), limit);
}

absl::StatusOr<std::vector<v1::Session>> Client::ListPages(
    v1::ListSessionsRequest request, int limit) const {
  std::vector<v1::Session> sessions;
  while (std::ssize(sessions) < limit) {
    request.set_page_size(limit - static_cast<int>(sessions.size()));
    const auto page = link_->Call(&Stub::ListSessions, request);
    if (!page.ok()) return page.status();
    sessions.insert(sessions.end(), page->sessions().begin(),
                    page->sessions().end());
    if (page->next_page_token().empty()) break;
    request.set_page_token(page->next_page_token());
  }
  return sessions;
}

absl::StatusOr<v1::Session> Client::Cancel(const std::string& id) const {
  v1::CancelSessionRequest request;
  request.set_id(id);
  const auto response = link_->Call(&Stub::CancelSession, request);
  if (!response.ok()) return response.status();
  return response->session();
}

absl::StatusOr<v1::Session> Client::Resume(
    const v1::ResumeSessionRequest& request) const {
  v1::ResumeSessionRequest once = request;
  if (once.request_id().empty()) once.set_request_id(NewRequestId());
  const auto response = link_->Call(&Stub::ResumeSession, once);
  if (!response.ok()) return response.status();
  return response->session();
}

absl::Status Client::Delete(const std::string& id) const {
  v1::DeleteSessionRequest request;
  request.set_id(id);
  v1::DeleteSessionResponse response;
  int tries = 0;
  const absl::Status status =
      link_->Retry([&](Link::Context& context, Link::Attempt&) {
        ++tries;
        return FromGrpc(link_->stub.DeleteSession(&context, request, &response),
                        context);
      });
  // An earlier try may have deleted it and lost the answer.
  return tries > 1 && absl::IsNotFound(status) ? absl::OkStatus() : status;
}

absl::StatusOr<v1::SampleSessionResponse> Client::Sample(
    const v1::SampleSessionRequest& request) const {
  return link_->Call(&Stub::SampleSession, request);
}

absl::StatusOr<v1::DecomposeSessionResponse> Client::DecomposeSession(
    const v1::DecomposeSessionRequest& request) const {
  return link_->Call(&Stub::DecomposeSession, request);
}

absl::StatusOr<v1::DescribeAnswerResponse> Client::DescribeAnswer(
    const v1::DescribeAnswerRequest& request) const {
  return link_->Call(&Stub::DescribeAnswer, request);
}

absl::StatusOr<v1::ExportAnswerResponse> Client::ExportAnswer(
    const v1::ExportAnswerRequest& request) const {
  return link_->Call(&Stub::ExportAnswer, request);
}

absl::StatusOr<v1::CompareAnswersResponse> Client::CompareAnswers(
    const v1::CompareAnswersRequest& request) const {
  return link_->Call(&Stub::CompareAnswers, request);
}

std::shared_ptr<grpc::Channel> Client::channel() const {
  return link_->channel();
}

absl::StatusOr<v1::SampleResponse> Client::SampleAnswer(
    const v1::SampleRequest& request) const {
  return link_->Call(&Stub::Sample, request);
}

absl::StatusOr<v1::ListTemplatesResponse> Client::ListTemplates(
    const v1::ListTemplatesRequest& request) const {
  return link_->Call(&Stub::ListTemplates, request);
}

absl::StatusOr<v1::InspectModelResponse> Client::InspectModel(
    const v1::InspectModelRequest& request) const {
  return link_->Call(&Stub::InspectModel, request);
}

absl::StatusOr<v1::PoseModelResponse> Client::PoseModel(
    const v1::PoseModelRequest& request) const {
  return link_->Call(&Stub::PoseModel, request);
}

absl::StatusOr<v1::EvaluateResponse> Client::Evaluate(
    const v1::EvaluateRequest& request) const {
  return link_->Call(&Stub::Evaluate, request);
}

absl::StatusOr<v1::MarginalsResponse> Client::Marginals(
    const v1::MarginalsRequest& request) const {
  return link_->Call(&Stub::Marginals, request);
}

absl::StatusOr<v1::ProjectResponse> Client::Project(
    const v1::ProjectRequest& request) const {
  return link_->Call(&Stub::Project, request);
}

absl::StatusOr<v1::LexBaseResponse> Client::LexBase(
    const v1::LexBaseRequest& request) const {
  return link_->Call(&Stub::LexBase, request);
}

absl::StatusOr<v1::SymmetricResponse> Client::Symmetric(
    const v1::SymmetricRequest& request) const {
  return link_->Call(&Stub::Symmetric, request);
}

absl::StatusOr<v1::SymmetricLossResponse> Client::SymmetricLoss(
    const v1::SymmetricLossRequest& request) const {
  return link_->Call(&Stub::SymmetricLoss, request);
}

absl::StatusOr<v1::DecomposeResponse> Client::Decompose(
    const v1::DecomposeRequest& request) const {
  return link_->Call(&Stub::Decompose, request);
}

std::unique_ptr<LearnStream> Client::Learn() const {
  return std::make_unique<Link::Learning>(link_);
}

void Client::Interrupt() const { link_->Interrupt(); }

}  // namespace saddle
