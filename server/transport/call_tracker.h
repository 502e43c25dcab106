// Follows the HTTP/2 frames of one connection (RFC 9113), to tell the intake
// which call each byte is for. gRPC does not say which stream a call is on, so
// each call gets one more header, with its ticket. Nothing else is changed, and
// it is left to gRPC to find fault with a frame.
#ifndef SERVER_TRANSPORT_CALL_TRACKER_H_
#define SERVER_TRANSPORT_CALL_TRACKER_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "server/transport/intake.h"

namespace saddle::server {

// Both directions may be given in pieces of any size.
class CallTracker {
 public:
  CallTracker(Intake& intake, Origin origin);
  CallTracker(const CallTracker&) = delete;
  ~CallTracker();

  // Takes what follows the client's preface, and appends it to `for_grpc`.
  void FromClient(std::string_view bytes, std::string& for_grpc);
  void FromServer(std::string_view bytes);

 private:
  // The frame that is passing in one direction.
  struct Frame {
    // Moves the next piece of this frame or the next one out of `bytes`.
    // Returns its part of the payload, or nothing if the header is not whole.
    std::optional<std::string_view> Take(std::string_view& bytes);
    uint32_t length() const;
    uint8_t type() const;
    uint8_t flags() const;
    uint32_t stream() const;

    std::string header;
    uint32_t passed = 0;  // Of the payload.
  };

  void BeginClientFrame(std::string& for_grpc);
  void CountData(std::string_view piece);
  void EndClientFrame(std::string& for_grpc);
  void EndCall(uint32_t stream);

  Intake& intake_;
  const Origin origin_;
  Frame from_client_;
  Frame from_server_;
  uint32_t newest_stream_ = 0;
  bool owes_ticket_ = false;  // The newest stream's headers have not ended.
  std::map<uint32_t, Intake::Ticket> tickets_;  // By stream.
};

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_CALL_TRACKER_H_
