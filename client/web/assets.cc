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
EMBED(kApiJs, PAGE "api.js");
EMBED(kAnswerJs, PAGE "answer.js");
EMBED(kLinesJs, PAGE "lines.js");
EMBED(kFormJs, PAGE "form.js");
EMBED(kMapJs, PAGE "map.js");
EMBED(kNetworkJs, PAGE "network.js");
EMBED(kPainterJs, PAGE "painter.js");
EMBED(kLayoutJs, PAGE "layout.js");
EMBED(kAddressJs, PAGE "address.js");
EMBED(kMonitorJs, PAGE "monitor.js");
EMBED(kReplayJs, PAGE "replay.js");
EMBED(kSessionsJs, PAGE "sessions.js");
EMBED(kCompareJs, PAGE "compare.js");
EMBED(kPreviewJs, PAGE "preview.js");
EMBED(kReportJs, PAGE "report.js");
EMBED(kRotaJs, PAGE "rota.js");
EMBED(kChartLibrary, CHART_JS);

namespace saddle::web {

std::span<const Asset> Assets() {
  constexpr const char* kScript = "text/javascript; charset=utf-8";
  static const std::array assets{
      Asset{"/", "text/html; charset=utf-8", kIndexHtml},
      Asset{"/style.css", "text/css; charset=utf-8", kStyleCss},
      Asset{"/app.js", kScript, kAppJs},
      Asset{"/charts.js", kScript, kChartsJs},
      Asset{"/api.js", kScript, kApiJs},
      Asset{"/answer.js", kScript, kAnswerJs},
      Asset{"/lines.js", kScript, kLinesJs},
      Asset{"/form.js", kScript, kFormJs},
      Asset{"/map.js", kScript, kMapJs},
      Asset{"/network.js", kScript, kNetworkJs},
      Asset{"/painter.js", kScript, kPainterJs},
      Asset{"/layout.js", kScript, kLayoutJs},
      Asset{"/address.js", kScript, kAddressJs},
      Asset{"/monitor.js", kScript, kMonitorJs},
      Asset{"/replay.js", kScript, kReplayJs},
      Asset{"/sessions.js", kScript, kSessionsJs},
      Asset{"/compare.js", kScript, kCompareJs},
      Asset{"/preview.js", kScript, kPreviewJs},
      Asset{"/report.js", kScript, kReportJs},
      Asset{"/rota.js", kScript, kRotaJs},
      Asset{"/chart.min.js", kScript, kChartLibrary}};
  return assets;
}

}  // namespace saddle::web
