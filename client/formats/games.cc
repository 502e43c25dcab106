#include "client/formats/games.h"

#include <filesystem>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "client/formats/json.h"
#include "client/formats/utf8.h"

namespace saddle::formats {
namespace {

// What the text says of itself comes before what its name says.
std::string FindFormat(const std::string& name, absl::string_view text) {
  const std::string start = absl::AsciiStrToLower(
      absl::StripLeadingAsciiWhitespace(text).substr(0, 1 << 14));
  if (start.starts_with('{')) return "json";
  if (start.starts_with("<?") || start.starts_with("<!") ||
      start.starts_with("<graphml"))
    return "graphml";
  if (start.starts_with("%%matrixmarket")) return "mtx";
  if (start.starts_with("nfg 1") || start.starts_with("efg 2")) return "nfg";
  const std::map<std::string, std::string> by_extension = {
      {".json", "json"},     {".gml", "gml"},    {".graphml", "graphml"},
      {".mtx", "mtx"},       {".nfg", "nfg"},    {".gr", "dimacs"},
      {".dimacs", "dimacs"}, {".col", "dimacs"}, {".csv", "table"},
      {".tsv", "table"}};
  const auto known = by_extension.find(
      absl::AsciiStrToLower(std::filesystem::path(name).extension().string()));
  if (known != by_extension.end()) return known->second;
  for (const absl::string_view line : absl::StrSplit(start, '\n')) {
    const std::vector<absl::string_view> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    if (words.empty()) continue;
    if (words[0] == "graph[" ||
        (words[0] == "graph" && (words.size() == 1 || words[1] == "[")))
      return "gml";
    if (words[0] == "p" && words.size() == 4 && !WholeNumber(words[1]) &&
        words[1].size() > 1 && WholeNumber(words[2]))
      return "dimacs";
  }
  return "table";
}

// An option that would do nothing is a mistake.
absl::Status CheckOptionsApply(const ReadOptions& o,
                               const std::string& format) {
  const bool trees = o.as == "tree-duel" || o.as == "broadcast";
  const bool graph = trees || o.as == "interdiction";
  const bool matrix = o.as.empty() && format == "table";
  struct Rule {
    const char* option;
    bool given;
    bool applies;
  };
  for (const Rule& rule :
       {Rule{"--loss", o.loss, matrix || format == "nfg"},
        {"--row-names", o.row_names.has_value(), matrix},
        {"--header", o.header.has_value(), format == "table"},
        {"--directed", o.directed.has_value(), graph},
        {"--weight", !o.weight.empty(), graph || o.as == "patrol"},
        {"--merge", !o.merge.empty(), trees},
        {"--from or --to", !(o.from + o.to).empty(), o.as == "interdiction"},
        {"--attacks", o.attacks.has_value(),
         (graph && o.as != "tree-duel") || o.as == "patrol"},
        {"--guards", o.guards.has_value(), o.as == "patrol"},
        {"--troops or --fields", !o.troops.empty() || o.fields,
         o.as == "blotto"},
        {"--items", o.items.has_value(), o.as == "ranking-duel"},
        {"--values", !o.values.empty(), format.empty()}}) {
    if (rule.given && !rule.applies) {
      return Invalid(
          rule.option, " does nothing ",
          o.as.empty() ? "for this file without --as" : "with --as " + o.as,
          ". Leave it out, or choose another template.");
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Game> FromOptions(const ReadOptions& options) {
  RETURN_IF_ERROR(CheckOptionsApply(options, ""));
  if (options.as == "blotto") return Blotto(options);
  if (options.as == "ranking-duel") return RankingDuel(options);
  return Invalid(
      "no file is named. Give one, or --as blotto, or --as ranking-duel.");
}

absl::StatusOr<v1::Game> FromFile(const std::string& name, std::string bytes,
                                  const ReadOptions& options,
                                  const Notes& note) {
  const std::string& as = options.as;
  if (as == "blotto" || as == "ranking-duel")
    return Invalid("--as ", as, " takes no file. Leave it out.");
  ASSIGN_OR_RETURN(std::string text,
                   Decode(std::move(bytes), options.encoding, note));
  const std::string format =
      options.format.empty() ? FindFormat(name, text) : options.format;
  const Source source{std::move(text), options, note};
  RETURN_IF_ERROR(CheckOptionsApply(options, format));
  if (format == "json" || format == "nfg") {
    if (!as.empty())
      return Invalid("this is a whole game already. Leave out --as.");
    if (format == "nfg") return ReadNfg(source);
    v1::Game game;
    RETURN_IF_ERROR(FromJson(source.text, game));
    return game;
  }
  if (format == "table" && as.empty()) return ReadMatrixGame(source);
  if (format == "table" && as == "patrol") return ReadPatrol(source);
  if (as != "tree-duel" && as != "broadcast" && as != "interdiction")
    return Invalid(
        "this is a graph. Give --as tree-duel, --as broadcast or --as "
        "interdiction.");
  const auto read = format == "gml"       ? ReadGml
                    : format == "graphml" ? ReadGraphMl
                    : format == "mtx"     ? ReadMatrixMarket
                    : format == "dimacs"  ? ReadDimacs
                                          : ReadEdgeList;
  ASSIGN_OR_RETURN(Network network, read(source));
  return NetworkGame(std::move(network), source);
}

}  // namespace

absl::StatusOr<v1::Game> ReadGame(const std::string& name, std::string bytes,
                                  const ReadOptions& options,
                                  const Notes& note) {
  if (name.empty()) return FromOptions(options);
  absl::StatusOr<v1::Game> game =
      FromFile(name, std::move(bytes), options,
               [&](const std::string& text) { note(name + ": " + text); });
  if (!game.ok()) return Invalid(name, ": ", game.status().message());
  const std::string file = std::filesystem::path(name).filename().string();
  if (!options.as.empty() && name != "-" && file.size() < 200 && IsUtf8(file))
    game->set_title(file + ": " + game->title());
  return game;
}

bool MakeDistinct(std::vector<std::string>& names) {
  // It views the names that are final, and counts the uses of each.
  absl::flat_hash_map<absl::string_view, int> seen;
  seen.reserve(names.size());
  bool changed = false;
  for (size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty() && seen.try_emplace(names[i], 1).second) continue;
    changed = true;
    const std::string name = names[i].empty() ? absl::StrCat(i + 1) : names[i];
    for (names[i] = name; !seen.try_emplace(names[i], 1).second;)
      names[i] = absl::StrCat(name, " #", ++seen.at(name));
  }
  return changed;
}

v1::Game MatrixGame(std::vector<std::string> rows,
                    std::vector<std::string> columns,
                    const std::vector<double>& entries, bool row_maximizes) {
  v1::Game game;
  MakeDistinct(rows);
  MakeDistinct(columns);
  *game.mutable_row() = *Picks("", 1, rows);
  *game.mutable_column() = *Picks("", 1, columns);
  v1::DenseMatrix& dense = *game.mutable_loss()->mutable_dense();
  dense.set_rows(game.row().labels_size());
  dense.set_cols(game.column().labels_size());
  dense.mutable_values()->Add(entries.begin(), entries.end());
  game.set_row_maximizes(row_maximizes);
  return game;
}

absl::StatusOr<v1::StrategySet> Picks(const char* option, int count, int n) {
  if (count < 0 || count > n)
    return Invalid(option, " is ", count, ". It must be from 0 to ", n, ".");
  v1::StrategySet set;
  if (count == 1) {
    set.mutable_simplex()->set_n(n);
  } else {
    set.mutable_k_set()->set_n(n);
    set.mutable_k_set()->set_k(count);
  }
  return set;
}

absl::StatusOr<v1::StrategySet> Picks(const char* option, int count,
                                      const std::vector<std::string>& names) {
  ASSIGN_OR_RETURN(v1::StrategySet set,
                   Picks(option, count, static_cast<int>(names.size())));
  set.mutable_labels()->Add(names.begin(), names.end());
  return set;
}

}  // namespace saddle::formats
