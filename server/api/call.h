// A call as the API sees it: serialised messages in and out. The transport
// sends every RPC through this, so that a caller is authenticated and admitted
// before any request is read, and a request is measured before it is parsed.
#ifndef SERVER_API_CALL_H_
#define SERVER_API_CALL_H_

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"

namespace saddle::server {

// The transport's side. At most one read and one write may be pending. Finish()
// comes once, and last. It need not wait for a read or a write to end.
class Call {
 public:
  virtual ~Call() = default;

  virtual const std::string& caller() const = 0;
  // Where the call came from, for the log.
  virtual std::string address() const { return ""; }
  virtual const std::atomic<bool>& cancelled() const = 0;

  virtual void Read() = 0;
  virtual void Write(std::string message) = 0;
  virtual void Finish(const absl::Status& status) = 0;
  virtual void WriteAndFinish(std::string message) = 0;
};

// The API's side. The transport starts the first read, and keeps the handler
// until the call is over.
class Handler {
 public:
  virtual ~Handler() = default;

  // A read has ended, with nothing if the caller has no more to send. Runs on a
  // thread that may block.
  virtual void OnRead(std::optional<std::string> message) = 0;
  // These two must not block.
  virtual void OnWritten(bool /*ok*/) {}
  virtual void OnCancelled() {}
};

// One RPC.
struct Method {
  std::string name;
  bool streams = false;
  std::function<std::unique_ptr<Handler>(Call& call)> start;
  std::string service = "saddle.v1.SolverService";
  // Whether it needs no token. Its requests must then be small.
  bool open = false;
};

}  // namespace saddle::server

#endif  // SERVER_API_CALL_H_
