#include "common/formats/formats.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "common/formats/json.h"
#include "common/formats/signs.h"

namespace saddle::formats {
namespace {

absl::StatusOr<v1::Game> ReadJsonGame(const Source& source) {
  v1::Game game;
  RETURN_IF_ERROR(FromJson(source.text, game));
  return game;
}

}  // namespace

std::span<const Format> Formats() {
  // The first is also what any other file is taken for. A special kind of JSON
  // or XML comes before the general one.
  static const std::vector<Format> formats{
      {"table",
       {".csv", ".tsv"},
       nullptr,
       nullptr,
       ReadEdgeList,
       ReadMatrixGame},
      {"adjacency", {}, nullptr, nullptr, ReadAdjacency, nullptr},
      {"geojson", {".geojson"}, IsGeoJson, nullptr, ReadGeoJson, nullptr},
      {"node-link", {}, IsNodeLink, nullptr, ReadNodeLink, nullptr},
      {"json", {".json"}, IsJson, nullptr, nullptr, ReadJsonGame},
      {"nfg", {".nfg"}, IsNfg, nullptr, nullptr, ReadNfg},
      {"efg", {".efg"}, IsEfg, nullptr, nullptr, ReadEfg},
      {"gexf",
       {".gexf"},
       IsGexf,
       nullptr,
       nullptr,
       nullptr,
       "GEXF. Export GraphML from Gephi"},
      {"graphml", {".graphml"}, IsXml, nullptr, ReadGraphMl, nullptr},
      {"gml", {".gml"}, nullptr, IsGml, ReadGml, nullptr},
      {"mtx",
       {".mtx"},
       IsMatrixMarket,
       nullptr,
       ReadMatrixMarket,
       ReadDenseMarket},
      {"dimacs",
       {".gr", ".dimacs", ".col"},
       nullptr,
       IsDimacs,
       ReadDimacs,
       nullptr},
      {"tntp", {".tntp"}, IsTntp, nullptr, ReadTntp, nullptr},
      {"pajek",
       {".paj"},
       IsPajek,
       nullptr,
       nullptr,
       nullptr,
       "Pajek. Export GraphML, or a list of edges"},
      {"dot",
       {".dot", ".gv"},
       IsDot,
       nullptr,
       nullptr,
       nullptr,
       "Graphviz DOT. Convert it with gv2gml"},
      {"networkx", {}, IsNetworkx, nullptr, ReadNetworkx, nullptr},
      {"metis",
       {".metis"},
       nullptr,
       IsMetis,
       nullptr,
       nullptr,
       "METIS, with a line of neighbours for each vertex. Export a list of "
       "edges"},
      {"sif",
       {".sif"},
       nullptr,
       nullptr,
       nullptr,
       nullptr,
       "Cytoscape SIF. Export GraphML from Cytoscape"},
      {"tgf",
       {".tgf"},
       nullptr,
       IsTgf,
       nullptr,
       nullptr,
       "TGF, the Trivial Graph Format. Save it as GraphML"},
  };
  return formats;
}

const Format& FindFormat(const std::string& given, const std::string& file_name,
                         absl::string_view text) {
  const std::string name = absl::AsciiStrToLower(file_name);
  for (const Format& format : Formats()) {
    if (format.name == given) return format;
  }
  for (const Format& format : Formats()) {
    if (format.is_certain != nullptr && format.is_certain(text)) return format;
  }
  for (const Format& format : Formats()) {
    if (std::ranges::any_of(format.extensions,
                            [&](const std::string& extension) {
                              return name.ends_with(extension);
                            }))
      return format;
  }
  for (const Format& format : Formats()) {
    if (format.is_likely != nullptr && format.is_likely(text)) return format;
  }
  return Formats()[0];
}

}  // namespace saddle::formats
