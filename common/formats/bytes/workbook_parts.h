// The parts of an .xlsx workbook, found through their relationships.
#ifndef COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_
#define COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_

#include <pugixml.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/formats/text/source.h"

namespace saddle::formats {

// These two find children by name, ignoring any namespace prefix.
std::vector<pugi::xml_node> Children(pugi::xml_node parent,
                                     absl::string_view name);
pugi::xml_node Child(pugi::xml_node parent, absl::string_view name);
// Returns the text of a string item, which is plain or in runs of different
// styles.
std::string CellText(pugi::xml_node item);

// Returns `text` with each _xHHHH_ replaced by the UTF-16 unit that it stands
// for. Control characters other than tabs and line feeds are left out.
std::string Unescaped(absl::string_view text);

// How a style shows a number.
enum class NumberStyle : uint8_t { kPlain, kTime, kPercent };

// One sheet, with what its cells refer to.
struct Sheet {
  pugi::xml_document document;
  std::vector<std::string> shared_texts;
  std::vector<NumberStyle> styles;
  bool from_1904 = false;  // Whether days count from then, as on old Macs.
};

// `parts` has the archive's files by their paths. If no sheet is `wanted`, it
// is the first that is visible and is not a chart.
absl::Status LoadSheet(const std::map<std::string, std::string>& parts,
                       const std::string& wanted, const Notes& note,
                       Sheet& sheet);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_
