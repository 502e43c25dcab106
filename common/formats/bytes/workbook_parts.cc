#include "common/formats/bytes/workbook_parts.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <optional>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"

namespace saddle::formats {
namespace {

using WorkbookParts = std::map<std::string, std::string>;

// Returns whether `full`, without any namespace prefix, is `name`.
bool HasLocalName(const char* full, absl::string_view name) {
  const absl::string_view text = full;
  return text.substr(text.find(':') + 1) == name;
}

// Parses a part into `document` and returns its root, which is null if the part
// is missing or damaged. A lone space is kept, since it may be a run of a text.
pugi::xml_node Load(const WorkbookParts& parts, const std::string& path,
                    pugi::xml_document& document) {
  const auto part = std::ranges::find_if(parts, [&](const auto& other) {
    return absl::EqualsIgnoreCase(other.first, path);
  });
  if (part == parts.end() ||
      !document.load_buffer(part->second.data(), part->second.size(),
                            pugi::parse_default | pugi::parse_ws_pcdata_single))
    return {};
  return document.document_element();
}

// Returns the path of the part that lists the relationships of `part`.
std::string LinksOf(const std::filesystem::path& part) {
  return (part.parent_path() / "_rels" / part.filename()).string() + ".rels";
}

// Returns the path of the part that `from` refers to, or `usual` if there is
// none. It is found by the relationship's attribute `key`, which is `wanted` or
// ends in it. An empty `from` is the package itself.
std::string Related(const WorkbookParts& parts,
                    const std::filesystem::path& from, const char* key,
                    const std::string& wanted, const char* usual) {
  pugi::xml_document links;
  for (const pugi::xml_node link :
       Load(parts, LinksOf(from), links).children()) {
    const absl::string_view value = link.attribute(key).value();
    if (value != wanted && !absl::EndsWith(value, "/" + wanted)) continue;
    const std::string target = absl::StrReplaceAll(
        link.attribute("Target").value(), {{"\\", "/"}, {"%20", " "}});
    if (target.size() > 1000) break;
    return (from.parent_path() / target).lexically_normal().relative_path();
  }
  return usual;
}

std::string RelationshipId(pugi::xml_node sheet) {
  return sheet
      .find_attribute([](pugi::xml_attribute attribute) {
        return HasLocalName(attribute.name(), "id");
      })
      .value();
}

// Returns the relationship ids of the sheets of `book` that hold only a chart.
std::set<std::string> ChartSheets(const WorkbookParts& parts,
                                  const std::string& book) {
  std::set<std::string> ids;
  pugi::xml_document links;
  for (const pugi::xml_node link :
       Load(parts, LinksOf(book), links).children()) {
    if (absl::EndsWith(link.attribute("Type").value(), "/chartsheet"))
      ids.insert(link.attribute("Id").value());
  }
  return ids;
}

// Returns the relationship id of the sheet `wanted`, or else of the first
// visible one. It is never one of the `charts`.
absl::StatusOr<std::string> ChooseSheet(std::vector<pugi::xml_node> sheets,
                                        const std::set<std::string>& charts,
                                        const std::string& wanted,
                                        const Notes& note) {
  const auto is_chart = [&](pugi::xml_node sheet) {
    return charts.contains(RelationshipId(sheet));
  };
  for (const pugi::xml_node sheet : sheets) {
    if (!wanted.empty() && is_chart(sheet) &&
        absl::EqualsIgnoreCase(sheet.attribute("name").value(), wanted))
      return Invalid(Flag("sheet"), " is ", Quote(wanted),
                     ", which is a chart. Give the sheet that has its data.");
  }
  std::erase_if(sheets, is_chart);
  if (wanted.empty())
    std::erase_if(sheets, [](pugi::xml_node sheet) {
      return absl::StrContains(sheet.attribute("state").value(), "idden");
    });
  if (sheets.empty() && !charts.empty())
    return Invalid("the workbook shows only charts. Give ", Flag("sheet"),
                   " with a hidden sheet that has their data, or add one.");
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
    return Invalid(Flag("sheet"), " is ", Quote(wanted),
                   ", which is no sheet. ", Nearest(wanted, names));
  if (wanted.empty() && names.size() > 1)
    note("the sheet ", Quote(names[0]), " is read. Give ", Flag("sheet"),
         " for another, such as ", Quote(names[1]), ".");
  return RelationshipId(sheets[chosen - names.begin()]);
}

// Returns how a number format shows a number. It goes by a percent sign, or a
// code for days, hours and the like, outside the format's quotes and its
// brackets for colours or currencies.
NumberStyle StyleOfFormat(const std::string& format) {
  const std::string code = absl::AsciiStrToLower(format);
  for (size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '[' && i + 2 < code.size() &&
        absl::StrContains("hms", code[i + 1]) &&
        (code[i + 2] == ']' || code[i + 2] == code[i + 1]))
      return NumberStyle::kTime;
    if (code[i] == '%') return NumberStyle::kPercent;
    if (code[i] == '"' || code[i] == '[')
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    else if (absl::StrContains("\\_*", code[i]))
      ++i;
    else if (absl::StrContains("dmyhs", code[i]))
      return code == "standard" ? NumberStyle::kPlain : NumberStyle::kTime;
  }
  return NumberStyle::kPlain;
}

// Returns the style of the format to which the standard gives the number `id`.
NumberStyle BuiltInStyle(int id) {
  if (id == 9 || id == 10) return NumberStyle::kPercent;
  const bool is_time = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                       (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return is_time ? NumberStyle::kTime : NumberStyle::kPlain;
}

std::vector<NumberStyle> NumberStyles(pugi::xml_node styles) {
  std::map<int, NumberStyle> own;
  for (const pugi::xml_node format :
       Children(Child(styles, "numFmts"), "numFmt"))
    own[format.attribute("numFmtId").as_int()] =
        StyleOfFormat(format.attribute("formatCode").value());
  std::vector<NumberStyle> found;
  for (const pugi::xml_node style : Children(Child(styles, "cellXfs"), "xf")) {
    const int id = style.attribute("numFmtId").as_int();
    found.push_back(own.contains(id) ? own[id] : BuiltInStyle(id));
  }
  return found;
}

constexpr size_t kEscapeSize = sizeof("_xHHHH_") - 1;

// Returns the UTF-16 unit of the escape that `text` starts with, if any.
std::optional<int> EscapedUnit(absl::string_view text) {
  if (text.size() < kEscapeSize || !absl::StartsWith(text, "_x") ||
      text[kEscapeSize - 1] != '_')
    return std::nullopt;
  uint16_t unit = 0;
  const char* end = text.data() + kEscapeSize - 1;
  if (std::from_chars(text.data() + 2, end, unit, 16).ptr != end)
    return std::nullopt;
  return unit;
}

bool IsHighSurrogate(int unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool IsLowSurrogate(int unit) { return unit >= 0xDC00 && unit < 0xE000; }

}  // namespace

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

std::string Unescaped(absl::string_view text) {
  constexpr int kReplacementCharacter = 0xFFFD;
  std::string plain;
  while (!text.empty()) {
    const std::optional<int> unit = EscapedUnit(text);
    if (!unit) {
      plain += text[0];
      text.remove_prefix(1);
      continue;
    }
    text.remove_prefix(kEscapeSize);
    int character = *unit;
    const int next = EscapedUnit(text).value_or(0);
    if (IsHighSurrogate(character) && IsLowSurrogate(next)) {
      character = 0x10000 + (character - 0xD800) * 0x400 + (next - 0xDC00);
      text.remove_prefix(kEscapeSize);
    } else if (IsHighSurrogate(character) || IsLowSurrogate(character)) {
      character = kReplacementCharacter;
    }
    if (character < ' ' && character != '\t' && character != '\n') continue;
    std::array<utf8proc_uint8_t, 4> bytes{};
    const utf8proc_ssize_t size = utf8proc_encode_char(character, bytes.data());
    plain.append(bytes.begin(), bytes.begin() + size);
  }
  return plain;
}

std::string CellText(pugi::xml_node item) {
  std::string text = Unescaped(Child(item, "t").text().get());
  for (const pugi::xml_node run : Children(item, "r"))
    text += Unescaped(Child(run, "t").text().get());
  return text;
}

absl::Status LoadSheet(const WorkbookParts& parts, const std::string& wanted,
                       const Notes& note, Sheet& sheet) {
  const std::string book =
      Related(parts, "", "Type", "officeDocument", "xl/workbook.xml");
  if (!book.ends_with(".xml"))
    return Invalid("this is a binary workbook. Save it as .xlsx or as CSV.");
  pugi::xml_document other;
  const pugi::xml_node workbook = Load(parts, book, other);
  sheet.from_1904 =
      Child(workbook, "workbookPr").attribute("date1904").as_bool();
  ASSIGN_OR_RETURN(const std::string id,
                   ChooseSheet(Children(Child(workbook, "sheets"), "sheet"),
                               ChartSheets(parts, book), wanted, note));
  if (!Load(parts, Related(parts, book, "Id", id, ""), sheet.document))
    return Invalid(
        "the workbook is damaged: its sheet is missing. Save it again.");
  for (const pugi::xml_node item :
       Children(Load(parts,
                     Related(parts, book, "Type", "sharedStrings",
                             "xl/sharedStrings.xml"),
                     other),
                "si"))
    sheet.shared_texts.push_back(CellText(item));
  sheet.styles = NumberStyles(Load(
      parts, Related(parts, book, "Type", "styles", "xl/styles.xml"), other));
  return absl::OkStatus();
}

}  // namespace saddle::formats
