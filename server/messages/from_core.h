// Core types to messages.
#ifndef SERVER_MESSAGES_FROM_CORE_H_
#define SERVER_MESSAGES_FROM_CORE_H_

#include <span>

#include "saddle/solver.h"
#include "saddle/v1/session.pb.h"
#include "server/store/store.h"

namespace saddle::server {

inline void Fill(std::span<const double> values,
                 google::protobuf::RepeatedField<double>& to) {
  to.Assign(values.data(), values.data() + values.size());
}

// Overwrites `to`, reusing its memory.
void Fill(const Round& round, bool iterates, v1::Round& to);
void Fill(const PureStrategy& strategy, v1::PureStrategy& to);
void Fill(const Mixture& mixture,
          google::protobuf::RepeatedPtrField<v1::PureStrategy>& to);

// Records which player's bound the option `max_plans` will change. Call it
// before Record().
void RecordPlanner(bool row_maximizes, v1::Session& session);
// Puts the figures in the session's result, and the strategies in `parts`.
void Record(const Result& result, v1::Session& session, Parts& parts);
// Each of these does half of Record(). The second leaves out the mixtures.
void RecordFigures(const Result& result, v1::Session& session);
void RecordStrategies(const Result& result, v1::Result& to);

void ListEngines(google::protobuf::RepeatedPtrField<v1::Engine>& to);

}  // namespace saddle::server

#endif  // SERVER_MESSAGES_FROM_CORE_H_
