// A client of saddled. The messages are documented in saddle/v1/*.proto.
#ifndef SADDLE_CLIENT_H_
#define SADDLE_CLIENT_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "saddle/v1/service.pb.h"

namespace grpc {
class Channel;
}

namespace saddle {

struct ClientOptions {
  // Sent as a bearer token, if not empty.
  std::string token;
  // Use TLS. Giving any of the files implies it.
  bool tls = false;
  std::string ca_file;  // Default: the system's roots.
  std::string cert_file;
  std::string key_file;
  // How long to keep trying when a server that was reached goes away.
  double reconnect_seconds = 60;
};

// Returns a stable word for why a call failed, such as "BUSY". docs/api.md
// lists them.
std::string ErrorReason(const absl::Status& status);

// The client's half of a Learn stream. Not thread-safe.
class LearnStream {
 public:
  virtual ~LearnStream() = default;
  // Sends one request and returns its response. The first request has the
  // start, and each later one a loss.
  virtual absl::StatusOr<v1::LearnResponse> Send(
      const v1::LearnRequest& request) = 0;
};

// Thread-safe. Every call but Learn() is retried across a broken connection,
// and creating or resuming a session is made safe to retry with a request id.
class Client {
 public:
  // Fails at once if nothing answers at `address`, which is HOST:PORT.
  static absl::StatusOr<Client> Connect(const std::string& address,
                                        const ClientOptions& options = {});
  explicit Client(const std::shared_ptr<grpc::Channel>& channel,
                  const ClientOptions& options = {});

  // These return the final result. `on_update` sees each round at most once and
  // in order, even if the stream has to be reopened. If it returns an error,
  // the call ends with that error and the session goes on.
  using OnUpdate = std::function<absl::Status(const v1::SessionUpdate&)>;
  absl::StatusOr<v1::Result> Solve(v1::SolveRequest request,
                                   const OnUpdate& on_update = {}) const;
  absl::StatusOr<v1::Result> Watch(v1::WatchSessionRequest request,
                                   const OnUpdate& on_update = {}) const;

  absl::StatusOr<v1::Session> Submit(v1::CreateSessionRequest request) const;
  absl::StatusOr<v1::GetSessionResponse> Get(
      const v1::GetSessionRequest& request) const;
  absl::StatusOr<v1::GetHistoryResponse> History(
      const v1::GetHistoryRequest& request) const;
  // Returns the caller's sessions, newest first, up to `limit` of them.
  absl::StatusOr<std::vector<v1::Session>> List(int limit = INT32_MAX) const;
  // Returns everyone's sessions, each with its owner. The caller must be an
  // administrator.
  absl::StatusOr<std::vector<v1::Session>> ListAll(int limit = INT32_MAX) const;
  absl::StatusOr<v1::Session> Cancel(const std::string& id) const;
  absl::StatusOr<v1::Session> Resume(
      const v1::ResumeSessionRequest& request) const;
  absl::Status Delete(const std::string& id) const;
  absl::StatusOr<v1::SampleSessionResponse> Sample(
      const v1::SampleSessionRequest& request) const;

  absl::StatusOr<v1::DecomposeSessionResponse> DecomposeSession(
      const v1::DecomposeSessionRequest& request) const;
  absl::StatusOr<v1::DescribeAnswerResponse> DescribeAnswer(
      const v1::DescribeAnswerRequest& request) const;
  absl::StatusOr<v1::ExportAnswerResponse> ExportAnswer(
      const v1::ExportAnswerRequest& request) const;
  absl::StatusOr<v1::CompareAnswersResponse> CompareAnswers(
      const v1::CompareAnswersRequest& request) const;

  absl::StatusOr<v1::ListTemplatesResponse> ListTemplates(
      const v1::ListTemplatesRequest& request) const;
  absl::StatusOr<v1::InspectModelResponse> InspectModel(
      const v1::InspectModelRequest& request) const;
  absl::StatusOr<v1::PoseModelResponse> PoseModel(
      const v1::PoseModelRequest& request) const;
  absl::StatusOr<v1::EvaluateResponse> Evaluate(
      const v1::EvaluateRequest& request) const;

  absl::StatusOr<v1::MarginalsResponse> Marginals(
      const v1::MarginalsRequest& request) const;
  absl::StatusOr<v1::ProjectResponse> Project(
      const v1::ProjectRequest& request) const;
  absl::StatusOr<v1::LexBaseResponse> LexBase(
      const v1::LexBaseRequest& request) const;
  absl::StatusOr<v1::SymmetricResponse> Symmetric(
      const v1::SymmetricRequest& request) const;
  absl::StatusOr<v1::SymmetricLossResponse> SymmetricLoss(
      const v1::SymmetricLossRequest& request) const;
  absl::StatusOr<v1::DecomposeResponse> Decompose(
      const v1::DecomposeRequest& request) const;
  absl::StatusOr<v1::SampleResponse> SampleAnswer(
      const v1::SampleRequest& request) const;
  std::unique_ptr<LearnStream> Learn() const;

  // Returns the channel, for a stub of your own. Its calls are not retried, and
  // must send the token themselves.
  std::shared_ptr<grpc::Channel> channel() const;

  // Ends the calls in progress, on this client and its copies, with CANCELLED.
  // Their sessions go on, and later calls work.
  void Interrupt() const;

 private:
  class Link;

  absl::StatusOr<std::vector<v1::Session>> ListPages(
      v1::ListSessionsRequest request, int limit) const;
  std::shared_ptr<Link> link_;
};

}  // namespace saddle

#endif  // SADDLE_CLIENT_H_
