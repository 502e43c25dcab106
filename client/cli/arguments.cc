#include "client/cli/arguments.h"

#include "absl/strings/str_join.h"
#include "client/cli/number_option.h"
#include "client/cli/template_flags.h"
#include "saddle/solver.h"

namespace saddle::cli {
namespace {

class Grammar {
 public:
  Grammar(CLI::App& app, Arguments& arguments) : app_(app), a_(arguments) {}

  void AddSessionCommands() {
    CLI::App& solve =
        Command("solve", "Solve a game and print the certified answer", "GAME");
    Solving(solve);
    Trace(solve);
    solve
        .add_flag("--watch", a_.watch,
                  "Print rounds 1, 3, 10, 30 and so on, as they are played")
        ->excludes("--json");
    solve.add_flag("--cancel-on-disconnect", a_.cancel_on_disconnect,
                   "Have the server cancel the session if this command dies or "
                   "loses its connection");
    Answer(solve);
    Samples(solve);
    solve
        .add_option("--plan", a_.plan,
                    "Today's plan, as for evaluate. Its guarantee is shown "
                    "beside the best one")
        ->type_name("FILE");
    Player(solve);
    Rota(solve)->needs("--samples");

    for (const auto& [name, help] :
         {std::pair{
              "inspect",
              "Show a file as it is understood, and the templates that fit it"},
          {"convert", "Print a file or a template as Game JSON"}}) {
      CLI::App& local = *app_.add_subcommand(name, help);
      local.callback([this, command = name] { a_.command = command; });
      local.add_option("FILE", a_.operands, "A file, or - for standard input")
          ->expected(1)
          ->allow_extra_args(false)
          ->required(local.get_name() == "inspect");
      local.add_flag("--json", a_.json, "Print JSON, as convert always does");
      AddTemplateFlags(local, a_, false);
    }

    CLI::App& evaluate =
        Command("evaluate",
                "Score a plan against the reply that exploits it most", "GAME");
    evaluate.get_option("GAME")->required(false);
    AddTemplateFlags(evaluate, a_, false);
    evaluate
        .add_option("--plan", a_.plan,
                    "What --output, --plans or --json wrote, or JSON with "
                    "marginals, a mixture or behaviour")
        ->required();
    evaluate.add_flag("--exploitability", a_.exploitability,
                      "Also solve the game, and say how far the plan falls "
                      "short (always, for a game tree)");
    evaluate
        .add_option("--player", a_.player,
                    "Whose plan it is (default: the template's planner)")
        ->transform(CLI::IsMember({"row", "column"}, CLI::ignore_case));

    AddNumber<int>(Command("ui", "Serve a live page on this machine", ""),
                   "--port", a_.port,
                   "The port on 127.0.0.1 (default 8750; 0 picks one)");

    CLI::App& submit = Command(
        "submit", "Start solving games on a server and print each session's id",
        "GAME", true);
    Solving(submit);
    Many(submit, "GAME");
    submit.add_flag("--iterates", a_.iterates, "Record iterates from round 1");

    CLI::App& watch =
        Command("watch", "Print a session's rounds as they come", "ID", true);
    AddNumber<int64_t>(watch, "--from-round", a_.from_round,
                       "The first round to print (default 1)");
    AddNumber<int64_t>(watch, "--stride", a_.stride,
                       "Print only multiples of this round number");
    watch.add_flag("--iterates", a_.iterates, "Include the iterates")
        ->needs("--json");
    Answer(watch);

    Command(
        "history",
        "Print an outline of a session's rounds, from the first to the latest",
        "ID", true)
        .add_flag("--iterates", a_.iterates,
                  "The rounds whose iterates are kept, with those")
        ->needs("--json");

    CLI::App& result = Command(
        "result",
        "Wait for a session and print its answer, or a table of several", "ID",
        true);
    Answer(result);
    Many(result, "ID");
    Command("cancel", "Stop a session, keeping its best answer", "ID", true);
    CLI::App& resume = Command(
        "resume",
        "Continue a stopped session for more rounds or time, and print its id",
        "ID", true);
    Stopping(resume);
    Command("delete", "Erase a session", "ID", true);
    CLI::App& sample =
        Command("sample", "Draw plans from a session's answer", "ID", true);
    AddNumber<int>(sample, "--count", a_.count,
                   "How many for each player (default 1)");
    Seed(sample);
    Player(sample);
    Rota(sample);
    sample.add_option("--output", a_.output,
                      "Also write the plans to this .csv file");
    CLI::App& list =
        Command("list", "List your sessions, newest first", "", true);
    AddNumber<int>(list, "--limit", a_.limit, "How many (default 1000)");
    list.add_flag("--all", a_.all_owners,
                  "List everyone's, with their owners (for administrators)");
  }

  void AddOneShotCommands() {
    CLI::App& marginals = Command(
        "marginals", "Marginals of a product distribution: {set, log_weights}",
        "FILE");
    Sampling(marginals);
    Samples(marginals);
    Command("project", "Project onto a strategy set: {set, point}", "FILE")
        .add_option("--map", a_.map, "The mirror map (default euclidean)")
        ->check(CLI::IsMember({"euclidean", "entropy"}));
    Command("lex-base", "The lexicographically optimal base: {set, weights}",
            "FILE");
    AddTemplateFlags(
        Command("symmetric", "Find an equilibrium in which both play alike",
                "GAME"),
        a_, false);
    Command("symmetric-loss",
            "Print a game with this symmetric equilibrium: {set, point}",
            "FILE");
    Command("decompose", "Write a point as pure strategies: {set, point}",
            "FILE");
    CLI::App& learn = Command(
        "learn", "Learn online from lines of losses on standard input: {set}",
        "FILE");
    learn.add_option(
        "--engine", a_.engine,
        "mwu, omd-euclidean or omd-entropy (default: the first that serves)");
    Steps(learn);
    learn.add_flag("--optimistic", a_.optimistic,
                   "Allow for a guess of each coming loss: the last loss, or "
                   "what follows a semicolon on its line");
    learn.add_flag("--sample", a_.sample,
                   "Draw a pure strategy for every round");
    Sampling(learn);
  }

 private:
  CLI::App& Command(const char* name, const char* help,
                    const std::string& operand, bool needs_server = false) {
    CLI::App& command = *app_.add_subcommand(name, help);
    command.callback([this, name] { a_.command = name; });
    if (!operand.empty()) {
      command
          .add_option(operand, a_.operands,
                      operand == "ID" ? "A session's id"
                                      : "A file, or - for standard input")
          ->required()
          ->expected(1)
          ->allow_extra_args(false);
    }
    command.add_flag("--json", a_.json, "Print JSON");
    const char* group = "Server (the token is read from SADDLE_TOKEN)";
    command
        .add_option("--server", a_.server,
                    needs_server
                        ? "HOST:PORT"
                        : "HOST:PORT (default: one inside this process)")
        ->envname("SADDLE_SERVER")
        ->required(needs_server)
        ->group(group);
    command.add_flag("--tls", a_.tls, "Use TLS, trusting the system's roots")
        ->envname("SADDLE_TLS")
        ->group(group);
    command
        .add_option("--tls-ca", a_.tls_ca, "Use TLS, trusting this PEM file")
        ->envname("SADDLE_TLS_CA")
        ->group(group);
    command.add_option("--tls-cert", a_.tls_cert, "A client certificate")
        ->envname("SADDLE_TLS_CERT")
        ->group(group);
    command.add_option("--tls-key", a_.tls_key, "Its key")
        ->envname("SADDLE_TLS_KEY")
        ->group(group);
    AddNumber<double>(command, "--reconnect", a_.reconnect_seconds,
                      "Seconds to wait for a lost server (default 60)")
        ->group(group);
    return command;
  }

  static void Many(CLI::App& command, const char* operand) {
    command.get_option(operand)->expected(1, -1)->allow_extra_args();
  }

  void Stopping(CLI::App& command) {
    AddNumber<double>(command, "--gap", a_.gap,
                      "Stop at this gap between the bounds; 0 for never");
    AddNumber<double>(
        command, "--relative-gap", a_.relative_gap,
        "Stop when the gap is at most this share of the value, or of a typical "
        "payoff if gains and losses cancel (default 1e-6)");
    AddNumber<int64_t>(command, "--max-rounds", a_.max_rounds,
                       "Stop after this many rounds");
    AddNumber<double>(command, "--time-limit", a_.time_limit,
                      "Stop after this many seconds (default 60)");
  }

  void Seed(CLI::App& command) {
    AddNumber<uint64_t>(command, "--seed", a_.seed,
                        "Makes draws repeatable (default: system entropy)");
  }

  CLI::Option* Player(CLI::App& command) {
    return command
        .add_option(
            "--player", a_.player,
            "Draw only this player's plans. It is also whom --max-plans limits")
        ->transform(CLI::IsMember({"row", "column"}, CLI::ignore_case));
  }

  CLI::Option* Rota(CLI::App& command) {
    return command.add_option(
        "--plans", a_.plans,
        "Write the planner's plans to this CSV file, one line a day. Walks "
        "have a line for each stop. A .geojson file puts the plans on a map");
  }

  void Samples(CLI::App& command) {
    AddNumber<int>(command, "--samples", a_.samples,
                   "Also draw this many pure strategies");
  }

  void Sampling(CLI::App& command) {
    Seed(command);
    AddNumber<int>(command, "--oracle-samples", a_.oracle_samples,
                   "Estimate marginals from this many draws");
  }

  void Steps(CLI::App& command) {
    AddNumber<double>(command, "--step-size", a_.step_size,
                      "The step c of a learning engine (default: it adapts)");
    AddNumber<double>(command, "--step-decay", a_.step_decay,
                      "A power p from 0 to 1, for a step of c/t^p in round t");
  }

  void Solving(CLI::App& command) {
    AddTemplateFlags(command, a_, true);
    command.get_option("GAME")->required(false);
    command
        .add_option(
            "--engine", a_.engines,
            absl::StrJoin(EngineNames(), ", ") +
                "; or one of auto's methods, by the name that a result shows. "
                "Several, with commas between them, are compared (default "
                "auto)")
        ->delimiter(',')
        ->allow_extra_args(false);
    command
        .add_option("--learner", a_.learner,
                    "Who learns in mwu and the OMD engines, while the other "
                    "best-responds (default row)")
        ->transform(CLI::IsMember({"row", "column"}, CLI::ignore_case));
    command
        .add_option("--start", a_.start,
                    "Begin from this earlier --json answer, for the same sets")
        ->type_name("FILE");
    command
        .add_option("--select", a_.select,
                    "Which equilibrium. leximin, against one item: the worst "
                    "payoff is best, then the second worst, and so on. "
                    "max-entropy, in a matrix game: the most even, with each "
                    "strategy's rating")
        ->check(CLI::IsMember({"leximin", "max-entropy"}));
    AddNumber<int>(command, "--max-plans", a_.max_plans,
                   "Give the planner a lottery over at most this many plans");
    Stopping(command);
    Sampling(command);
    Steps(command);
    command.add_flag("--fixed-step", a_.fixed_step,
                     "The paper's constant step for --max-rounds");
    AddNumber<double>(
        command, "--adversary-tolerance", a_.adversary_tolerance,
        "Let the adversary fall this far short of a best response");
    AddNumber<int>(command, "--threads", a_.threads,
                   "The most threads for one solve (default: all idle cores). "
                   "The answer is the same for any number");
    command.add_flag("--gaps", a_.gaps,
                     "Give each round of a learning engine the gap between its "
                     "iterates, and between their averages");
    command.add_flag("--explain", a_.explain,
                     "Say which methods auto chose, and why");
    command.add_option(
        "--request-id", a_.request_id,
        "Repeating the command with this id makes no second session");
  }

  void Trace(CLI::App& command) {
    CLI::Option* trace = command.add_option(
        "--trace", a_.trace, "Write every round to this file, as JSON lines");
    command
        .add_flag("--iterates", a_.iterates, "Put the iterates in the trace")
        ->needs(trace);
    AddNumber<int64_t>(command, "--stride", a_.stride,
                       "Trace only multiples of this round number")
        ->needs(trace);
  }

  void Answer(CLI::App& command) {
    command.add_option(
        "--output", a_.output,
        "Also write the probabilities to this .csv, .graphml or .geojson file");
    command.add_flag("--mixture", a_.mixture,
                     "Also list the pure strategies, with their probabilities");
    AddNumber<int>(
        command, "--top", a_.top,
        "How many of each side's elements the summary lists (default 10)");
  }

  CLI::App& app_;
  Arguments& a_;
};

}  // namespace

std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments) {
  CLI::App app(
      "Solves zero-sum games whose strategies are trees, sets, paths, "
      "matchings or rankings.",
      "saddle");
  app.set_version_flag("--version", "saddle " SADDLE_VERSION);
  app.require_subcommand(0, 1);
  Grammar grammar(app, arguments);
  grammar.AddSessionCommands();
  grammar.AddOneShotCommands();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (!arguments.command.empty()) return std::nullopt;
  std::cerr << app.help();
  return 2;
}

}  // namespace saddle::cli
