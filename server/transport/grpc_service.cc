#include "server/transport/grpc_service.h"

#include <mutex>
#include <utility>

#include "absl/strings/numbers.h"
#include "common/api/reasons.h"
#include "core/base/abort.h"
#include "core/base/status.h"
#include "server/base/clock.h"
#include "server/base/stopping.h"
#include "server/transport/inflate.h"

namespace saddle::server {
namespace {

using grpc::ByteBuffer;

// The largest request to a method that needs no token.
constexpr int64_t kMostOpenBytes = 4096;

// Also adds an error's trailers. The message travels in headers, which clients
// limit to a few kilobytes.
grpc::Status ToGrpc(const absl::Status& status,
                    grpc::CallbackServerContext& context) {
  if (status.ok()) return grpc::Status::OK;
  size_t length = std::min<size_t>(status.message().size(), 1024);
  while (length > 0 && length < status.message().size() &&
         (status.message()[length] & 0xc0) == 0x80)
    --length;
  const std::string text(status.message().substr(0, length));
  context.AddTrailingMetadata(kReasonKey, ReasonOf(status));
  context.AddTrailingMetadata(kErrorKey,
                              absl::StrCat(status.raw_code(), " ", text));
  return {static_cast<grpc::StatusCode>(status.code()), text};
}

ByteBuffer ToBuffer(std::string bytes) {
  auto* owned = new std::string(std::move(bytes));
  const grpc::Slice slice(
      owned->data(), owned->size(),
      [](void* text) { delete static_cast<std::string*>(text); }, owned);
  return {&slice, 1};
}

std::string Drain(ByteBuffer& buffer) {
  std::vector<grpc::Slice> slices;
  std::string bytes;
  bytes.reserve(buffer.Length());
  if (buffer.Dump(&slices).ok()) {
    for (const grpc::Slice& slice : slices)
      bytes.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  buffer.Clear();
  return bytes;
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
    const absl::Status begun =
        cut_ ? ServerIsStopping()
             : service_.intake_.BeginRead(
                   ticket_,
                   {method_.open ? std::nullopt : std::optional(caller_),
                    MostBytes(), [alive](const absl::Status& why) {
                      { const std::lock_guard started(alive->starting_read_); }
                      if (alive->reading_.exchange(false)) alive->Finish(why);
                    }});
    if (begun.ok()) {
      reading_ = true;
      StartRead(&in_);
    } else {
      lock.unlock();
      Reactor::Finish(begun);
    }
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
  absl::StatusOr<Origin> ClaimTicket() {
    // Calls from within this process do not pass through the relay.
    if (!context_.peer().starts_with("fd:")) return Origin{.peer = "local"};
    // The relay's header comes after any that the client has sent.
    const auto [first, end] =
        context_.client_metadata().equal_range(kTicketKey);
    Intake::Ticket ticket = 0;
    if (first != end) {
      const grpc::string_ref text = std::prev(end)->second;
      if (!absl::SimpleAtoi({text.data(), text.size()}, &ticket)) ticket = 0;
    }
    std::optional<Origin> origin = service_.intake_.Claim(ticket);
    if (!origin)
      return absl::CancelledError(
          "the call has been cancelled, or its headers are cut short.");
    ticket_ = ticket;
    return *std::move(origin);
  }

  absl::Status Admit() {
    ASSIGN_OR_RETURN(const Origin origin, ClaimTicket());
    if (method_.open) return absl::OkStatus();
    Resources& resources = service_.services_.resources;
    const absl::StatusOr<std::string> caller =
        service_.authenticate_(context_, origin);
    if (!caller.ok()) service_.NoteRefusedCaller(origin.peer, caller.status());
    ASSIGN_OR_RETURN(caller_, caller);
    address_ = origin.peer;
    ASSIGN_OR_RETURN(
        share_,
        (method_.streams ? resources.streams : resources.calls).Take(caller_));
    const std::lock_guard lock(service_.calls_mutex_);
    if (service_.stopping_) return ServerIsStopping();
    service_.calls_.insert(self_);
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
    Quota::Share memory;
    absl::StatusOr<std::string> message =
        Guarded([&]() -> absl::StatusOr<std::string> {
          if (static_cast<int64_t>(in_.Length()) > MostBytes())
            return RequestTooLarge(MostBytes());
          return Inflated(
              Drain(in_), MostBytes(), [&](int64_t bytes) -> absl::Status {
                if (method_.open) return absl::OkStatus();
                memory.reset();  // The new charge takes its place.
                ASSIGN_OR_RETURN(memory,
                                 service_.services_.resources.memory.Take(
                                     caller_, bytes >> 20));
                return absl::OkStatus();
              });
        });
    memory.reset();  // The handler charges for it from here.
    message.ok() ? handler_->OnRead(*std::move(message))
                 : Finish(message.status());
  }

  void Ended(const absl::Status& status) {
    if (method_.open) return;
    service_.services_.observer.CallEnded(method_.name, status, Now() - start_);
  }

  void OnReadDone(bool ok) override {
    service_.intake_.EndRead(ticket_);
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
  Intake::Ticket ticket_ = 0;
  double start_ = Now();
  std::string caller_;
  std::string address_;
  Quota::Share share_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> cut_ = false;
  // Both the handler and this class may end the call. The first one counts.
  std::atomic<bool> finished_ = false;
  std::unique_ptr<server::Handler> handler_;
  ByteBuffer in_;
  ByteBuffer out_;
};

GrpcService::GrpcService(const Services& services,
                         const std::vector<Method>& methods, Intake& intake,
                         Authenticator authenticate)
    : services_(services),
      intake_(intake),
      authenticate_(std::move(authenticate)) {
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

grpc::ServerGenericBidiReactor* GrpcService::CreateReactor(
    grpc::GenericCallbackServerContext* context) {
  const auto found = methods_.find(context->method());
  if (found == methods_.end()) return new UnknownMethod(*context);
  return new Reactor(*this, found->second, *context);
}

}  // namespace saddle::server
