#include "server/transport/grpc_service.h"

#include <utility>

#include "core/base/status.h"
#include "server/base/clock.h"

namespace saddle::server {
namespace {

using grpc::ByteBuffer;

// The message travels in a header, which clients limit to a few kilobytes.
grpc::Status ToGrpc(const absl::Status& status) {
  size_t length = std::min<size_t>(status.message().size(), 1024);
  while (length > 0 && length < status.message().size() &&
         (status.message()[length] & 0xc0) == 0x80)
    --length;
  return {static_cast<grpc::StatusCode>(status.code()),
          std::string(status.message().substr(0, length))};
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

}  // namespace

// Owns itself until gRPC is done with it, and a task that is serving a read
// keeps it a little longer.
class GrpcService::Reactor
    : public grpc::ServerBidiReactor<ByteBuffer, ByteBuffer>,
      public Call {
 public:
  Reactor(GrpcService& service, const Method& method,
          const grpc::CallbackServerContext& context)
      : service_(service), method_(method), self_(this) {
    if (const absl::Status admitted = Admit(context); !admitted.ok()) {
      Reactor::Finish(admitted);
      return;
    }
    handler_ = method.start(*this);
    Reactor::Read();
  }

  const std::string& caller() const override { return caller_; }
  const std::atomic<bool>& cancelled() const override { return cancelled_; }

  void Read() override { StartRead(&in_); }

  void Write(std::string message) override {
    out_ = ToBuffer(std::move(message));
    StartWrite(&out_);
  }

  void Finish(const absl::Status& status) override {
    Ended(status);
    ServerBidiReactor::Finish(ToGrpc(status));
  }

  void WriteAndFinish(std::string message) override {
    Ended(absl::OkStatus());
    out_ = ToBuffer(std::move(message));
    StartWriteAndFinish(&out_, {}, grpc::Status::OK);
  }

 private:
  absl::Status Admit(const grpc::CallbackServerContext& context) {
    if (method_.open) return absl::OkStatus();
    Resources& resources = service_.services_.resources;
    ASSIGN_OR_RETURN(caller_, service_.authenticate_(context));
    ASSIGN_OR_RETURN(
        share_,
        (method_.streams ? resources.streams : resources.calls).Take(caller_));
    return absl::OkStatus();
  }

  void Ended(const absl::Status& status) {
    if (method_.open) return;
    service_.services_.observer.CallEnded(method_.name, status, Now() - start_);
  }

  void OnReadDone(bool ok) override {
    service_.pool_.Post([self = self_, ok] {
      self->handler_->OnRead(ok ? std::optional(Drain(self->in_))
                                : std::nullopt);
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
    share_.reset();
    const std::shared_ptr<Reactor> last = std::move(self_);
  }

  GrpcService& service_;
  const Method& method_;
  std::shared_ptr<Reactor> self_;
  double start_ = Now();
  std::string caller_;
  Quota::Share share_;
  std::atomic<bool> cancelled_ = false;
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

grpc::ServerGenericBidiReactor* GrpcService::CreateReactor(
    grpc::GenericCallbackServerContext* context) {
  const auto found = methods_.find(context->method());
  // The base class answers UNIMPLEMENTED.
  if (found == methods_.end())
    return CallbackGenericService::CreateReactor(context);
  return new Reactor(*this, found->second, *context);
}

}  // namespace saddle::server
