// What each command reads from the command line. `saddle COMMAND --help`
// describes every field.
#ifndef CLIENT_CLI_ARGUMENTS_H_
#define CLIENT_CLI_ARGUMENTS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "saddle/v1/model.pb.h"

namespace saddle::cli {

// Groups of flags that several commands share.

// How a file, or options alone, become a game.
struct ModelFlags {
  std::string template_name;
  // The template's options, by name, in the order given. A count may be
  // FIRST..LAST.
  std::vector<std::pair<std::string, std::string>> options;
  std::string nodes;
};

struct StoppingFlags {
  std::optional<double> gap;
  std::optional<double> relative_gap;
  std::optional<int64_t> max_rounds;
  std::optional<double> time_limit;
};

struct SamplingFlags {
  std::optional<uint64_t> seed;
  int oracle_samples = 0;
};

struct StepFlags {
  std::optional<double> size;
  double decay = 0;
};

// How to solve.
struct SolverFlags {
  std::vector<std::string> engines;  // Empty for the default.
  v1::Player learner = v1::PLAYER_UNSPECIFIED;
  std::string start;
  std::string select;
  int max_plans = 0;
  StoppingFlags stopping;
  SamplingFlags sampling;
  StepFlags steps;
  bool fixed_step = false;
  double adversary_tolerance = 0;
  int threads = 0;
  bool gaps = false;
  std::string label;
  bool explain = false;
  bool iterates = false;
  std::string request_id;
};

// How to follow a solve while it runs.
struct ProgressFlags {
  std::string trace;
  int64_t stride = 1;
  bool watch = false;
  bool cancel_on_disconnect = false;
};

// How to show an answer.
struct AnswerFlags {
  std::string output;
  bool mixture = false;
  int top = 10;
};

// Which plans to draw from an answer, and the file for their rota.
struct DrawFlags {
  int count = 0;
  v1::Player player = v1::PLAYER_UNSPECIFIED;
  std::string rota;
};

// The arguments of each command. One that has no flags of its own takes the
// first of these.

struct Arguments {
  std::vector<std::string> operands;  // Files or session ids.
  bool json = false;
  // Whether the server is one inside this process, whose sessions end with it.
  bool embedded = false;
};

// These are for `convert`, `inspect` and `symmetric`.
struct GameArguments : Arguments {
  ModelFlags model;
};

struct SubmitArguments : GameArguments {
  SolverFlags solver;
};

struct SolveArguments : SubmitArguments {
  ProgressFlags progress;
  AnswerFlags answer;
  DrawFlags draws;
  std::string plan;  // The file with today's plan.
};

struct EvaluateArguments : GameArguments {
  std::string plan;
  v1::Player player = v1::PLAYER_UNSPECIFIED;
  bool exploitability = false;
};

struct ResultArguments : Arguments {
  AnswerFlags answer;
};

struct WatchArguments : ResultArguments {
  int64_t from_round = 1;
  int64_t stride = 1;
  bool iterates = false;
};

struct HistoryArguments : Arguments {
  bool iterates = false;
};

struct ResumeArguments : Arguments {
  StoppingFlags stopping;
};

struct SampleArguments : Arguments {
  DrawFlags draws{.count = 1};
  std::optional<uint64_t> seed;
  std::string output;
};

struct ListArguments : Arguments {
  int limit = 1000;
  bool all_owners = false;
};

struct MarginalsArguments : Arguments {
  SamplingFlags sampling;
  int samples = 0;
};

struct ProjectArguments : Arguments {
  std::string map;
};

struct LearnArguments : Arguments {
  std::string engine;
  StepFlags steps;
  SamplingFlags sampling;
  bool optimistic = false;
  bool sample = false;
};

struct UiArguments : Arguments {
  int port = 8750;
};

}  // namespace saddle::cli

#endif  // CLIENT_CLI_ARGUMENTS_H_
