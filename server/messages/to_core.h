// Messages to core types. Core checks the mathematics and names the field; this
// checks what only the messages have, such as labels.
#ifndef SERVER_MESSAGES_TO_CORE_H_
#define SERVER_MESSAGES_TO_CORE_H_

#include <span>

#include "saddle/game.h"
#include "saddle/solver.h"
#include "saddle/v1/game.pb.h"
#include "saddle/v1/session.pb.h"

namespace saddle::server {

// `field` is where the caller put the set.
absl::StatusOr<Set> ToSet(const char* field, const v1::StrategySet& set);
absl::StatusOr<Game> ToGame(const v1::Game& game);
SolveOptions ToOptions(const v1::SolveOptions& options);
Mixture ToMixture(
    const google::protobuf::RepeatedPtrField<v1::PureStrategy>& strategies);

inline std::span<const double> SpanOf(
    const google::protobuf::RepeatedField<double>& values) {
  return {values.data(), static_cast<size_t>(values.size())};
}

// About the memory that validating `message` takes, known before any of it is
// allocated. Sizes past core's limits count as nothing: core refuses them.
double BytesToValidate(const google::protobuf::Message& message);

// The name of the set's field in StrategySet; empty if none is set.
std::string FamilyOf(const v1::StrategySet& set);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_TO_CORE_H_
