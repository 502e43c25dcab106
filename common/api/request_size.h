#ifndef COMMON_API_REQUEST_SIZE_H_
#define COMMON_API_REQUEST_SIZE_H_

namespace saddle {

// Metadata in which a client may give the size of its request, as a decimal
// number. One that is too large is then refused before it has been sent.
inline constexpr const char* kRequestBytesKey = "saddle-request-bytes";

}  // namespace saddle

#endif  // COMMON_API_REQUEST_SIZE_H_
