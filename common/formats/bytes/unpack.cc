#include "common/formats/bytes/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "absl/functional/function_ref.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/api/reasons.h"
#include "common/formats/text/utf8.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

using std::string_view_literals::operator""sv;

constexpr int kMostEntries = 10'000;
// A download is sometimes compressed once more on its way.
constexpr int kMostLayers = 3;

absl::Status Unreadable() {
  return Invalid(
      "this archive or workbook cannot be unpacked. It may be damaged, cut "
      "short or "
      "encrypted. Save it again, or unpack it yourself.");
}

// The libarchive filter that undoes the outermost compression, if there is any.
int FilterOf(absl::string_view bytes) {
  const std::string_view start(bytes.data(),
                               std::min<size_t>(bytes.size(), 10));
  if (start.starts_with("\x1f\x8b")) return ARCHIVE_FILTER_GZIP;
  if (start.starts_with("BZh") && start.ends_with("1AY&SY"))
    return ARCHIVE_FILTER_BZIP2;
  if (start.starts_with("\xfd\x37zXZ\0"sv)) return ARCHIVE_FILTER_XZ;
  if (start.starts_with("\x28\xb5\x2f\xfd")) return ARCHIVE_FILTER_ZSTD;
  return ARCHIVE_FILTER_NONE;
}

// Undoes one layer, and calls take(path, block) for each block of each file in
// it. Compressed data holds one file with no path, and so does plain data.
// libarchive could undo all the layers at once, but what passes between them
// could then be neither counted nor interrupted.
absl::Status Scan(
    absl::string_view bytes,
    absl::FunctionRef<absl::Status(const std::string&, absl::string_view)>
        take) {
  const std::unique_ptr<archive, decltype(&archive_read_free)> reader(
      archive_read_new(), archive_read_free);
  archive_read_support_format_raw(reader.get());
  if (const int filter = FilterOf(bytes); filter == ARCHIVE_FILTER_NONE) {
    archive_read_support_format_zip(reader.get());
    archive_read_support_format_tar(reader.get());
  } else if (archive_read_append_filter(reader.get(), filter) != ARCHIVE_OK) {
    return Unreadable();
  }
  if (archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) !=
      ARCHIVE_OK)
    return Unreadable();
  std::array<char, 1 << 16> block{};
  for (int count = 0; count < kMostEntries; ++count) {
    CheckInterrupt();
    archive_entry* entry = nullptr;
    const int found = archive_read_next_header(reader.get(), &entry);
    if (found == ARCHIVE_EOF) return absl::OkStatus();
    const bool raw = archive_format(reader.get()) == ARCHIVE_FORMAT_RAW;
    if (found < ARCHIVE_WARN) return Unreadable();
    const char* given = archive_entry_pathname(entry);
    const std::string path = raw ? ""
                             : given != nullptr && IsUtf8(given)
                                 ? given
                                 : absl::StrCat("file ", count + 1);
    while (const auto size =
               archive_read_data(reader.get(), block.data(), block.size())) {
      CheckInterrupt();
      if (size < 0) return Unreadable();
      RETURN_IF_ERROR(take(path, {block.data(), static_cast<size_t>(size)}));
    }
  }
  return Invalid("the archive has over 10,000 files. Give the one to read.");
}

// libarchive does not compare a gzip file's checksum, and zlib does.
absl::Status CheckGzip(absl::string_view bytes, int64_t most) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) return Unreadable();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream,
                                                                inflateEnd);
  // zlib only reads its input.
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::array<Bytef, 1 << 16> block{};
  int64_t size = 0;
  while (size <= most) {
    CheckInterrupt();
    stream.next_out = block.data();
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    size += std::ssize(block) - stream.avail_out;
    if (status == Z_DATA_ERROR)
      return Invalid(
          "this gzip file is damaged: its data or its checksum is wrong. Get "
          "it again.");
    if (status != Z_OK && status != Z_STREAM_END) return Unreadable();
    // Several members may follow each other.
    if (status == Z_STREAM_END &&
        (stream.avail_in == 0 || *stream.next_in != 0x1f ||
         inflateReset(&stream) != Z_OK))
      return absl::OkStatus();
  }
  return UnpacksTooLarge(most);
}

using Files = std::map<std::string, std::string>;

// Returns the files in the outermost layer. `reserved` is the size of the
// largest layer so far. Only two layers are held at a time, so only a larger
// one reserves more.
absl::StatusOr<Files> OpenLayer(absl::string_view bytes,
                                const UnpackOptions& options,
                                int64_t& reserved) {
  if (FilterOf(bytes) == ARCHIVE_FILTER_GZIP)
    RETURN_IF_ERROR(CheckGzip(bytes, options.most_bytes));
  // The first pass keeps nothing, so that a small file cannot fill the memory.
  int64_t size = 0;
  RETURN_IF_ERROR(Scan(bytes, [&](const std::string&, absl::string_view block) {
    size += std::ssize(block);
    return size > options.most_bytes ? UnpacksTooLarge(options.most_bytes)
                                     : absl::OkStatus();
  }));
  if (size > reserved) {
    RETURN_IF_ERROR(options.reserve(static_cast<double>(size - reserved)));
    reserved = size;
  }
  Files files;
  RETURN_IF_ERROR(
      Scan(bytes, [&](const std::string& path, absl::string_view block) {
        absl::StrAppend(&files[path], block);
        return absl::OkStatus();
      }));
  return files;
}

// Undoes each compression, and then opens the archive within, if there is one.
absl::StatusOr<Files> OpenLayers(absl::string_view bytes,
                                 const UnpackOptions& options) {
  int64_t reserved = 0;
  std::string inner;
  for (int layer = 0; FilterOf(bytes) != ARCHIVE_FILTER_NONE; ++layer) {
    if (layer == kMostLayers)
      return Invalid("the file is compressed more than ", kMostLayers,
                     " times over. Unpack it yourself.");
    ASSIGN_OR_RETURN(Files files, OpenLayer(bytes, options, reserved));
    if (files.empty()) return files;
    inner = std::move(files.begin()->second);
    bytes = inner;
  }
  ASSIGN_OR_RETURN(Files files, OpenLayer(bytes, options, reserved));
  // It starts like a zip file, but was not understood as one.
  if (files.contains("") && IsPacked(bytes)) return Unreadable();
  return files;
}

// Returns whether a file of an archive is no data, such as a licence or a
// hidden file.
bool IsAside(const std::string& path) {
  const std::string name =
      absl::AsciiStrToLower(path.substr(path.rfind('/') + 1));
  return path.starts_with("__MACOSX/") || name.starts_with('.') ||
         name.starts_with("readme") || name.starts_with("licen") ||
         name.starts_with("meta.");
}

}  // namespace

absl::Status UnpacksTooLarge(int64_t most_bytes) {
  return WithReason(reason::kTooLarge,
                    absl::ResourceExhaustedError(absl::StrCat(
                        "the file unpacks to more than the limit of ",
                        most_bytes >> 20, " MB. Use a smaller one.")));
}

bool IsPacked(absl::string_view bytes) {
  return FilterOf(bytes) != ARCHIVE_FILTER_NONE ||
         absl::StartsWith(bytes, "PK\3\4");
}

absl::StatusOr<Unpacked> Unpack(const std::string& name,
                                absl::string_view bytes,
                                const UnpackOptions& options,
                                const Notes& note) {
  ASSIGN_OR_RETURN(Files files, OpenLayers(bytes, options));
  if (files.contains("xl/workbook.xml") || files.contains("_rels/.rels")) {
    ASSIGN_OR_RETURN(std::string csv, SheetAsCsv(files, options, note));
    return Unpacked{"sheet.csv", std::move(csv), true};
  }
  if (files.contains("mimetype"))
    return Invalid(
        "this is an OpenDocument workbook. Save it as .xlsx or as CSV.");
  std::erase_if(files, [](const auto& file) { return IsAside(file.first); });
  // A shapefile is several files. Its main one is returned, so that the error
  // can name the format.
  for (auto& [path, contents] : files) {
    if (absl::EndsWithIgnoreCase(path, ".shp"))
      return Unpacked{path, std::move(contents)};
  }
  if (files.empty())
    return Invalid("the archive has no data. Check that it is the right one.");
  if (files.size() > 1)
    return Invalid("the archive has ", files.size(), " files, such as ",
                   Quote(files.begin()->first), " and ",
                   Quote(files.rbegin()->first), ". Unpack it, and give one.");
  auto& [path, contents] = *files.begin();
  if (IsPacked(contents))
    return Invalid(
        "the archive holds another archive or a workbook. Unpack it once "
        "yourself.");
  return Unpacked{path.empty() ? name.substr(0, name.rfind('.')) : path,
                  std::move(contents)};
}

}  // namespace saddle::formats
