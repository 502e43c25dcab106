// A sheet of an .xlsx workbook. A formula counts as the value that was saved
// with it.
#include <pugixml.hpp>

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "common/formats/numbers.h"
#include "common/formats/unpack.h"
#include "core/base/abort.h"

namespace saddle::formats {
namespace {

using WorkbookParts = std::map<std::string, std::string>;

constexpr int kMostColumns = 16'384;
constexpr int kMostRows = 1'048'576;

// Without any namespace prefix.
bool HasLocalName(const char* full, absl::string_view name) {
  const absl::string_view text = full;
  return text.substr(text.find(':') + 1) == name;
}

std::vector<pugi::xml_node> Children(pugi::xml_node parent,
                                     absl::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (HasLocalName(child.name(), name)) found.push_back(child);
  }
  return found;
}

pugi::xml_node Child(pugi::xml_node parent, absl::string_view name) {
  return parent.find_child(
      [&](pugi::xml_node child) { return HasLocalName(child.name(), name); });
}

// A part that is missing or damaged has no nodes.
pugi::xml_node Load(const WorkbookParts& parts, const std::string& path,
                    pugi::xml_document& document) {
  const auto part = parts.find(path);
  if (part == parts.end() ||
      !document.load_buffer(part->second.data(), part->second.size()))
    return {};
  return document.document_element();
}

// Plain, or in runs of different styles.
std::string CellText(pugi::xml_node item) {
  std::string text = Child(item, "t").text().get();
  for (const pugi::xml_node run : Children(item, "r"))
    text += Child(run, "t").text().get();
  return text;
}

absl::StatusOr<std::string> PathOfSheet(const WorkbookParts& parts,
                                        const std::string& wanted,
                                        const Notes& note) {
  pugi::xml_document workbook;
  std::vector<pugi::xml_node> sheets = Children(
      Child(Load(parts, "xl/workbook.xml", workbook), "sheets"), "sheet");
  if (wanted.empty())
    std::erase_if(sheets, [](pugi::xml_node sheet) {
      return absl::StrContains(sheet.attribute("state").value(), "idden");
    });
  if (sheets.empty())
    return Invalid("the workbook has no sheet. Save it again.");
  std::vector<absl::string_view> names;
  names.reserve(sheets.size());
  for (const pugi::xml_node sheet : sheets)
    names.emplace_back(sheet.attribute("name").value());
  const auto chosen = std::ranges::find_if(names, [&](absl::string_view name) {
    return wanted.empty() || absl::EqualsIgnoreCase(name, wanted);
  });
  if (chosen == names.end())
    return Invalid("--sheet is ", Quoted(wanted), ", which is no sheet. ",
                   Nearest(wanted, names));
  if (wanted.empty() && names.size() > 1)
    note(absl::StrCat("the sheet ", Quoted(names[0]),
                      " is read. Give --sheet for another, such as ",
                      Quoted(names[1]), "."));
  const absl::string_view id =
      sheets[chosen - names.begin()]
          .find_attribute([](pugi::xml_attribute attribute) {
            return HasLocalName(attribute.name(), "id");
          })
          .value();
  pugi::xml_document links;
  for (const pugi::xml_node link :
       Load(parts, "xl/_rels/workbook.xml.rels", links).children()) {
    const std::string target = link.attribute("Target").value();
    if (link.attribute("Id").value() == id)
      return target.starts_with('/') ? target.substr(1) : "xl/" + target;
  }
  return Invalid(
      "the workbook is damaged: it does not say where its sheet is. Save it "
      "again.");
}

// From 0, for a reference such as AB12.
int ColumnOf(absl::string_view reference) {
  int column = 0;
  for (size_t i = 0; i < std::min<size_t>(reference.size(), 4) &&
                     absl::ascii_isupper(reference[i]);
       ++i)
    column = 26 * column + reference[i] - 'A' + 1;
  return std::min(column, kMostColumns) - 1;
}

}  // namespace

absl::StatusOr<std::string> SheetAsCsv(const WorkbookParts& parts,
                                       const UnpackOptions& options,
                                       const Notes& note) {
  ASSIGN_OR_RETURN(const std::string path,
                   PathOfSheet(parts, options.sheet, note));
  pugi::xml_document document;
  std::vector<std::string> shared;
  for (const pugi::xml_node item :
       Children(Load(parts, "xl/sharedStrings.xml", document), "si"))
    shared.push_back(CellText(item));
  std::string csv;
  size_t reserved = 0;
  int line = 1;
  for (const pugi::xml_node row :
       Children(Child(Load(parts, path, document), "sheetData"), "row")) {
    CheckInterrupt();
    // Lines keep the numbers of their rows.
    for (; line < std::min(row.attribute("r").as_int(), kMostRows); ++line)
      csv += '\n';
    int column = 0;
    bool first = true;
    for (const pugi::xml_node cell : Children(row, "c")) {
      const int place = std::max(ColumnOf(cell.attribute("r").value()),
                                 std::exchange(first, false) ? 0 : column + 1);
      csv.append(place - column, ',');
      column = place;
      const absl::string_view type = cell.attribute("t").value();
      std::string text = type == "inlineStr" ? CellText(Child(cell, "is"))
                                             : Child(cell, "v").text().get();
      if (type == "s") {
        const size_t number = WholeNumber(text).value_or(INT32_MAX);
        if (number >= shared.size())
          return AtLine(
              line,
              "the workbook is damaged: a text is missing. Save it again.");
        text = shared[number];
      }
      absl::StrAppend(&csv, "\"",
                      absl::StrReplaceAll(text, {{"\"", "\"\""}, {"\n", " "}}),
                      "\"");
      // A shared text can be used any number of times.
      if (std::ssize(csv) > options.most_bytes)
        return UnpacksTooLarge(options.most_bytes);
      if (csv.size() < reserved + (1 << 20)) continue;
      RETURN_IF_ERROR(
          options.reserve(static_cast<double>(csv.size() - reserved)));
      reserved = csv.size();
    }
    csv += '\n';
    ++line;
  }
  return csv;
}

}  // namespace saddle::formats
