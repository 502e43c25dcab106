#include "common/formats/formats.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "common/formats/games/readers.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/json/json.h"
#include "common/formats/maps/readers.h"
#include "common/formats/signs.h"

namespace saddle::formats {
namespace {

absl::StatusOr<v1::Game> ReadJsonGame(const Source& source) {
  v1::Game game;
  RETURN_IF_ERROR(FromJson(source.text, game));
  return game;
}

absl::StatusOr<Table> ReadRecords(const Source& source) {
  return ReadTable(source);
}

Format Unread(const char* name, bool (*is_certain)(absl::string_view),
              const char* refusal) {
  return {name, {}, is_certain, nullptr, nullptr, nullptr, refusal};
}

Format Binary(Format format) {
  format.binary = true;
  return format;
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
       ReadMatrixGame,
       nullptr,
       ReadRecords},
      Binary({"osm", {}, IsOsm, nullptr, ReadOsm, nullptr}),
      Binary(Unread("shapefile", IsShapefile,
                    "a shapefile. Convert it with: ogr2ogr -f GeoJSON "
                    "roads.geojson roads.shp")),
      Binary(Unread(
          "geopackage", IsSqlite,
          "a GeoPackage, or another SQLite database. Convert its layer of "
          "roads with: ogr2ogr -f GeoJSON roads.geojson roads.gpkg LAYER")),
      Binary(Unread("npy", IsNumpy,
                    "NumPy's .npy. Convert it with: python3 -c \"import numpy; "
                    "numpy.savetxt('m.txt', numpy.load('m.npy'))\"")),
      Binary(Unread("parquet", IsParquet,
                    "Parquet. Convert it with: python3 -c \"import pandas; "
                    "pandas.read_parquet('t.parquet').to_csv('t.csv')\"")),
      Binary(Unread("xls", IsOldExcel,
                    "an old Excel workbook. Save it as .xlsx or as CSV")),
      Binary(Unread("lfs", IsLfsPointer,
                    "a Git LFS pointer, and not the file itself. Get that "
                    "with: git lfs pull")),
      Binary(Unread(
          "matsim", IsMatsim,
          "a MATSim network. Convert it with matsim-tools: python3 -c \"import "
          "matsim; "
          "matsim.read_network('network.xml').links.to_csv('links.csv')\"")),
      Binary(Unread("sumo", IsSumo,
                    "a SUMO network. Convert it with: "
                    "$SUMO_HOME/tools/net/net2geojson.py -n roads.net.xml -o "
                    "roads.geojson")),
      {"adjacency", {}, nullptr, nullptr, ReadAdjacency, nullptr},
      {"geojson",
       {".geojson"},
       IsGeoJson,
       nullptr,
       ReadGeoJson,
       nullptr,
       nullptr,
       ReadGeoJsonPoints},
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
      {"tntp",
       {".tntp"},
       IsTntp,
       nullptr,
       ReadTntp,
       nullptr,
       nullptr,
       ReadTntpNodes},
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

const Format* FindBinaryFormat(absl::string_view bytes) {
  const auto found = std::ranges::find_if(Formats(), [&](const Format& format) {
    return format.binary && format.is_certain(bytes);
  });
  return found == Formats().end() ? nullptr : &*found;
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
