#include "server/transport/grpc_service.h"

#include <mutex>
#include <utility>

#include "absl/strings/numbers.h"
#include "common/api/reasons.h"
#include "common/api/request_size.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/base/clock.h"
#include "server/base/stopping.h"
#include "server/standard/error_details.h"
#include "server/transport/buffers.h"
#include "server/transport/inflate.h"
#include "server/transport/ports.h"

namespace saddle::server {
namespace {

using grpc::ByteBuffer;

// The largest request to a method that needs no token.
constexpr int64_t kMostOpenBytes = 4096;
// Past this many waiting reads without a token, the oldest is ended. A new
// health check thus always gets in.
constexpr size_t kMostOpenReads = 256;

// Converts a status, and adds an error's trailers to the context.
grpc::Status ToGrpc(const absl::Status& status,
                    grpc::CallbackServerContext& context) {
  if (status.ok()) return grpc::Status::OK;
  const std::string text = ShortText(status);
  context.AddTrailingMetadata(kReasonKey, ReasonOf(status));
  context.AddTrailingMetadata(kErrorKey,
                              absl::StrCat(status.raw_code(), " ", text));
  return {static_cast<grpc::StatusCode>(status.code()), text,
          ErrorDetails(status)};
}

class UnknownMethod : public grpc::ServerGenericBidiReactor {
 public:
  explicit UnknownMethod(grpc::CallbackServerContext& context) {
    Finish(
        ToGrpc(absl::UnimplementedError("this port has no such method. Check "
                                        "the address, or use a newer saddled."),
               context));
  }
  void OnDone() override { delete this; }
};

}  // namespace

// Owns itself until gRPC is done with it, and a task that is serving a read
// keeps it a little longer.
class GrpcService::Reactor
    : public grpc::ServerBidiReactor<ByteBuffer, ByteBuffer>,
      public Call {
 public:
  Reactor(GrpcService& service, const Method& method,
          grpc::CallbackServerContext& context)
      : service_(service), method_(method), context_(context), self_(this) {
    if (const absl::Status admitted = Admit(); !admitted.ok()) {
      Reactor::Finish(admitted);
      return;
    }
    handler_ = method.start(*this);
    Reactor::Read();
  }

  const std::string& caller() const override { return caller_; }
  std::string address() const override { return address_; }
  const std::atomic<bool>& cancelled() const override { return cancelled_; }

  // A call that is waiting for a request ends here. In any other, the handler
  // sees that it is cancelled, and ends it.
  void Cut() {
    {
      const std::lock_guard started(starting_read_);
      cut_ = true;
    }
    cancelled_ = true;
    if (reading_.exchange(false)) Finish(ServerIsStopping());
  }

  void Read() override {
    // The call may end before this returns, and a refusal must wait for the
    // read to start.
    const std::shared_ptr<Reactor> alive = self_;
    std::unique_lock lock(starting_read_);
    if (cut_) {
      lock.unlock();
      Reactor::Finish(ServerIsStopping());
      return;
    }
    reading_ = true;
    if (method_.open) service_.BeginOpenRead(alive);
    StartRead(&in_);
  }

  // Ends the call, unless its read has ended first.
  void RefuseRead(const absl::Status& why) {
    { const std::lock_guard started(starting_read_); }
    if (reading_.exchange(false)) Finish(why);
  }

  void Write(std::string message) override {
    out_ = ToBuffer(std::move(message));
    StartWrite(&out_);
  }

  void Finish(const absl::Status& status) override {
    if (finished_.exchange(true)) return;
    const absl::Status ending =
        cut_ && absl::IsCancelled(status) ? ServerIsStopping() : status;
    Ended(ending);
    ServerBidiReactor::Finish(ToGrpc(ending, context_));
  }

  void WriteAndFinish(std::string message) override {
    if (finished_.exchange(true)) return;
    Ended(absl::OkStatus());
    out_ = ToBuffer(std::move(message));
    StartWriteAndFinish(&out_, {}, grpc::Status::OK);
  }

 private:
  absl::Status Admit() {
    if (method_.open) return Reserve(DeclaredBytes());
    Resources& resources = service_.services_.resources;
    const absl::StatusOr<Caller> caller = service_.authenticate_(context_);
    if (!caller.ok()) {
      service_.NoteRefusedCaller(PeerOf(context_), caller.status());
      return caller.status();
    }
    caller_ = caller->name;
    address_ = caller->address;
    ASSIGN_OR_RETURN(
        share_,
        (method_.streams ? resources.streams : resources.calls).Take(caller_));
    RETURN_IF_ERROR(Reserve(DeclaredBytes()));
    const std::lock_guard lock(service_.calls_mutex_);
    if (service_.stopping_) return ServerIsStopping();
    service_.calls_.insert(self_);
    return absl::OkStatus();
  }

  // The size that the client has given for its first message, or else 0. The
  // message is measured all the same.
  int64_t DeclaredBytes() const {
    const auto found = context_.client_metadata().find(kRequestBytesKey);
    int64_t bytes = 0;
    if (found == context_.client_metadata().end() ||
        !absl::SimpleAtoi({found->second.data(), found->second.size()}, &bytes))
      return 0;
    return std::max<int64_t>(bytes, 0);
  }

  // Checks a size of the message that is being read, and charges it to the
  // caller in place of any earlier one.
  absl::Status Reserve(int64_t bytes) {
    memory_.reset();
    if (bytes > MostBytes()) return RequestTooLarge(MostBytes());
    const int64_t megabytes = bytes >> 20;
    if (megabytes == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(
        memory_, service_.services_.resources.memory.Take(caller_, megabytes));
    return absl::OkStatus();
  }

  int64_t MostBytes() const {
    return method_.open
               ? kMostOpenBytes
               : int64_t{service_.services_.resources.limits.max_message_mb}
                     << 20;
  }

  // Hands the message that has been read to the handler.
  void Deliver() {
    absl::StatusOr<std::string> message =
        Guarded([&]() -> absl::StatusOr<std::string> {
          RETURN_IF_ERROR(Reserve(static_cast<int64_t>(in_.Length())));
          return Inflated(Drain(in_), MostBytes(),
                          [this](int64_t bytes) { return Reserve(bytes); });
        });
    in_.Clear();
    memory_.reset();  // The handler charges for it from here.
    message.ok() ? handler_->OnRead(*std::move(message))
                 : Finish(message.status());
  }

  void Ended(const absl::Status& status) {
    if (method_.open) return;
    service_.services_.observer.CallEnded(method_.name, status, Now() - start_);
  }

  void OnReadDone(bool ok) override {
    if (method_.open) service_.EndOpenRead(self_);
    if (!reading_.exchange(false)) return;
    service_.pool_.Post([self = self_, ok] {
      ok ? self->Deliver() : self->handler_->OnRead(std::nullopt);
    });
  }

  void OnWriteDone(bool ok) override {
    out_.Clear();
    handler_->OnWritten(ok);
  }

  void OnCancel() override {
    cancelled_ = true;
    if (handler_) handler_->OnCancelled();
  }

  void OnDone() override {
    cancelled_ = true;  // A handler may still be waiting for a refused request.
    share_.reset();
    {
      const std::lock_guard lock(service_.calls_mutex_);
      service_.calls_.erase(self_);
    }
    const std::shared_ptr<Reactor> last = std::move(self_);
  }

  GrpcService& service_;
  const Method& method_;
  grpc::CallbackServerContext& context_;
  std::shared_ptr<Reactor> self_;
  std::mutex starting_read_;
  // Whichever clears this, the end of the read or a refusal, goes on with the
  // call.
  std::atomic<bool> reading_ = false;
  double start_ = Now();
  std::string caller_;
  std::string address_;
  Quota::Share share_;
  Quota::Share memory_;  // For the message that is being read.
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> cut_ = false;
  // Both the handler and this class may end the call. The first one counts.
  std::atomic<bool> finished_ = false;
  std::unique_ptr<server::Handler> handler_;
  ByteBuffer in_;
  ByteBuffer out_;
};

GrpcService::GrpcService(const Services& services,
                         const std::vector<Method>& methods,
                         Authenticator authenticate)
    : services_(services), authenticate_(std::move(authenticate)) {
  for (const Method& method : methods)
    methods_["/" + method.service + "/" + method.name] = method;
}

void GrpcService::CutCalls() {
  std::unique_lock lock(calls_mutex_);
  const std::set<std::shared_ptr<Reactor>> calls = std::exchange(calls_, {});
  lock.unlock();
  for (const std::shared_ptr<Reactor>& call : calls) call->Cut();
}

void GrpcService::NoteRefusedCaller(const std::string& peer,
                                    const absl::Status& why) {
  double due = next_refusal_note_;
  if (Now() < due ||
      !next_refusal_note_.compare_exchange_strong(due, Now() + 1)) {
    ++unnoted_refusals_;
    return;
  }
  services_.observer.Event(
      "refused", "", "",
      absl::StrCat(peer, ", after ", unnoted_refusals_.exchange(0),
                   " unlogged: ", why.message()));
}

void GrpcService::BeginOpenRead(const std::shared_ptr<Reactor>& reactor) {
  const std::lock_guard lock(open_reads_mutex_);
  open_reads_.push_back(reactor);
  if (open_reads_.size() <= kMostOpenReads) return;
  pool_.Post([oldest = std::move(open_reads_.front())] {
    oldest->RefuseRead(absl::UnavailableError(
        "too many calls without a token are open. Try again."));
  });
  open_reads_.pop_front();
}

void GrpcService::EndOpenRead(const std::shared_ptr<Reactor>& reactor) {
  const std::lock_guard lock(open_reads_mutex_);
  open_reads_.remove(reactor);
}

grpc::ServerGenericBidiReactor* GrpcService::CreateReactor(
    grpc::GenericCallbackServerContext* context) {
  const auto found = methods_.find(context->method());
  if (found == methods_.end()) return new UnknownMethod(*context);
  return new Reactor(*this, found->second, *context);
}

}  // namespace saddle::server
