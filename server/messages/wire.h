// The little of Protobuf's wire format that the server writes by hand, so that
// stored rounds can be sent without parsing them again.
#ifndef SERVER_MESSAGES_WIRE_H_
#define SERVER_MESSAGES_WIRE_H_

#include <google/protobuf/io/coded_stream.h>

#include <array>
#include <cstdint>
#include <string>

namespace saddle::server {

// A field starts with a tag: its number, and then its wire type in three bits.
inline constexpr int kWireTypeBits = 3;
enum class WireType { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

// Appends what comes before the `length` bytes of a message in field `number`.
inline void AppendFieldHead(int number, size_t length, std::string& to) {
  using google::protobuf::io::CodedOutputStream;
  std::array<uint8_t, 16> head{};
  uint8_t* end = CodedOutputStream::WriteTagToArray(
      number << kWireTypeBits | static_cast<int>(WireType::kDelimited),
      head.data());
  end = CodedOutputStream::WriteVarint64ToArray(length, end);
  to.append(head.data(), end);
}

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_WIRE_H_
