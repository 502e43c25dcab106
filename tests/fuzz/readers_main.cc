// The file fuzzer's checks, on every sample file and on seeded damage to each.
// scripts/sanitize runs this under AddressSanitizer.
#include <gtest/gtest.h>

#include <cstdint>
#include <filesystem>
#include <random>
#include <string>

#include "common/formats/json/json.h"
#include "common/models/templates.h"
#include "tests/support/assertions.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace saddle::testing {
namespace {

std::vector<std::string> Samples() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(SAMPLES))
    names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

// Cuts the text short, or drops, repeats or replaces a part of it.
std::string Damaged(std::string text, std::mt19937& random) {
  const std::string marks = "\"',;:\t\n\r {}[]<>/#%-.e09\xff";
  const size_t at = random() % text.size();
  const size_t length = 1 + random() % 12;
  switch (random() % 4) {
    case 0:
      return text.substr(0, at);
    case 1:
      return text.erase(at, length);
    case 2:
      return text.insert(at, text.substr(random() % text.size(), length));
    default:
      return text.replace(at, 1, 1, marks[random() % marks.size()]);
  }
}

class Readers : public ::testing::TestWithParam<std::string> {};

TEST_P(Readers, ReadTheSampleAndSurviveItsDamage) {
  const std::string text = Must(formats::ReadFile(SAMPLES + GetParam()));
  const v1::ListTemplatesResponse listed = models::ListTemplates();
  EXPECT_TRUE(std::ranges::any_of(listed.templates(), [&](const auto& known) {
    v1::Model model = known.example();
    model.mutable_file()->set_name(GetParam());
    model.mutable_file()->set_contents(text);
    return models::Pose(model, {}).ok();
  }));
  std::mt19937 random(1);
  for (int i = 0; i < 150; ++i) {
    // A copy with no room to spare, so that a read past its end is noticed.
    const std::string damaged = i == 0 ? text : Damaged(text, random);
    const std::vector<uint8_t> bytes(damaged.begin(), damaged.end());
    if (!bytes.empty()) LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
  }
}

INSTANTIATE_TEST_SUITE_P(, Readers, ::testing::ValuesIn(Samples()));

}  // namespace
}  // namespace saddle::testing
