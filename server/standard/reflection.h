// gRPC's standard reflection service, by which a stock client learns the API.
#ifndef SERVER_STANDARD_REFLECTION_H_
#define SERVER_STANDARD_REFLECTION_H_

#include <vector>

#include "server/api/call.h"

namespace saddle::server {

// Returns the methods of its versions v1 and v1alpha, which are the same on the
// wire.
std::vector<Method> ReflectionMethods();

}  // namespace saddle::server

#endif  // SERVER_STANDARD_REFLECTION_H_
