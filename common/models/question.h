#ifndef COMMON_MODELS_QUESTION_H_
#define COMMON_MODELS_QUESTION_H_

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/formats.h"
#include "common/formats/tables/table.h"
#include "common/models/options.h"
#include "saddle/v1/model.pb.h"

namespace saddle::models {

// Is told how much memory is about to be used, and may refuse it.
using Reserve = std::function<absl::Status(double bytes)>;

// The memory and the file size that reading a model may take.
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
  // Returns whether the file has been opened, and is from OpenStreetMap.
  bool is_osm() const {
    return format_ != nullptr && absl::string_view(format_->name) == "osm";
  }
  // Decodes the file, if that is not done yet, and finds its format.
  absl::StatusOr<const formats::Format*> Open();

  // Makes ReadNetwork() list the map's features with this tag as sites.
  void AskForSites(const std::string& key, const std::string& value) {
    reading_.site_tags.emplace_back(key, value);
  }

  // A template calls one of these. The result may refer to the question, which
  // must outlive it.
  absl::StatusOr<formats::Network> ReadNetwork();
  absl::StatusOr<formats::Table> ReadTable();
  absl::StatusOr<v1::Game> ReadCompleteGame();

  // Gives `use` the table of an option that takes a file. Errors and notes get
  // that file's name.
  absl::Status ReadTableOf(
      const std::string& option,
      absl::FunctionRef<absl::Status(const formats::Table&)> use);
  // Makes a session keep `table` in place of the file, whose other columns may
  // be personal data.
  void StoreInstead(v1::Table table);
  const v1::Model& stored() const { return reduced_ ? *reduced_ : model_; }

  // Returns whether the first row has names, if that is known after
  // ReadTable().
  std::optional<bool> header() const { return reading_.header; }
  // Tells the user of a decision about the input, in the pieces of a Message.
  template <class... Pieces>
  void Note(const Pieces&... pieces) {
    notes.push_back(InFileTerms(Message(pieces...)));
  }
  // Returns the record of what has been left out of the main file, and why.
  formats::Account& account() { return source_.account; }
  // Puts the players' names, the planner's side and the meaning of the value in
  // the report.
  void Explain(const char* row_player, const char* column_player,
               v1::Player planner, const Message& meaning);

  // Returns the sentence for a message about the main file, in the caller's
  // spelling and the file's own terms: a workbook has cells, and no lines.
  std::string Sentence(const Message& message) const;
  // Returns the notes' sentences, each after the file's name.
  google::protobuf::RepeatedPtrField<std::string> NoteSentences() const;
  // Returns an error as the caller gets it: after the file's name, and followed
  // by the notes, which may explain it.
  absl::Status Refusal(const absl::Status& status) const;

  const Options options;
  const Reserve reserve;
  // The report lacks the notes until the game has been posed.
  v1::Report report;
  std::vector<Message> notes;
  // The junctions that JunctionsOf() has found, by the name of their option.
  std::map<std::string, std::vector<int>> junctions;

 private:
  // Decodes a file into `source`, whose options are `reading`, and finds its
  // format. `given` may name that.
  absl::StatusOr<const formats::Format*> Load(const v1::File& file,
                                              const std::string& given,
                                              formats::ReadOptions& reading,
                                              formats::Source& source);
  // Reads a second file as a table, and passes that to `use`.
  absl::Status ReadOther(const v1::File& file,
                         absl::FunctionRef<absl::Status(const formats::Table&,
                                                        const formats::Source&)>
                             use);
  void DescribeNetwork(const formats::Network& network);
  Message InFileTerms(const Message& message) const;

  const v1::Model& model_;
  std::optional<v1::Model> reduced_;
  int64_t most_bytes_;
  formats::ReadOptions reading_;
  formats::Notes note_;
  formats::Source source_;
  const formats::Format* format_ = nullptr;
};

// Returns `message` after the name of the model's file, if that has a name.
Message AboutFile(const v1::Model& model, const Message& message);

// Returns the options that settle how an input of this kind is read.
std::vector<Option> ReadingOptions(v1::InputKind input);

}  // namespace saddle::models

#endif  // COMMON_MODELS_QUESTION_H_
