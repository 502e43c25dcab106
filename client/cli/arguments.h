// The command line, parsed.
#ifndef CLIENT_CLI_ARGUMENTS_H_
#define CLIENT_CLI_ARGUMENTS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace saddle::cli {

// `saddle COMMAND --help` describes each.
struct Arguments {
  std::string command;
  std::vector<std::string> operands;  // Files or session ids.
  bool json = false;

  std::string server;
  bool tls = false;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
  double reconnect_seconds = 60;

  std::string template_name;
  // The template's options, by name, in the order given. A count may be
  // FIRST..LAST.
  std::vector<std::pair<std::string, std::string>> model_options;
  std::string nodes;
  std::string plan;
  std::string plans;
  bool mixture = false;
  bool exploitability = false;
  std::string output;
  int port = 8750;

  std::string engine;                // For `learn`.
  std::vector<std::string> engines;  // For a solve; empty for the default.
  std::string learner;
  std::string start;
  std::string select;
  int max_plans = 0;
  std::optional<double> gap;
  std::optional<double> relative_gap;
  std::string player;
  std::optional<int64_t> max_rounds;
  std::optional<double> time_limit;
  std::optional<uint64_t> seed;
  std::optional<double> step_size;
  double step_decay = 0;
  int threads = 0;
  bool explain = false;
  bool fixed_step = false;
  bool gaps = false;
  bool optimistic = false;
  int oracle_samples = 0;
  double adversary_tolerance = 0;
  std::string request_id;

  bool cancel_on_disconnect = false;
  bool watch = false;
  std::string trace;
  bool iterates = false;
  int64_t stride = 1;
  int64_t from_round = 1;
  int top = 10;
  int limit = 1000;
  bool all_owners = false;
  std::string map;
  int samples = 0;
  int count = 1;
  bool sample = false;
};

// Returns the exit status if the program should end now, as after --help.
std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments);

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ARGUMENTS_H_
