#ifndef CLIENT_CLI_ROUND_TABLE_H_
#define CLIENT_CLI_ROUND_TABLE_H_

#include <ostream>

#include "saddle/v1/session.pb.h"

namespace saddle::cli {

// Prints rounds in columns as they come, under a heading that suits the first.
class RoundTable {
 public:
  explicit RoundTable(std::ostream& out) : out_(out) {}

  void Print(const v1::Round& round);
  bool started() const { return started_; }

 private:
  std::ostream& out_;
  bool started_ = false;
};

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ROUND_TABLE_H_
