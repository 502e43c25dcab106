// Asks the server for the account of an answer, and shows it.
#ifndef CLIENT_CLI_ANSWER_H_
#define CLIENT_CLI_ANSWER_H_

#include <optional>
#include <string>

#include "client/cli/arguments.h"
#include "saddle/client.h"

namespace saddle::cli {

// Returns a result as DescribeAnswer and its kin take it, with its session's
// id. The parts that the session can supply, or that no table reads, are left
// out.
v1::Answer AnswerOf(const v1::Result& result, const std::string& label = "");

// Draws `draws.count` plans for each player from the result's session, and
// writes their rota. It warns if their frequencies are noticeably off.
absl::StatusOr<v1::SampleSessionResponse> DrawPlans(
    const DrawFlags& draws, std::optional<uint64_t> seed, const Client& client,
    const v1::Result& result);

// Prints a session's result, and writes --output. If the result has a what-if,
// `without` names what was left out.
absl::Status PrintAnswer(const Arguments& arguments, const AnswerFlags& flags,
                         const Client& client, v1::Result result,
                         const std::string& without = "");

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ANSWER_H_
