#include "common/formats/bytes/workbook_parts.h"

#include <algorithm>
#include <filesystem>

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

// Returns the path of the part that `from` refers to, or `usual` if there is
// none. It is found by the relationship's attribute `key`, which is `wanted` or
// ends in it. An empty `from` is the package itself.
std::string Related(const WorkbookParts& parts,
                    const std::filesystem::path& from, const char* key,
                    const std::string& wanted, const char* usual) {
  pugi::xml_document links;
  for (const pugi::xml_node link :
       Load(parts,
            (from.parent_path() / "_rels" / from.filename()).string() + ".rels",
            links)
           .children()) {
    const absl::string_view value = link.attribute(key).value();
    if (value != wanted && !absl::EndsWith(value, "/" + wanted)) continue;
    const std::string target = absl::StrReplaceAll(
        link.attribute("Target").value(), {{"\\", "/"}, {"%20", " "}});
    if (target.size() > 1000) break;
    return (from.parent_path() / target).lexically_normal().relative_path();
  }
  return usual;
}

// Returns the relationship id of the sheet `wanted`, or else of the first
// visible one.
absl::StatusOr<std::string> ChooseSheet(std::vector<pugi::xml_node> sheets,
                                        const std::string& wanted,
                                        const Notes& note) {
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
    return Invalid(Flag("sheet"), " is ", Quote(wanted),
                   ", which is no sheet. ", Nearest(wanted, names));
  if (wanted.empty() && names.size() > 1)
    note("the sheet ", Quote(names[0]), " is read. Give ", Flag("sheet"),
         " for another, such as ", Quote(names[1]), ".");
  return std::string(sheets[chosen - names.begin()]
                         .find_attribute([](pugi::xml_attribute attribute) {
                           return HasLocalName(attribute.name(), "id");
                         })
                         .value());
}

// Whether a number format has a code for days, hours and the like, outside its
// quotes and its brackets for colours or currencies.
bool ShowsTime(const std::string& format) {
  const std::string code = absl::AsciiStrToLower(format);
  for (size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '[' && i + 2 < code.size() &&
        absl::StrContains("hms", code[i + 1]) &&
        (code[i + 2] == ']' || code[i + 2] == code[i + 1]))
      return true;
    if (code[i] == '"' || code[i] == '[')
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    else if (absl::StrContains("\\_*", code[i]))
      ++i;
    else if (absl::StrContains("dmyhs", code[i]))
      return code != "standard";
  }
  return false;
}

std::vector<bool> StylesOfTimes(pugi::xml_node styles) {
  std::map<int, bool> own;
  for (const pugi::xml_node format :
       Children(Child(styles, "numFmts"), "numFmt"))
    own[format.attribute("numFmtId").as_int()] =
        ShowsTime(format.attribute("formatCode").value());
  std::vector<bool> shows_time;
  for (const pugi::xml_node style : Children(Child(styles, "cellXfs"), "xf")) {
    // The standard gives these numbers to its built-in dates and times.
    const int id = style.attribute("numFmtId").as_int();
    shows_time.push_back(own.contains(id) ? own[id]
                                          : (id >= 14 && id <= 22) ||
                                                (id >= 27 && id <= 36) ||
                                                (id >= 45 && id <= 47) ||
                                                (id >= 50 && id <= 58));
  }
  return shows_time;
}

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

std::string CellText(pugi::xml_node item) {
  std::string text = Child(item, "t").text().get();
  for (const pugi::xml_node run : Children(item, "r"))
    text += Child(run, "t").text().get();
  return absl::StrReplaceAll(text, {{"_x000D_", ""}});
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
  ASSIGN_OR_RETURN(
      const std::string id,
      ChooseSheet(Children(Child(workbook, "sheets"), "sheet"), wanted, note));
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
  sheet.shows_time = StylesOfTimes(Load(
      parts, Related(parts, book, "Type", "styles", "xl/styles.xml"), other));
  return absl::OkStatus();
}

}  // namespace saddle::formats
