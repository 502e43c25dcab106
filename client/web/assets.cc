#include "client/web/assets.h"

#include <array>

// The build defines PAGE, the folder of the page, and CHART_JS.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define EMBED(name, file)                                 \
  asm(".pushsection .rodata\n" #name ":\n.incbin \"" file \
      "\"\n.byte 0\n.popsection");                        \
  extern "C" [[gnu::visibility("hidden")]] const char name[]
// NOLINTEND(bugprone-macro-parentheses)

EMBED(kIndexHtml, PAGE "index.html");
EMBED(kStyleCss, PAGE "style.css");
EMBED(kAppJs, PAGE "app.js");
EMBED(kChartsJs, PAGE "charts.js");
EMBED(kStrategyJs, PAGE "strategy.js");
EMBED(kLayoutJs, PAGE "layout.js");
EMBED(kChartLibrary, CHART_JS);

namespace saddle::web {

std::span<const Asset> Assets() {
  constexpr const char* kScript = "text/javascript; charset=utf-8";
  static const std::array assets{
      Asset{"/", "text/html; charset=utf-8", kIndexHtml},
      Asset{"/style.css", "text/css; charset=utf-8", kStyleCss},
      Asset{"/app.js", kScript, kAppJs},
      Asset{"/charts.js", kScript, kChartsJs},
      Asset{"/strategy.js", kScript, kStrategyJs},
      Asset{"/layout.js", kScript, kLayoutJs},
      Asset{"/chart.min.js", kScript, kChartLibrary}};
  return assets;
}

}  // namespace saddle::web
