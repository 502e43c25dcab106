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

// Returns the entry of a binary format that is recognised but not read.
Format RefusedBinary(const char* name, bool (*is_certain)(absl::string_view),
                     const char* refusal) {
  return {.name = name,
          .is_certain = is_certain,
          .refusal = refusal,
          .binary = true};
}

}  // namespace

std::span<const Format> Formats() {
  // The first is also what any other file is taken for. A special kind of JSON
  // or XML comes before the general one.
  static const std::vector<Format> formats{
      {.name = "table",
       .extensions = {".csv", ".tsv"},
       .read_network = ReadEdgeList,
       .read_game = ReadMatrixGame,
       .read_table = ReadRecords},
      {.name = "osm",
       .is_certain = IsOsm,
       .read_network = ReadOsm,
       .binary = true},
      RefusedBinary("shapefile", IsShapefile,
                    "a shapefile. Convert it with: ogr2ogr -f GeoJSON "
                    "roads.geojson roads.shp"),
      RefusedBinary(
          "geopackage", IsSqlite,
          "a GeoPackage, or another SQLite database. Convert its layer of "
          "roads with: ogr2ogr -f GeoJSON roads.geojson roads.gpkg LAYER"),
      RefusedBinary("npy", IsNumpy,
                    "NumPy's .npy. Convert it with: python3 -c \"import numpy; "
                    "numpy.savetxt('m.txt', numpy.load('m.npy'))\""),
      RefusedBinary("parquet", IsParquet,
                    "Parquet. Convert it with: python3 -c \"import pandas; "
                    "pandas.read_parquet('t.parquet').to_csv('t.csv')\""),
      RefusedBinary("xls", IsOldExcel,
                    "an old Excel workbook. Save it as .xlsx or as CSV"),
      RefusedBinary("lfs", IsLfsPointer,
                    "a Git LFS pointer, and not the file itself. Get that "
                    "with: git lfs pull"),
      RefusedBinary(
          "matsim", IsMatsim,
          "a MATSim network. Convert it with matsim-tools: python3 -c \"import "
          "matsim; "
          "matsim.read_network('network.xml').links.to_csv('links.csv')\""),
      RefusedBinary("sumo", IsSumo,
                    "a SUMO network. Convert it with: "
                    "$SUMO_HOME/tools/net/net2geojson.py -n roads.net.xml -o "
                    "roads.geojson"),
      RefusedBinary("overpass", IsOverpassJson,
                    "OpenStreetMap data as Overpass JSON. Run the query again "
                    "with [out:xml] in place of [out:json]"),
      {.name = "adjacency", .read_network = ReadAdjacency},
      {.name = "geojson",
       .extensions = {".geojson"},
       .is_certain = IsGeoJson,
       .read_network = ReadGeoJson,
       .read_table = ReadGeoJsonPoints},
      {.name = "node-link",
       .is_certain = IsNodeLink,
       .read_network = ReadNodeLink},
      {.name = "json",
       .extensions = {".json"},
       .is_certain = IsJson,
       .read_game = ReadJsonGame},
      {.name = "nfg",
       .extensions = {".nfg"},
       .is_certain = IsNfg,
       .read_game = ReadNfg},
      {.name = "efg",
       .extensions = {".efg"},
       .is_certain = IsEfg,
       .read_game = ReadEfg},
      {.name = "gexf",
       .extensions = {".gexf"},
       .is_certain = IsGexf,
       .refusal = "GEXF. Export GraphML from Gephi"},
      {.name = "graphml",
       .extensions = {".graphml"},
       .is_certain = IsXml,
       .read_network = ReadGraphMl},
      {.name = "gml",
       .extensions = {".gml"},
       .is_likely = IsGml,
       .read_network = ReadGml},
      {.name = "mtx",
       .extensions = {".mtx"},
       .is_certain = IsMatrixMarket,
       .read_network = ReadMatrixMarket,
       .read_game = ReadDenseMarket},
      {.name = "dimacs",
       .extensions = {".gr", ".dimacs", ".col"},
       .is_likely = IsDimacs,
       .read_network = ReadDimacs},
      {.name = "tntp",
       .extensions = {".tntp"},
       .is_certain = IsTntp,
       .read_network = ReadTntp,
       .read_table = ReadTntpNodes},
      {.name = "pajek",
       .extensions = {".paj"},
       .is_certain = IsPajek,
       .refusal = "Pajek. Export GraphML, or a list of edges"},
      {.name = "dot",
       .extensions = {".dot", ".gv"},
       .is_certain = IsDot,
       .refusal = "Graphviz DOT. Convert it with gv2gml"},
      {.name = "networkx",
       .is_certain = IsNetworkx,
       .read_network = ReadNetworkx},
      {.name = "metis",
       .extensions = {".metis"},
       .is_likely = IsMetis,
       .refusal = "METIS, with a line of neighbours for each vertex. Export a "
                  "list of edges"},
      {.name = "sif",
       .extensions = {".sif"},
       .refusal = "Cytoscape SIF. Export GraphML from Cytoscape"},
      {.name = "tgf",
       .extensions = {".tgf"},
       .is_likely = IsTgf,
       .refusal = "TGF, the Trivial Graph Format. Save it as GraphML"},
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
