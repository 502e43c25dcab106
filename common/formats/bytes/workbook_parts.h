// The parts of an .xlsx workbook, found through their relationships.
#ifndef COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_
#define COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_

#include <pugixml.hpp>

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

// One sheet, with what its cells refer to.
struct Sheet {
  pugi::xml_document document;
  std::vector<std::string> shared_texts;
  std::vector<bool> shows_time;  // For each style: whether a number in it is a
                                 // date or a time.
  bool from_1904 = false;  // Whether days count from then, as on old Macs.
};

// `parts` has the archive's files by their paths. If no sheet is `wanted`, it
// is the first that is visible.
absl::Status LoadSheet(const std::map<std::string, std::string>& parts,
                       const std::string& wanted, const Notes& note,
                       Sheet& sheet);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_BYTES_WORKBOOK_PARTS_H_
