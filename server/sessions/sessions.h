#ifndef SERVER_SESSIONS_SESSIONS_H_
#define SERVER_SESSIONS_SESSIONS_H_

#include <memory>
#include <string>
#include <vector>

#include "saddle/v1/service.pb.h"
#include "server/sessions/feeds.h"
#include "server/sessions/scheduler.h"
#include "server/sessions/work.h"

namespace saddle::models {
struct ReadingLimits;
}

namespace saddle::server {

// The calls on sessions, apart from any transport. Thread-safe.
class Sessions {
 public:
  // `administrators` are the callers who may list and cancel anyone's sessions.
  explicit Sessions(const Services& services,
                    std::vector<std::string> administrators = {});
  ~Sessions();

  // Validates the request and stores a new session. If `hold` is not null, the
  // session must start on this server at once, and keeps pace with that stream.
  // `lane`, if given, is open from the first round.
  absl::StatusOr<v1::Session> Create(
      Work& work, v1::CreateSessionRequest& request, bool iterates = false,
      const std::shared_ptr<Hold>& hold = nullptr,
      std::optional<Lane> lane = {});
  absl::StatusOr<v1::GetSessionResponse> Get(
      const std::string& caller, const v1::GetSessionRequest& request);
  absl::StatusOr<v1::ListSessionsResponse> List(
      const std::string& caller, const v1::ListSessionsRequest& request);
  absl::StatusOr<v1::GetHistoryResponse> History(
      Work& work, const v1::GetHistoryRequest& request);
  absl::StatusOr<v1::Session> Cancel(const Caller& caller,
                                     const std::string& id);
  absl::StatusOr<v1::Session> Resume(const Caller& caller,
                                     const v1::ResumeSessionRequest& request);
  absl::Status Delete(const Caller& caller, const std::string& id);
  // Validates the request, and returns a cursor to add to feeds().
  absl::StatusOr<Cursor> Watch(const std::string& caller,
                               const v1::WatchSessionRequest& request);

  Feeds& feeds() { return feeds_; }
  // Returns the running sessions to the queue, and ends the streams.
  void Stop();

 private:
  Allowance allowance() const;
  bool IsAdministrator(const std::string& caller) const;

  Services services_;
  const std::vector<std::string> administrators_;
  Feeds feeds_;
  Scheduler scheduler_;
};

models::ReadingLimits ReadingLimitsOf(Work& work);
// Turns a model into its game, within the call's limits on time and memory.
// `stored` is passed to models::Pose().
absl::StatusOr<v1::PoseModelResponse> PoseModel(Work& work,
                                                const v1::Model& model,
                                                std::string* stored = nullptr);

// Checks what core cannot, and fills in the engine and the time limit.
absl::Status CheckOptions(v1::SolveOptions& options, const Limits& limits);

absl::Status CheckId(const std::string& id);
absl::Status CheckWatchOptions(const v1::WatchOptions& options);

}  // namespace saddle::server

#endif  // SERVER_SESSIONS_SESSIONS_H_
