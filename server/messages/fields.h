// Small helpers for reading messages.
#ifndef SERVER_MESSAGES_FIELDS_H_
#define SERVER_MESSAGES_FIELDS_H_

#include <google/protobuf/message.h>

#include <span>
#include <vector>

#include "core/base/checks.h"

namespace saddle::server {

template <class Repeated>
auto Copied(const Repeated& values) {
  return std::vector<typename Repeated::value_type>(values.begin(),
                                                    values.end());
}

// Returns the message's fields that are set.
inline std::vector<const google::protobuf::FieldDescriptor*> FieldsOf(
    const google::protobuf::Message& message) {
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  message.GetReflection()->ListFields(message, &fields);
  return fields;
}

inline std::span<const double> SpanOf(
    const google::protobuf::RepeatedField<double>& values) {
  return {values.data(), static_cast<size_t>(values.size())};
}

// Checks that a list is either empty or has `expected` entries. `each` names
// what an entry is for, such as "edge".
inline absl::Status CheckOptionalList(const char* field, int length,
                                      int expected, const char* each) {
  if (length == 0 || expected < 0) return absl::OkStatus();
  return CheckLength(field, length, expected, absl::StrCat(each, ", or none"));
}

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_FIELDS_H_
