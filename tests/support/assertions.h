#ifndef TESTS_SUPPORT_ASSERTIONS_H_
#define TESTS_SUPPORT_ASSERTIONS_H_

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>
#include <utility>

#include "absl/status/statusor.h"

namespace saddle::testing {

// These fail the test, by an exception, on an error.
inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}
template <class T>
T Must(absl::StatusOr<T> value) {
  Must(value.status());
  return *std::move(value);
}

// Names a parameterised test by its string, without the hyphens.
inline std::string TestName(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::erase(name, '-');
  return name;
}

// Succeeds if the status has `code`, and its message contains `words`.
inline ::testing::AssertionResult Fails(
    const absl::Status& status, const std::string& words,
    absl::StatusCode code = absl::StatusCode::kInvalidArgument) {
  if (status.code() == code &&
      status.message().find(words) != absl::string_view::npos)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "got " << status;
}

}  // namespace saddle::testing

#endif  // TESTS_SUPPORT_ASSERTIONS_H_
