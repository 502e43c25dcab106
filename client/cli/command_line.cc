#include "client/cli/command_line.h"

#include <iostream>
#include <memory>

#include "absl/strings/str_join.h"
#include "client/cli/commands.h"
#include "client/cli/number_option.h"
#include "client/cli/template_flags.h"
#include "saddle/solver.h"

namespace saddle::cli {
namespace {

void TakeMany(CLI::App& command, const char* operand) {
  command.get_option(operand)->expected(1, -1)->allow_extra_args();
}

CLI::Option* AddPlayer(CLI::App& command, const char* name, v1::Player& player,
                       const char* help) {
  const auto take = [&player](const std::string& word) {
    player = word == "row" ? v1::PLAYER_ROW : v1::PLAYER_COLUMN;
  };
  return command.add_option_function<std::string>(name, take, help)
      ->transform(CLI::IsMember({"row", "column"}, CLI::ignore_case));
}

void AddStopping(CLI::App& command, StoppingFlags& flags) {
  AddNumber<double>(command, "--gap", flags.gap,
                    "Stop at this gap between the bounds; 0 for never");
  AddNumber<double>(
      command, "--relative-gap", flags.relative_gap,
      "Stop when the gap is at most this share of the value, or of a typical "
      "payoff if gains and losses cancel (default 1e-6)");
  AddNumber<int64_t>(command, "--max-rounds", flags.max_rounds,
                     "Stop after this many rounds");
  AddNumber<double>(command, "--time-limit", flags.time_limit,
                    "Stop after this many seconds (default 60)");
}

void AddSeed(CLI::App& command, std::optional<uint64_t>& seed) {
  AddNumber<uint64_t>(command, "--seed", seed,
                      "Makes draws repeatable (default: system entropy)");
}

// Adds --player and --plans, and returns the second.
CLI::Option* AddDraws(CLI::App& command, DrawFlags& flags) {
  AddPlayer(
      command, "--player", flags.player,
      "Draw only this player's plans. It is also whom --max-plans limits");
  return command.add_option(
      "--plans", flags.rota,
      "Write the planner's plans to this CSV file, one line a day. Walks "
      "have a line for each stop. A .geojson file puts the plans on a map, and "
      "a .gpx file puts walks on a phone");
}

void AddSamples(CLI::App& command, int& samples) {
  AddNumber<int>(command, "--samples", samples,
                 "Also draw this many pure strategies");
}

void AddSampling(CLI::App& command, SamplingFlags& flags) {
  AddSeed(command, flags.seed);
  AddNumber<int>(command, "--oracle-samples", flags.oracle_samples,
                 "Estimate marginals from this many draws");
}

void AddSteps(CLI::App& command, StepFlags& flags) {
  AddNumber<double>(command, "--step-size", flags.size,
                    "The step c of a learning engine (default: it adapts)");
  AddNumber<double>(command, "--step-decay", flags.decay,
                    "A power p from 0 to 1, for a step of c/t^p in round t");
}

void AddSolving(CLI::App& command, SubmitArguments& arguments) {
  SolverFlags& flags = arguments.solver;
  AddTemplateFlags(command, arguments.model, true);
  command.get_option("GAME")->required(false);
  command
      .add_option(
          "--engine", flags.engines,
          absl::StrJoin(EngineNames(), ", ") +
              "; or one of auto's methods, by the name that a result shows. "
              "Several, with commas between them, are compared (default "
              "auto)")
      ->delimiter(',')
      ->allow_extra_args(false);
  AddPlayer(command, "--learner", flags.learner,
            "Who learns in mwu and the OMD engines, while the other "
            "best-responds (default row)");
  command
      .add_option("--start", flags.start,
                  "Begin from this earlier --json answer, for the same sets")
      ->type_name("FILE");
  command
      .add_option("--select", flags.select,
                  "Which equilibrium. leximin, against one item: the worst "
                  "payoff is best, then the second worst, and so on. "
                  "max-entropy, in a matrix game: the most even, with each "
                  "strategy's rating")
      ->check(CLI::IsMember({"leximin", "max-entropy"}));
  AddNumber<int>(command, "--max-plans", flags.max_plans,
                 "Give the planner a lottery over at most this many plans");
  AddStopping(command, flags.stopping);
  AddSampling(command, flags.sampling);
  AddSteps(command, flags.steps);
  command.add_flag("--fixed-step", flags.fixed_step,
                   "The paper's constant step for --max-rounds");
  AddNumber<double>(command, "--adversary-tolerance", flags.adversary_tolerance,
                    "Let the adversary fall this far short of a best response");
  AddNumber<int>(command, "--threads", flags.threads,
                 "The most threads for one solve (default: all idle cores). "
                 "The answer is the same for any number");
  command.add_flag("--gaps", flags.gaps,
                   "Give each round of a learning engine the gap between its "
                   "iterates, and between their averages");
  command.add_option("--label", flags.label,
                     "A name for the run, shown wherever sessions are listed");
  command.add_flag("--explain", flags.explain,
                   "Say which methods auto chose, and why");
  command.add_option(
      "--request-id", flags.request_id,
      "Repeating the command with this id makes no second session");
}

void AddTrace(CLI::App& command, SolveArguments& arguments) {
  CLI::Option* trace =
      command.add_option("--trace", arguments.progress.trace,
                         "Write every round to this file, as JSON lines");
  command
      .add_flag("--iterates", arguments.solver.iterates,
                "Put the iterates in the trace")
      ->needs(trace);
  AddNumber<int64_t>(command, "--stride", arguments.progress.stride,
                     "Trace only multiples of this round number")
      ->needs(trace);
}

void AddAnswer(CLI::App& command, AnswerFlags& flags) {
  command.add_option(
      "--output", flags.output,
      "Also write the probabilities to this .csv, .graphml or .geojson file");
  command.add_flag("--mixture", flags.mixture,
                   "Also list the pure strategies, with their probabilities");
  AddNumber<int>(
      command, "--top", flags.top,
      "How many of each side's elements the summary lists (default 10)");
}

// A command's flags, and the arguments that they are read into.
template <class ItsArguments>
struct Added {
  CLI::App& flags;
  ItsArguments& arguments;
};

// Adds each command to the parser. The one that is given fills in the
// invocation.
class Grammar {
 public:
  Grammar(CLI::App& app, Invocation& invocation)
      : app_(app), invocation_(invocation) {}

  void AddSolve() {
    const auto [flags, solve] = Add(
        "solve", Solve, "Solve a game and print the certified answer", "GAME");
    AddSolving(flags, solve);
    AddTrace(flags, solve);
    flags
        .add_flag("--watch", solve.progress.watch,
                  "Print rounds 1, 3, 10, 30 and so on, as they are played")
        ->excludes("--json");
    flags.add_flag("--cancel-on-disconnect",
                   solve.progress.cancel_on_disconnect,
                   "Have the server cancel the session if this command dies or "
                   "loses its connection");
    AddAnswer(flags, solve.answer);
    AddSamples(flags, solve.draws.count);
    flags
        .add_option("--plan", solve.plan,
                    "Today's plan, as for evaluate. Its guarantee is shown "
                    "beside the best one")
        ->type_name("FILE");
    AddDraws(flags, solve.draws)->needs("--samples");
  }

  // Adds a command that reads a game and needs no server.
  void AddLocal(const char* name, absl::Status (*run)(const GameArguments&),
                const char* help) {
    CLI::App& flags = *app_.add_subcommand(name, help);
    const auto arguments = std::make_shared<GameArguments>();
    flags.callback([this, name, run, arguments] {
      invocation_.command = name;
      invocation_.run_without_server = [run, arguments] {
        return run(*arguments);
      };
    });
    flags
        .add_option("FILE", arguments->operands,
                    "A file, or - for standard input")
        ->expected(1)
        ->allow_extra_args(false)
        ->required(run == Inspect);
    flags.add_flag("--json", arguments->json,
                   "Print JSON, as convert always does");
    AddTemplateFlags(flags, arguments->model, false);
  }

  void AddEvaluate() {
    const auto [flags, evaluate] =
        Add("evaluate", Evaluate,
            "Score a plan against the reply that exploits it most", "GAME");
    flags.get_option("GAME")->required(false);
    AddTemplateFlags(flags, evaluate.model, false);
    flags
        .add_option("--plan", evaluate.plan,
                    "What --output, --plans or --json wrote, or JSON with "
                    "marginals, a mixture or behaviour")
        ->required();
    flags.add_flag("--exploitability", evaluate.exploitability,
                   "Also solve the game, and say how far the plan falls "
                   "short (always, for a game tree)");
    AddPlayer(flags, "--player", evaluate.player,
              "Whose plan it is (default: the template's planner)");
  }

  void AddUi() {
    const auto [flags, ui] =
        Add("ui", Ui, "Serve a live page on this machine", "");
    AddNumber<int>(flags, "--port", ui.port,
                   "The port on 127.0.0.1 (default 8750; 0 picks one)");
  }

  void AddSessionCommands() {
    const auto [submit_flags, submit] =
        Add("submit", Submit,
            "Start solving games on a server and print each session's id",
            "GAME", true);
    AddSolving(submit_flags, submit);
    TakeMany(submit_flags, "GAME");
    submit_flags.add_flag("--iterates", submit.solver.iterates,
                          "Record iterates from round 1");

    const auto [watch_flags, watch] = Add(
        "watch", Watch, "Print a session's rounds as they come", "ID", true);
    AddNumber<int64_t>(watch_flags, "--from-round", watch.from_round,
                       "The first round to print (default 1)");
    AddNumber<int64_t>(watch_flags, "--stride", watch.stride,
                       "Print only multiples of this round number");
    watch_flags.add_flag("--iterates", watch.iterates, "Include the iterates")
        ->needs("--json");
    AddAnswer(watch_flags, watch.answer);

    const auto [history_flags, history] = Add(
        "history", History,
        "Print an outline of a session's rounds, from the first to the latest",
        "ID", true);
    history_flags
        .add_flag("--iterates", history.iterates,
                  "The rounds whose iterates are kept, with those")
        ->needs("--json");

    const auto [result_flags, result] =
        Add("result", ShowResult,
            "Wait for a session and print its answer, or a table of several",
            "ID", true);
    AddAnswer(result_flags, result.answer);
    TakeMany(result_flags, "ID");

    Add("cancel", Cancel, "Stop a session, keeping its best answer", "ID",
        true);
    const auto [resume_flags, resume] = Add(
        "resume", Resume,
        "Continue a stopped session for more rounds or time, and print its id",
        "ID", true);
    AddStopping(resume_flags, resume.stopping);
    Add("delete", Delete, "Erase a session", "ID", true);

    const auto [sample_flags, sample] =
        Add("sample", Sample, "Draw plans from a session's answer", "ID", true);
    AddNumber<int>(sample_flags, "--count", sample.draws.count,
                   "How many for each player (default 1)");
    AddSeed(sample_flags, sample.seed);
    AddDraws(sample_flags, sample.draws);
    sample_flags.add_option("--output", sample.output,
                            "Also write the plans to this .csv file");

    const auto [list_flags, list] =
        Add("list", List, "List your sessions, newest first", "", true);
    AddNumber<int>(list_flags, "--limit", list.limit,
                   "How many (default 1000)");
    list_flags.add_flag(
        "--all", list.all_owners,
        "List everyone's, with their owners (for administrators)");
  }

  void AddOneShotCommands() {
    const auto [marginals_flags, marginals] =
        Add("marginals", Marginals,
            "Marginals of a product distribution: {set, log_weights}", "FILE");
    AddSampling(marginals_flags, marginals.sampling);
    AddSamples(marginals_flags, marginals.samples);

    const auto [project_flags, project] =
        Add("project", Project, "Project onto a strategy set: {set, point}",
            "FILE");
    project_flags
        .add_option("--map", project.map, "The mirror map (default euclidean)")
        ->check(CLI::IsMember({"euclidean", "entropy"}));

    Add("lex-base", LexBase,
        "The lexicographically optimal base: {set, weights}", "FILE");
    const auto [symmetric_flags, symmetric] =
        Add("symmetric", Symmetric,
            "Find an equilibrium in which both play alike", "GAME");
    AddTemplateFlags(symmetric_flags, symmetric.model, false);
    Add("symmetric-loss", SymmetricLoss,
        "Print a game with this symmetric equilibrium: {set, point}", "FILE");
    Add("decompose", Decompose,
        "Write a point as pure strategies: {set, point}", "FILE");

    const auto [learn_flags, learn] = Add(
        "learn", Learn,
        "Learn online from lines of losses on standard input: {set}", "FILE");
    learn_flags.add_option(
        "--engine", learn.engine,
        "mwu, omd-euclidean or omd-entropy (default: the first that serves)");
    AddSteps(learn_flags, learn.steps);
    learn_flags.add_flag(
        "--optimistic", learn.optimistic,
        "Allow for a guess of each coming loss: the last loss, or "
        "what follows a semicolon on its line");
    learn_flags.add_flag("--sample", learn.sample,
                         "Draw a pure strategy for every round");
    AddSampling(learn_flags, learn.sampling);
  }

 private:
  // Adds a command that calls a server. `operand` is what its help calls its
  // operand, and is empty if it has none. Unless it `needs_server`, it can
  // start one inside this process.
  template <class ItsArguments>
  Added<ItsArguments> Add(
      const char* name, absl::Status (*run)(const ItsArguments&, const Client&),
      const char* help, const std::string& operand, bool needs_server = false) {
    CLI::App& flags = *app_.add_subcommand(name, help);
    const auto arguments = std::make_shared<ItsArguments>();
    flags.callback([this, name, run, arguments] {
      arguments->embedded = invocation_.server.empty();
      invocation_.command = name;
      invocation_.run = [run, arguments](const Client& client) {
        return run(*arguments, client);
      };
    });
    AddCommonFlags(flags, *arguments, operand, needs_server);
    return {flags, *arguments};
  }

  void AddCommonFlags(CLI::App& command, Arguments& arguments,
                      const std::string& operand, bool needs_server) {
    ClientOptions& connection = invocation_.connection;
    if (!operand.empty()) {
      command
          .add_option(operand, arguments.operands,
                      operand == "ID" ? "A session's id"
                                      : "A file, or - for standard input")
          ->required()
          ->expected(1)
          ->allow_extra_args(false);
    }
    command.add_flag("--json", arguments.json, "Print JSON");
    const char* group = "Server (the token is read from SADDLE_TOKEN)";
    command
        .add_option("--server", invocation_.server,
                    needs_server
                        ? "HOST:PORT"
                        : "HOST:PORT (default: one inside this process)")
        ->envname("SADDLE_SERVER")
        ->required(needs_server)
        ->group(group);
    command
        .add_flag("--tls", connection.tls,
                  "Use TLS, trusting the system's roots")
        ->envname("SADDLE_TLS")
        ->group(group);
    command
        .add_option("--tls-ca", connection.ca_file,
                    "Use TLS, trusting this PEM file")
        ->envname("SADDLE_TLS_CA")
        ->group(group);
    command
        .add_option("--tls-cert", connection.cert_file, "A client certificate")
        ->envname("SADDLE_TLS_CERT")
        ->group(group);
    command.add_option("--tls-key", connection.key_file, "Its key")
        ->envname("SADDLE_TLS_KEY")
        ->group(group);
    AddNumber<double>(command, "--reconnect", connection.reconnect_seconds,
                      "Seconds to wait for a lost server (default 60)")
        ->group(group);
  }

  CLI::App& app_;
  Invocation& invocation_;
};

}  // namespace

std::optional<int> ParseCommandLine(int argc, char** argv,
                                    Invocation& invocation) {
  CLI::App app(
      "Solves zero-sum games whose strategies are trees, sets, paths, "
      "matchings or rankings.",
      "saddle");
  app.set_version_flag("--version", "saddle " SADDLE_VERSION);
  app.require_subcommand(0, 1);
  Grammar grammar(app, invocation);
  grammar.AddSolve();
  grammar.AddLocal(
      "inspect", Inspect,
      "Show a file as it is understood, and the templates that fit it");
  grammar.AddLocal("convert", Convert,
                   "Print a file or a template as Game JSON");
  grammar.AddEvaluate();
  grammar.AddUi();
  grammar.AddSessionCommands();
  grammar.AddOneShotCommands();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (!invocation.command.empty()) return std::nullopt;
  std::cerr << app.help();
  return 2;
}

}  // namespace saddle::cli
