#include "server/messages/wire.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format.h>

#include "core/base/status.h"

namespace saddle::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::internal::WireFormat;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;

constexpr int kMaxDepth = 16;

absl::Status Malformed(const Descriptor& type) {
  return Invalid("the request holds a malformed ", type.name(),
                 ". Send it as the API's Protobuf message.");
}

absl::Status Scan(const Descriptor& type, CodedInputStream& in, int depth,
                  double& bytes) {
  if (depth > kMaxDepth) return Malformed(type);
  while (in.BytesUntilLimit() > 0) {
    const uint32_t tag = in.ReadTag();
    if (tag == 0) return Malformed(type);
    const int number = WireFormatLite::GetTagFieldNumber(tag);
    const FieldDescriptor* field = type.FindFieldByNumber(number);
    if (field == nullptr) {
      return Invalid(type.name(), " has a field numbered ", number,
                     ", which this server does not know. Leave it out, or use "
                     "a newer server.");
    }
    const WireFormatLite::WireType given = WireFormatLite::GetTagWireType(tag);
    const bool delimited = given == WireFormatLite::WIRETYPE_LENGTH_DELIMITED;
    if (given != WireFormat::WireTypeForFieldType(field->type()) &&
        !(delimited && field->is_packable())) {
      return Malformed(type);
    }
    if (!delimited) {
      bytes += 16;
      if (!WireFormatLite::SkipField(&in, tag)) return Malformed(type);
      continue;
    }
    int length = 0;
    if (!in.ReadVarintSizeAsInt(&length) || length > in.BytesUntilLimit())
      return Malformed(type);
    if (field->message_type() == nullptr) {
      // Arrays grow by doubling, and a one-byte varint becomes four bytes.
      bytes += 64 + (field->type() == FieldDescriptor::TYPE_INT32 ? 8.0 : 2.0) *
                        length;
      in.Skip(length);
      continue;
    }
    bytes += 128;
    const CodedInputStream::Limit outer = in.PushLimit(length);
    RETURN_IF_ERROR(Scan(*field->message_type(), in, depth + 1, bytes));
    in.PopLimit(outer);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<double> BytesToParse(const Descriptor& type,
                                    std::string_view bytes) {
  const int size = static_cast<int>(bytes.size());
  CodedInputStream in(reinterpret_cast<const uint8_t*>(bytes.data()), size);
  in.PushLimit(size);
  double total = size;
  RETURN_IF_ERROR(Scan(type, in, 0, total));
  return total;
}

}  // namespace saddle::server
