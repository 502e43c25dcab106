// Reads a plan back from a file, so that it can be scored.
#ifndef COMMON_ANSWERS_PLAN_FILES_H_
#define COMMON_ANSWERS_PLAN_FILES_H_

#include <string>

#include "absl/status/statusor.h"
#include "common/answers/meter.h"
#include "common/formats/tables/table.h"
#include "saddle/v1/session.pb.h"

namespace saddle::answers {

// The player whose plan is read.
struct PlanOwner {
  const v1::Game& game;
  int p;  // 0 is the row player.
  // The number of elements in its set, or 0 if that set is not valid.
  int elements;
  Meter& meter;  // Counts the memory that reading takes.
};

// Reads the JSON of a Strategy or of a whole Result, or any CSV file or rota
// that answer_files.h writes. Errors start with the file's name.
absl::StatusOr<v1::Strategy> ReadPlan(v1::File file, const PlanOwner& owner,
                                      const formats::Notes& note);

}  // namespace saddle::answers

#endif  // COMMON_ANSWERS_PLAN_FILES_H_
