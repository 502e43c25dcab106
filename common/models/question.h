#ifndef COMMON_MODELS_QUESTION_H_
#define COMMON_MODELS_QUESTION_H_

#include <functional>
#include <optional>
#include <string>

#include "common/formats/formats.h"
#include "common/formats/tables/table.h"
#include "common/models/options.h"
#include "saddle/v1/model.pb.h"

namespace saddle::models {

// Hears about how much memory is about to be used, and may refuse it.
using Reserve = std::function<absl::Status(double bytes)>;

// What reading a model may take.
struct ReadingLimits {
  Reserve reserve = [](double) { return absl::OkStatus(); };
  int64_t file_bytes = int64_t{2000} << 20;  // Once it is unpacked.
};

// A model on its way to becoming a game: what a template reads and reports.
class Question {
 public:
  // The model must outlive it.
  Question(const v1::Model& model, Options given, const ReadingLimits& limits);
  Question(const Question&) = delete;
  Question& operator=(const Question&) = delete;

  bool has_file() const { return model_.has_file(); }
  // Decodes the file, if that is not done yet, and finds its format.
  absl::StatusOr<const formats::Format*> Open();

  // A template calls one of these. What they return may view the
  // question.
  absl::StatusOr<formats::Network> ReadNetwork();
  absl::StatusOr<formats::Table> ReadTable();
  absl::StatusOr<v1::Game> ReadWholeGame();

  // Gives `use` the table of an option that takes a file. Errors and notes get
  // that file's name.
  absl::Status ReadTableOf(
      const std::string& option,
      absl::FunctionRef<absl::Status(const formats::Table&)> use);
  // For input with personal data: a session keeps this in place of the file.
  void StoreInstead(v1::Table table);
  const v1::Model& stored() const { return reduced_ ? *reduced_ : model_; }

  // After ReadTable(): whether the first row has names, if that is known.
  std::optional<bool> header() const { return reading_.header; }
  void Note(const std::string& text);
  // What has been left out of the main file, and why.
  formats::Account& account() { return source_.account; }
  // A message about the main file, in its own terms: a workbook has cells.
  std::string InFileWords(absl::string_view message) const;
  void Explain(const char* row_player, const char* column_player,
               v1::Player planner, const std::string& meaning);

  const Options options;
  const Reserve reserve;
  v1::Report report;

 private:
  // Decodes a file into `source`, whose options are `reading`, and finds its
  // format. `given` may name that.
  absl::StatusOr<const formats::Format*> Load(const v1::File& file,
                                              const std::string& given,
                                              formats::ReadOptions& reading,
                                              formats::Source& source);
  // For a table beside the main file.
  absl::Status ReadOther(const v1::File& file,
                         absl::FunctionRef<absl::Status(const formats::Table&,
                                                        const formats::Source&)>
                             use);
  void DescribeNetwork(const formats::Network& network);

  const v1::Model& model_;
  std::optional<v1::Model> reduced_;
  int64_t most_bytes_;
  formats::ReadOptions reading_;
  formats::Notes note_;
  formats::Source source_;
  const formats::Format* format_ = nullptr;
};

// The options that settle how such an input is read.
std::vector<Option> ReadingOptions(v1::InputKind input);

}  // namespace saddle::models

#endif  // COMMON_MODELS_QUESTION_H_
