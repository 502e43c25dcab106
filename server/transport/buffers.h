// Serialised messages, to and from gRPC's buffers.
#ifndef SERVER_TRANSPORT_BUFFERS_H_
#define SERVER_TRANSPORT_BUFFERS_H_

#include <grpcpp/support/byte_buffer.h>

#include <string>
#include <utility>
#include <vector>

namespace saddle::server {

// Returns a buffer that owns the bytes, without copying them.
inline grpc::ByteBuffer ToBuffer(std::string bytes) {
  auto* owned = new std::string(std::move(bytes));
  const grpc::Slice slice(
      owned->data(), owned->size(),
      [](void* text) { delete static_cast<std::string*>(text); }, owned);
  return {&slice, 1};
}

// Returns the bytes of the buffer, and empties it.
inline std::string Drain(grpc::ByteBuffer& buffer) {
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

}  // namespace saddle::server

#endif  // SERVER_TRANSPORT_BUFFERS_H_
