#ifndef CLIENT_CLI_ANSWER_H_
#define CLIENT_CLI_ANSWER_H_

#include "client/cli/arguments.h"
#include "saddle/client.h"

namespace saddle::cli {

// Prints a session's result as the arguments ask.
absl::Status PrintAnswer(const Arguments& arguments, const Client& client,
                         v1::Result result);

// Draws plans from the result's session, and writes --plans. Warns if their
// frequencies are noticeably off.
absl::StatusOr<v1::SampleSessionResponse> DrawPlans(const Arguments& arguments,
                                                    const Client& client,
                                                    const v1::Result& result,
                                                    int count);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ANSWER_H_
