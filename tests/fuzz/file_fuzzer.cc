// The readers of users' files, under every template. A game that comes out must
// be one that can be sent.
#include <cstdlib>

#include "common/api/protobuf_versions.h"
#include "common/formats/bytes/unpack.h"
#include "common/models/templates.h"
#include "common/views/tree_view.h"

namespace {

// A game tree's information sets must all be well formed, and its payoffs in
// range. Its title is then tried as the play of a lock.
void CheckTree(const saddle::v1::Game& game, saddle::v1::Model model) {
  const saddle::TreeView row(game.row().sequence_form());
  const saddle::TreeView column(game.column().sequence_form());
  const saddle::v1::SparseMatrix& loss = game.loss().sparse();
  if (row.num_sequences() != loss.rows() ||
      column.num_sequences() != loss.cols())
    std::abort();
  for (int i = 0; i < loss.values_size(); ++i) {
    if (loss.row_indices(i) >= loss.rows() ||
        loss.col_indices(i) >= loss.cols())
      std::abort();
  }
  if (row.num_sets() == 0) return;
  saddle::v1::ModelOption& lock = *model.add_options();
  lock.set_name("lock");
  lock.set_value(row.SetName(0) + "=" + game.title());
  saddle::models::Pose(model, {.file_bytes = 1 << 20}).IgnoreError();
}

// A zip's checksums refuse nearly every change. So a sheet is also read bare,
// and the same text stands for the workbook's other parts.
void ReadSheet(const std::string& text) {
  const auto csv = saddle::formats::SheetAsCsv(
      {{"xl/workbook.xml",
        R"(<w><sheets><sheet name="S" id="r"/></sheets></w>)"},
       {"xl/_rels/workbook.xml.rels", R"(<r><l Id="r" Target="s.xml"/></r>)"},
       {"xl/s.xml", text},
       {"xl/styles.xml", text},
       {"xl/sharedStrings.xml", text}},
      {"", 1 << 20, [](double) { return absl::OkStatus(); }}, {});
  if (csv.ok())
    saddle::formats::WithSheetPlaces(
        {saddle::LineNumber(2), saddle::Quote(text)}, *csv);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  saddle::SilenceProtobufLog();
  if (size > 0 && data[0] == '<')
    ReadSheet({reinterpret_cast<const char*>(data), size});
  static const auto listed = saddle::models::ListTemplates();
  for (const saddle::v1::Template& known : listed.templates()) {
    saddle::v1::Model model = known.example();
    if (!model.has_file()) continue;
    model.mutable_file()->set_name("file");
    model.mutable_file()->set_contents(data, size);
    if (known.name().empty()) {
      const auto found =
          saddle::models::Inspect(model, {.file_bytes = 1 << 20});
      if (found.ok() && !saddle::v1::InspectModelResponse().ParseFromString(
                            found->SerializeAsString()))
        std::abort();
    }
    const auto posed = saddle::models::Pose(model, {.file_bytes = 1 << 20});
    if (posed.ok() && !known.name().empty() &&
        !saddle::v1::PoseModelResponse().ParseFromString(
            posed->SerializeAsString()))
      std::abort();
    if (posed.ok() && posed->report().players_are_named() && data[0] == 'E')
      CheckTree(posed->game(), model);
  }
  return 0;
}
