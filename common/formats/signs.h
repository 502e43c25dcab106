// Each function returns whether a file's contents have the signs of one format.
#ifndef COMMON_FORMATS_SIGNS_H_
#define COMMON_FORMATS_SIGNS_H_

#include "absl/strings/string_view.h"

namespace saddle::formats {

bool IsDimacs(absl::string_view text);
bool IsDot(absl::string_view text);
bool IsEfg(absl::string_view text);
bool IsGeoJson(absl::string_view text);
bool IsGexf(absl::string_view text);
bool IsGml(absl::string_view text);
bool IsJson(absl::string_view text);
bool IsLfsPointer(absl::string_view text);
bool IsMatrixMarket(absl::string_view text);
bool IsMatsim(absl::string_view text);
bool IsMetis(absl::string_view text);
bool IsNetworkx(absl::string_view text);
bool IsNfg(absl::string_view text);
bool IsOverpassJson(absl::string_view text);
bool IsNodeLink(absl::string_view text);
bool IsNumpy(absl::string_view text);
bool IsOldExcel(absl::string_view text);
bool IsOsm(absl::string_view text);
bool IsPajek(absl::string_view text);
bool IsParquet(absl::string_view text);
bool IsShapefile(absl::string_view text);
bool IsSqlite(absl::string_view text);
bool IsSumo(absl::string_view text);
bool IsTgf(absl::string_view text);
bool IsTntp(absl::string_view text);
bool IsXml(absl::string_view text);

}  // namespace saddle::formats

#endif  // COMMON_FORMATS_SIGNS_H_
