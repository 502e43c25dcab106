// The readers of users' files, under every template. A game that comes out must
// be one that can be sent.
#include <cstdlib>

#include "server/models/templates.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const google::protobuf::LogSilencer quiet;
  static const auto listed = saddle::models::ListTemplates();
  for (const saddle::v1::Template& known : listed.templates()) {
    saddle::v1::Model model = known.example();
    if (!model.has_file()) continue;
    model.mutable_file()->set_name("file");
    model.mutable_file()->set_contents(data, size);
    const auto posed = saddle::models::Pose(model, {.file_bytes = 1 << 20});
    if (posed.ok() && !known.name().empty() &&
        !saddle::v1::PoseModelResponse().ParseFromString(
            posed->SerializeAsString()))
      std::abort();
  }
  return 0;
}
