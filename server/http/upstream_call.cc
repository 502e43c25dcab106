#include "server/http/upstream_call.h"

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/api/reasons.h"
#include "common/api/request_size.h"
#include "core/base/status.h"
#include "server/transport/buffers.h"

namespace saddle::server {
namespace {

constexpr std::chrono::milliseconds kLookForClientEvery(200);

}  // namespace

UpstreamCall::UpstreamCall(const std::shared_ptr<grpc::Channel>& channel,
                           Options options, std::string request)
    : is_abandoned_(std::move(options.is_abandoned)) {
  for (const auto& [key, value] : options.metadata)
    context_.AddMetadata(key, value);
  context_.AddMetadata(kRequestBytesKey, absl::StrCat(request.size()));
  if (options.timeout_ms)
    context_.set_deadline(std::chrono::system_clock::now() +
                          std::chrono::milliseconds(*options.timeout_ms));
  stream_ =
      grpc::GenericStub(channel).PrepareCall(&context_, options.path, &queue_);
  stream_->StartCall(this);
  if (!Await()) return;
  stream_->WriteLast(ToBuffer(std::move(request)), {}, this);
  Await();
}

UpstreamCall::~UpstreamCall() {
  if (!ending_) {
    context_.TryCancel();
    Finish();
  }
  queue_.Shutdown();
  void* tag = nullptr;
  for (bool ok = false; queue_.Next(&tag, &ok);) {
  }
}

bool UpstreamCall::Await() {
  void* tag = nullptr;
  bool ok = false;
  while (
      queue_.AsyncNext(
          &tag, &ok, std::chrono::system_clock::now() + kLookForClientEvery) ==
      grpc::CompletionQueue::TIMEOUT) {
    if (is_abandoned_()) context_.TryCancel();
  }
  return ok;
}

void UpstreamCall::Finish() {
  grpc::Status status;
  stream_->Finish(&status, this);
  Await();
  absl::Status ending(static_cast<absl::StatusCode>(status.error_code()),
                      status.error_message());
  const auto& trailers = context_.GetServerTrailingMetadata();
  if (const auto reason = trailers.find(kReasonKey); reason != trailers.end())
    ending = WithReason({reason->second.data(), reason->second.size()}, ending);
  ending_ = std::move(ending);
}

absl::StatusOr<std::optional<std::string>> UpstreamCall::Next() {
  if (!ending_) {
    grpc::ByteBuffer response;
    stream_->Read(&response, this);
    if (Await()) return Drain(response);
    Finish();
  }
  RETURN_IF_ERROR(ending_.value());
  return std::nullopt;
}

}  // namespace saddle::server
