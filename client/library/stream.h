// A streaming call whose operations block, and which asks for its status from
// the start.
//
// gRPC's own blocking streams ask only at the end. If a proxy has reset the
// call during a write, gRPC has dropped the trailers by then, and with them the
// server's reason for refusing.
#ifndef CLIENT_LIBRARY_STREAM_H_
#define CLIENT_LIBRARY_STREAM_H_

#include <grpcpp/grpcpp.h>

#include <memory>
#include <optional>

namespace saddle {

// `Call` is one of gRPC's asynchronous streams. For one thread at a time.
template <class Call>
class BlockingStream {
 public:
  // `prepare` makes the call on the queue that it is given.
  template <class Prepare>
  BlockingStream(grpc::ClientContext& context, const Prepare& prepare)
      : context_(context), call_(prepare(&queue_)) {
    call_->StartCall(&started_);
    call_->ReadInitialMetadata(&greeted_);
    call_->Finish(&status_, &finished_);
  }
  ~BlockingStream() {
    if (!finished_) context_.TryCancel();
    Finish();
  }

  // Each returns false if the call has ended.
  template <class Response>
  bool Read(Response* response) {
    return Run([&](Outcome* done) { call_->Read(response, done); });
  }
  template <class Request>
  bool Write(const Request& request) {
    return Run([&](Outcome* done) { call_->Write(request, done); });
  }
  bool WritesDone() {
    return Run([&](Outcome* done) { call_->WritesDone(done); });
  }

  // Waits for the end of the call.
  const grpc::Status& Finish() {
    for (const Outcome* one : {&started_, &greeted_, &finished_}) Await(*one);
    return status_;
  }

 private:
  // This is empty until an operation ends, and then says whether it succeeded.
  // Its address is the operation's tag in the queue.
  using Outcome = std::optional<bool>;

  template <class Operation>
  bool Run(const Operation& operation) {
    Await(started_);
    Outcome done;
    operation(&done);
    Await(done);
    return done.value_or(false);
  }

  void Await(const Outcome& outcome) {
    void* tag = nullptr;
    bool ok = false;
    while (!outcome && queue_.Next(&tag, &ok)) *static_cast<Outcome*>(tag) = ok;
  }

  grpc::ClientContext& context_;
  grpc::CompletionQueue queue_;
  std::unique_ptr<Call> call_;
  Outcome started_;
  Outcome greeted_;
  Outcome finished_;
  grpc::Status status_;
};

}  // namespace saddle

#endif  // CLIENT_LIBRARY_STREAM_H_
