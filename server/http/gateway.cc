#include "server/http/gateway.h"

#include <mutex>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/base/status.h"
#include "server/http/assets.h"
#include "server/http/browser_guard.h"
#include "server/http/connect_protocol.h"
#include "server/http/connection.h"
#include "server/http/upstream_call.h"
#include "server/transport/inflate.h"

namespace saddle::server {
namespace {

constexpr const char* kJsonType = "application/json";
constexpr const char* kBinaryType = "application/proto";
constexpr const char* kJsonLinesType = "application/x-ndjson";
constexpr int kNotFound = 404;
constexpr int kMethodNotAllowed = 405;
constexpr int kUnsupportedMediaType = 415;

// Messages of this size and more take turns at being converted, so that however
// many there are, JSON takes at most one core from the solvers.
constexpr size_t kLargeMessageBytes = 1 << 20;
// A response takes up to about this many times its binary size while it is
// turned into JSON and sent.
constexpr double kJsonExpansion = 10;

struct Gateway {
  const GatewayOptions options;
  std::mutex converting;
};

// Returns the media type of a request, without its parameters.
std::string MediaTypeOf(const httplib::Request& request) {
  const std::string header = request.get_header_value("Content-Type");
  return absl::AsciiStrToLower(
      absl::StripAsciiWhitespace(header.substr(0, header.find(';'))));
}

// curl and browsers give the last two of these to a body that has no type.
bool MayBeJson(const std::string& type) {
  return type == kJsonType || type.empty() ||
         type == "application/x-www-form-urlencoded" || type == "text/plain";
}

// One request and its response.
class Exchange {
 public:
  Exchange(Gateway& gateway, HttpConnection& connection)
      : gateway_(gateway),
        options_(gateway.options),
        resources_(*options_.resources),
        connection_(connection) {}

  void Run() {
    using Handled = httplib::Server::HandlerResponse;
    HttpSite site;
    site.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'self'; img-src data:; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Referrer-Policy", "no-referrer"},
         {"Cache-Control", "no-store"}});
    // Whatever is answered before the routing has its body left unread.
    site.set_pre_routing_handler(
        [this](const httplib::Request&, httplib::Response& response) {
          if (!refusal_.ok()) {
            Refuse(refusal_, response);
          } else if (asset_ != nullptr) {
            response.set_content(asset_->bytes.data(), asset_->bytes.size(),
                                 asset_->MediaType());
          } else {
            return Handled::Unhandled;
          }
          return Handled::Handled;
        });
    site.Post(".*", [this](const httplib::Request& request,
                           httplib::Response& response,
                           const httplib::ContentReader& reader) {
      const absl::Status status = Call(request, reader, response);
      if (!status.ok()) Refuse(status, response);
    });
    site.Answer(connection_, [this](httplib::Request& request) {
      refusal_ = Admit(request);
      // A client that waits for leave to send its body gets the refusal
      // instead.
      if (!refusal_.ok()) request.headers.erase("Expect");
    });
  }

 private:
  int64_t MostBytes() const {
    return int64_t{resources_.limits.max_message_mb} << 20;
  }

  // Decides from the request's head alone whether to serve it.
  absl::Status Admit(const httplib::Request& request) {
    const std::string host = request.get_header_value("Host");
    if (!options_.needs_tokens) {
      RETURN_IF_ERROR(CheckOrigin(request.get_header_value("Origin"), host));
      // Under TLS, the browser has checked the name against the certificate.
      if (!connection_.is_tls())
        RETURN_IF_ERROR(CheckHost(host, options_.address));
    }
    if (request.method == "GET" || request.method == "HEAD")
      asset_ = FindAsset(request.path);
    if (asset_ != nullptr) return absl::OkStatus();

    RETURN_IF_ERROR(FindMethod(request));
    ASSIGN_OR_RETURN(credentials_,
                     options_.authenticate(
                         {request.get_header_value("Authorization"),
                          connection_.CertifiedName(), connection_.Address()}));
    if (int64_t declared = 0;
        absl::SimpleAtoi(request.get_header_value("Content-Length"),
                         &declared) &&
        declared > MostBytes())
      return RequestTooLarge(MostBytes());
    ASSIGN_OR_RETURN(share_, resources_.http_calls.Take(credentials_.caller));
    connection_.Admit();
    return absl::OkStatus();
  }

  absl::Status FindMethod(const httplib::Request& request) {
    method_ = MethodAt(request.path);
    if (method_ == nullptr) {
      http_status_ = kNotFound;
      return absl::UnimplementedError(
          "there is nothing at this path. The page is at /, and a call is a "
          "POST to /saddle.v1.SolverService/METHOD.");
    }
    if (method_->client_streaming())
      return absl::UnimplementedError(absl::StrCat(
          method_->name(), " is a two-way stream. Call it over gRPC."));
    if (request.method != "POST") {
      http_status_ = kMethodNotAllowed;
      return absl::UnimplementedError("a call must be a POST. Send one.");
    }
    const std::string type = MediaTypeOf(request);
    is_binary_ = type == kBinaryType && !method_->server_streaming();
    if (is_binary_ || MayBeJson(type)) return absl::OkStatus();
    http_status_ = kUnsupportedMediaType;
    return Invalid(method_->name(), " does not take this Content-Type. Send ",
                   kJsonType, ".");
  }

  void Refuse(const absl::Status& error, httplib::Response& response) const {
    response.status = http_status_.value_or(HttpStatusOf(error));
    if (absl::IsUnauthenticated(error))
      response.set_header("WWW-Authenticate", "Bearer");
    if (response.status == kMethodNotAllowed)
      response.set_header("Allow", "POST");
    response.set_content(ErrorJson(error) + "\n", kJsonType);
  }

  // Charges the caller for this much memory, in place of the last charge.
  absl::Status Reserve(double bytes) {
    const auto megabytes = static_cast<int64_t>(bytes) >> 20;
    if (megabytes == (memory_ ? *memory_ : 0)) return absl::OkStatus();
    memory_.reset();
    if (megabytes == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(memory_,
                     resources_.memory.Take(credentials_.caller, megabytes));
    return absl::OkStatus();
  }

  std::unique_lock<std::mutex> TurnToConvert(const std::string& message) {
    return message.size() < kLargeMessageBytes
               ? std::unique_lock<std::mutex>()
               : std::unique_lock(gateway_.converting);
  }

  // Returns the request in binary form. A compressed body is measured as it is
  // inflated.
  absl::StatusOr<std::string> ReadRequest(
      const httplib::Request& request, const httplib::ContentReader& reader) {
    std::string body;
    absl::Status status;
    const auto take = [&](const char* bytes, size_t size) {
      const auto total = static_cast<int64_t>(body.size() + size);
      status = total > MostBytes() ? RequestTooLarge(MostBytes())
                                   : Reserve(2 * static_cast<double>(total));
      if (status.ok()) body.append(bytes, size);
      connection_.AllowMore();
      return status.ok();
    };
    const bool has_body = request.has_header("Content-Length") ||
                          request.has_header("Transfer-Encoding");
    if (has_body && !reader(take))
      return status.ok() ? Invalid(
                               "the request's body is cut short, or not "
                               "in its Content-Encoding. Send it again.")
                         : status;
    if (is_binary_) return body;
    RETURN_IF_ERROR(
        Reserve(static_cast<double>(body.size()) + BytesToConvert(body)));
    const auto turn = TurnToConvert(body);
    if (turn.owns_lock() && connection_.IsClosed())
      return absl::CancelledError("the client has gone.");
    return JsonToBytes(*method_->input_type(), body);
  }

  // Returns the next response as the client wants it, or nothing after the
  // last.
  absl::StatusOr<std::optional<std::string>> NextResponse() {
    memory_.reset();
    ASSIGN_OR_RETURN(std::optional<std::string> bytes, upstream_->Next());
    if (!bytes) return std::nullopt;
    RETURN_IF_ERROR(Reserve((is_binary_ ? 2 : kJsonExpansion) *
                            static_cast<double>(bytes->size())));
    if (is_binary_) return bytes;
    const auto turn = TurnToConvert(*bytes);
    ASSIGN_OR_RETURN(std::string json,
                     BytesToJson(*method_->output_type(), *bytes));
    return std::move(json) + "\n";
  }

  // The response's status waits for the first message, so that a stream that is
  // refused looks like any other refused call.
  absl::Status Call(const httplib::Request& request,
                    const httplib::ContentReader& reader,
                    httplib::Response& response) {
    ASSIGN_OR_RETURN(std::string bytes, ReadRequest(request, reader));
    memory_.reset();  // The server charges for the request from here.
    UpstreamCall::Options call{
        .path = request.path,
        .metadata = credentials_.metadata,
        .is_abandoned = [this] { return connection_.IsClosed(); }};
    if (uint32_t ms = 0;
        absl::SimpleAtoi(request.get_header_value("Connect-Timeout-Ms"), &ms))
      call.timeout_ms = ms;
    upstream_ = std::make_unique<UpstreamCall>(
        options_.channel, std::move(call), std::move(bytes));
    ASSIGN_OR_RETURN(std::optional<std::string> first, NextResponse());
    if (method_->server_streaming()) {
      response.set_chunked_content_provider(
          kJsonLinesType,
          [this, first = std::move(first)](size_t /*offset*/,
                                           httplib::DataSink& sink) mutable {
            return Stream(std::move(first), sink);
          });
      return absl::OkStatus();
    }
    RETURN_IF_ERROR(upstream_->Next().status());
    response.body = std::move(first).value_or("");
    response.set_header("Content-Type", is_binary_ ? kBinaryType : kJsonType);
    return absl::OkStatus();
  }

  // Sends `line` and each later response as it comes. An error is the last
  // line. Returns false if the client has gone.
  bool Stream(absl::StatusOr<std::optional<std::string>> line,
              httplib::DataSink& sink) {
    for (; line.ok() && line->has_value(); line = NextResponse()) {
      if (!sink.write((*line)->data(), (*line)->size())) return false;
    }
    if (!line.ok()) {
      const std::string error =
          absl::StrCat(R"({"error":)", ErrorJson(line.status()), "}\n");
      if (!sink.write(error.data(), error.size())) return false;
    }
    sink.done();
    return true;
  }

  Gateway& gateway_;
  const GatewayOptions& options_;
  Resources& resources_;
  HttpConnection& connection_;
  absl::Status refusal_;
  // It is set if the refusal's HTTP status does not follow from its code.
  std::optional<int> http_status_;
  const Asset* asset_ = nullptr;
  const google::protobuf::MethodDescriptor* method_ = nullptr;
  bool is_binary_ = false;
  CallCredentials credentials_;
  Quota::Share share_;
  Quota::Share memory_;
  std::unique_ptr<UpstreamCall> upstream_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpPort>> OpenGateway(GatewayOptions options) {
  HttpPort::Options port{.access = options.access,
                         .idle_seconds = options.idle_seconds};
  ASSIGN_OR_RETURN(port.listeners.emplace_back(),
                   Listener::Open(options.flag, options.address));
  const std::shared_ptr<Gateway> gateway(new Gateway{std::move(options)});
  port.serve = [gateway](HttpConnection& connection) {
    Exchange(*gateway, connection).Run();
  };
  return HttpPort::Open(std::move(port));
}

}  // namespace saddle::server
