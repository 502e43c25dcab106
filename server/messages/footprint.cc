#include "server/messages/footprint.h"

#include <google/protobuf/io/coded_stream.h>

#include "core/base/status.h"
#include "saddle/v1/game.pb.h"
#include "server/messages/fields.h"
#include "server/messages/wire.h"

namespace saddle::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::io::CodedInputStream;

constexpr int kMaxDepth = 16;

absl::Status Malformed(const Descriptor& type) {
  return Invalid("the request holds a malformed ", type.name(),
                 ". Send it as the API's Protobuf message.");
}

WireType WireTypeOf(const FieldDescriptor& field) {
  switch (field.type()) {
    case FieldDescriptor::TYPE_DOUBLE:
    case FieldDescriptor::TYPE_FIXED64:
    case FieldDescriptor::TYPE_SFIXED64:
      return WireType::kFixed64;
    case FieldDescriptor::TYPE_FLOAT:
    case FieldDescriptor::TYPE_FIXED32:
    case FieldDescriptor::TYPE_SFIXED32:
      return WireType::kFixed32;
    default:
      return field.cpp_type() == FieldDescriptor::CPPTYPE_STRING ||
                     field.cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE
                 ? WireType::kDelimited
                 : WireType::kVarint;
  }
}

bool SkipNumber(WireType type, CodedInputStream& in) {
  uint64_t unused = 0;
  return type == WireType::kVarint
             ? in.ReadVarint64(&unused)
             : in.Skip(type == WireType::kFixed64 ? 8 : 4);
}

absl::Status Scan(const Descriptor& type, CodedInputStream& in, int depth,
                  double& bytes) {
  if (depth > kMaxDepth) return Malformed(type);
  while (in.BytesUntilLimit() > 0) {
    const uint32_t tag = in.ReadTag();
    if (tag == 0) return Malformed(type);
    const int number = static_cast<int>(tag >> kWireTypeBits);
    const FieldDescriptor* field = type.FindFieldByNumber(number);
    if (field == nullptr) {
      return Invalid(type.name(), " has a field numbered ", number,
                     ", which this server does not know. Leave it out, or use "
                     "a newer server.");
    }
    const auto given = static_cast<WireType>(tag & ((1 << kWireTypeBits) - 1));
    const bool delimited = given == WireType::kDelimited;
    if (given != WireTypeOf(*field) && !(delimited && field->is_packable())) {
      return Malformed(type);
    }
    if (!delimited) {
      bytes += 16;
      if (!SkipNumber(given, in)) return Malformed(type);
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

double BytesToValidate(const Message& message) {
  if (const auto* walks = dynamic_cast<const v1::Walks*>(&message)) {
    const double size = (walks->guards() + 1.0) * walks->steps() *
                        walks->graph().num_vertices();
    return BytesToValidate(walks->graph()) +
           100 * std::clamp(size, 0.0, 1.0 * kMaxElements);
  }
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  double bytes = 0;
  double shape = 1;
  for (const FieldDescriptor* field : FieldsOf(message)) {
    const bool nested = field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE;
    const std::string& name = field->name();
    if (field->is_repeated()) {
      const int count = reflection.FieldSize(message, field);
      const bool entries = name == "values" || name.ends_with("_indices");
      bytes += (entries ? 32.0 : 100.0) * count;
      // Each information set's size stands for that many elements.
      for (int i = 0; name == "sizes" && i < count; ++i)
        bytes +=
            100.0 * std::clamp(reflection.GetRepeatedInt32(message, field, i),
                               0, kMaxElements);
      for (int i = 0; nested && i < count; ++i)
        bytes +=
            BytesToValidate(reflection.GetRepeatedMessage(message, field, i));
    } else if (nested) {
      bytes += BytesToValidate(reflection.GetMessage(message, field));
    } else if (name == "n" || name == "num_vertices" || name == "rows" ||
               name == "cols") {
      const int count = reflection.GetInt32(message, field);
      if (count < 0 || count > kMaxElements) continue;
      bytes += 200.0 * count;
      shape *= count;
    }
  }
  // A sparse matrix may have to be made dense.
  return bytes + 24 * std::min(shape, 16e6);
}

}  // namespace saddle::server
