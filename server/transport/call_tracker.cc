#include "server/transport/call_tracker.h"

#include <utility>

namespace saddle::server {
namespace {

// A frame's header is its payload's length in three bytes, its type, its flags,
// and its stream in four bytes.
constexpr size_t kFrameHeaderBytes = 9;
constexpr size_t kTypePlace = 3;
constexpr size_t kFlagsPlace = 4;
constexpr size_t kStreamPlace = 5;
constexpr uint32_t kStreamBits = 0x7fff'ffff;

constexpr uint8_t kDataFrame = 0;
constexpr uint8_t kHeadersFrame = 1;
constexpr uint8_t kResetFrame = 3;
constexpr uint8_t kContinuationFrame = 9;

constexpr uint8_t kEndStreamFlag = 1;
constexpr uint8_t kEndHeadersFlag = 4;

uint32_t BigEndian(std::string_view bytes) {
  uint32_t number = 0;
  for (const unsigned char byte : bytes) number = number << 8 | byte;
  return number;
}

// A frame that ends the headers of the stream in `header`. The field is a
// literal that stays out of HPACK's table, which the client alone manages (RFC
// 7541, section 6.2.2). Each length here fits in seven bits.
std::string TicketFrame(const std::string& header, Intake::Ticket ticket) {
  std::string field(1, '\0');
  for (const std::string& text :
       {std::string(kTicketKey), std::to_string(ticket)})
    field += static_cast<char>(text.size()) + text;
  return std::string{0, 0, static_cast<char>(field.size()), kContinuationFrame,
                     kEndHeadersFlag} +
         header.substr(kStreamPlace) + field;
}

}  // namespace

std::optional<std::string_view> CallTracker::Frame::Take(
    std::string_view& bytes) {
  if (header.size() == kFrameHeaderBytes && passed == length()) *this = {};
  const bool in_header = header.size() < kFrameHeaderBytes;
  const std::string_view piece = bytes.substr(
      0, in_header ? kFrameHeaderBytes - header.size() : length() - passed);
  bytes.remove_prefix(piece.size());
  if (!in_header) {
    passed += piece.size();
    return piece;
  }
  header += piece;
  if (header.size() < kFrameHeaderBytes) return std::nullopt;
  return std::string_view();
}

uint32_t CallTracker::Frame::length() const {
  return BigEndian(header.substr(0, kTypePlace));
}
uint8_t CallTracker::Frame::type() const { return header[kTypePlace]; }
uint8_t CallTracker::Frame::flags() const { return header[kFlagsPlace]; }
uint32_t CallTracker::Frame::stream() const {
  return BigEndian(header.substr(kStreamPlace)) & kStreamBits;
}

CallTracker::CallTracker(Intake& intake, Origin origin)
    : intake_(intake), origin_(std::move(origin)) {}

CallTracker::~CallTracker() {
  for (const auto& [stream, ticket] : tickets_) intake_.Close(ticket);
}

void CallTracker::FromClient(std::string_view bytes, std::string& for_grpc) {
  while (!bytes.empty()) {
    const std::optional<std::string_view> piece = from_client_.Take(bytes);
    if (!piece) return;
    if (from_client_.passed == 0) {
      BeginClientFrame(for_grpc);
    } else {
      for_grpc += *piece;
      if (from_client_.type() == kDataFrame) CountData(*piece);
    }
    if (from_client_.passed == from_client_.length()) EndClientFrame(for_grpc);
  }
}

void CallTracker::BeginClientFrame(std::string& for_grpc) {
  const Frame& frame = from_client_;
  // A client numbers its streams with rising odd numbers.
  if (frame.type() == kHeadersFrame && frame.stream() > newest_stream_ &&
      frame.stream() % 2 == 1) {
    newest_stream_ = frame.stream();
    owes_ticket_ = true;
  }
  std::string header = frame.header;
  // The ticket's frame will end the headers in this one's place.
  if (owes_ticket_)
    header[kFlagsPlace] = static_cast<char>(frame.flags() & ~kEndHeadersFlag);
  for_grpc += header;
}

// gRPC ends a call that pads its DATA frames, so the payload is all messages.
void CallTracker::CountData(std::string_view piece) {
  const Frame& frame = from_client_;
  if (const auto call = tickets_.find(frame.stream()); call != tickets_.end())
    intake_.Arrive(call->second, piece);
}

void CallTracker::EndClientFrame(std::string& for_grpc) {
  const Frame& frame = from_client_;
  if (frame.type() == kResetFrame) EndCall(frame.stream());
  if (!owes_ticket_ || (frame.flags() & kEndHeadersFlag) == 0) return;
  owes_ticket_ = false;
  const Intake::Ticket ticket = intake_.Open(origin_);
  tickets_[newest_stream_] = ticket;
  for_grpc += TicketFrame(frame.header, ticket);
}

void CallTracker::FromServer(std::string_view bytes) {
  const Frame& frame = from_server_;
  while (!bytes.empty() && from_server_.Take(bytes)) {
    const bool can_end =
        frame.type() == kHeadersFrame || frame.type() == kDataFrame;
    if (frame.type() == kResetFrame ||
        (can_end && (frame.flags() & kEndStreamFlag) != 0))
      EndCall(frame.stream());
  }
}

void CallTracker::EndCall(uint32_t stream) {
  if (const auto call = tickets_.extract(stream)) intake_.Close(call.mapped());
}

}  // namespace saddle::server
