// `saddle learn`: one line of losses in, one line of answer out.
#include <iostream>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/commands.h"
#include "client/cli/text.h"
#include "common/formats/json/json.h"
#include "core/base/status.h"

namespace saddle::cli {
namespace {

// Reads numbers that stand between spaces, or between commas, with or without
// JSON's brackets.
absl::Status ParseLoss(absl::string_view line, v1::Loss& loss) {
  if (absl::ConsumePrefix(&line, "[") && !absl::ConsumeSuffix(&line, "]"))
    return Invalid("the line has [ but no ].");
  const std::vector<absl::string_view> words =
      absl::StrContains(line, ',')
          ? std::vector<absl::string_view>(absl::StrSplit(line, ','))
          : std::vector<absl::string_view>(absl::StrSplit(
                line, absl::ByAnyChar(" \t"), absl::SkipEmpty()));
  for (const absl::string_view word : words) {
    double value = 0;
    if (!absl::SimpleAtod(word, &value))
      return Invalid(
          "\"", word.substr(0, 40),
          "\" is not a number. Separate numbers by spaces or by commas.");
    loss.add_values(value);
  }
  return absl::OkStatus();
}

// A line is a loss, or "LOSS; GUESS", or "; GUESS".
absl::Status ParseLearningLine(absl::string_view line,
                               v1::LearnRequest& request) {
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(line, absl::MaxSplits(';', 1));
  if (!parts.first.empty())
    RETURN_IF_ERROR(ParseLoss(absl::StripAsciiWhitespace(parts.first),
                              *request.mutable_loss()));
  if (parts.first.size() == line.size()) return absl::OkStatus();
  return ParseLoss(absl::StripAsciiWhitespace(parts.second),
                   *request.mutable_guess());
}

void PrintLearning(const Arguments& arguments,
                   const v1::LearnResponse& response) {
  if (arguments.json) {
    std::cout << formats::ToJson(response);
  } else {
    std::cout << absl::StrFormat("round %d  regret %.6g", response.rounds(),
                                 response.regret());
    if (response.has_regret_bound())
      std::cout << absl::StrFormat(" <= %.6g", response.regret_bound());
    std::cout << "  next: " << absl::StrJoin(response.strategy(), " ");
    if (response.has_sample())
      std::cout << "  play: " << PlanText(response.sample());
  }
  std::cout << "\n" << std::flush;
}

}  // namespace

absl::Status Learn(const LearnArguments& arguments, const Client& client) {
  if (arguments.operands.front() == "-")
    return Invalid(
        "FILE is -, but standard input is for the losses. Name a file.");
  v1::LearnRequest request;
  v1::LearnStart& start = *request.mutable_start();
  RETURN_IF_ERROR(formats::ReadJsonFile(arguments.operands.front(), start));
  if (!arguments.engine.empty()) start.set_engine(arguments.engine);
  if (arguments.steps.size) start.set_step_size(*arguments.steps.size);
  if (arguments.steps.decay != 0) start.set_step_decay(arguments.steps.decay);
  if (arguments.sampling.oracle_samples != 0)
    start.set_oracle_samples(arguments.sampling.oracle_samples);
  if (arguments.sampling.seed) start.set_seed(*arguments.sampling.seed);
  if (arguments.optimistic) start.set_optimistic(true);
  if (arguments.sample) start.set_sample(true);
  const std::unique_ptr<LearnStream> stream = client.Learn();
  ASSIGN_OR_RETURN(v1::LearnResponse response, stream->Send(request));
  PrintLearning(arguments, response);

  int refused = 0;
  std::string line;
  for (int number = 1; std::getline(std::cin, line); ++number) {
    const absl::string_view text = absl::StripAsciiWhitespace(line);
    if (text.empty() || text.front() == '#') continue;
    request.Clear();
    if (const absl::Status parsed = ParseLearningLine(text, request);
        parsed.ok()) {
      ASSIGN_OR_RETURN(response, stream->Send(request));
    } else {
      response.set_error(Printable(std::string(parsed.message())));
    }
    if (!response.error().empty()) {
      ++refused;
      std::cerr << "saddle: line " << number << ": "
                << Printable(response.error()) << "\n";
    }
    // A program on the other end of the pipe waits for a line either way.
    PrintLearning(arguments, response);
  }
  if (refused == 0) return absl::OkStatus();
  return Invalid(refused, refused == 1 ? " line was" : " lines were",
                 " refused, and left out of the learning.");
}

}  // namespace saddle::cli
