// GraphML. Data is known by the attr.name of its key, whose id means nothing.

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/text/utf8.h"

namespace saddle::formats {
namespace {

// Returns whether `node` has this name, after any namespace prefix.
bool Is(pugi::xml_node node, absl::string_view name) {
  const absl::string_view full = node.name();
  return absl::EqualsIgnoreCase(full.substr(full.find(':') + 1), name);
}

std::string TrimmedText(const char* text) {
  std::string trimmed(absl::StripAsciiWhitespace(text));
  // A reference such as &#xD800; gives bytes that are not UTF-8.
  return IsUtf8(trimmed) ? trimmed : "\ufffd";
}

std::string Attribute(pugi::xml_node node, const char* name) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (absl::EqualsIgnoreCase(attribute.name(), name))
      return TrimmedText(attribute.value());
  }
  return "";
}

std::string ElementText(pugi::xml_node node) {
  std::string text;
  for (const pugi::xml_node child : node.children()) text += child.value();
  return TrimmedText(text.c_str());
}

class GraphMl {
 public:
  explicit GraphMl(const Source& source) : source_(source), text_(source.text) {
    for (size_t at = 0; (at = text_.find('\n', at)) != std::string::npos; ++at)
      line_ends_.push_back(static_cast<ptrdiff_t>(at));
  }

  absl::StatusOr<Network> Read() {
    pugi::xml_document document;
    const pugi::xml_parse_result parsed = document.load_buffer(
        text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      return AtLine(Line(parsed.offset), "this is not well-formed XML (",
                    parsed.description(), "). Correct it.");
    std::vector<pugi::xml_node> graphs;
    for (const pugi::xml_node root : document.children()) {
      for (const pugi::xml_node child : root.children()) {
        if (Is(child, "key")) ReadKey(child);
        if (Is(root, "graphml") && Is(child, "graph")) graphs.push_back(child);
      }
    }
    if (graphs.size() != 1)
      return Invalid("the file has ", graphs.size(),
                     " GraphML graphs. It needs one.");
    for (const pugi::xml_node child : graphs[0].children()) {
      const int line = Line(child.offset_debug());
      if (Is(child, "hyperedge") || child.find_child([](pugi::xml_node inner) {
            return Is(inner, "graph");
          }))
        return AtLine(line,
                      "hyperedges and nested graphs are not supported. Flatten "
                      "the graph.");
      if (Is(child, "data") && names_.contains(Attribute(child, "key")) &&
          names_[Attribute(child, "key")] == "crs")
        network_.crs = CrsOf(ElementText(child));
      if (!Is(child, "node")) continue;
      ASSIGN_OR_RETURN(Attributes data, DataOf(child, "node"));
      RETURN_IF_ERROR(
          network_.Declare(Attribute(child, "id"), std::move(data), line));
    }
    RETURN_IF_ERROR(ReadEdges(graphs[0]));
    return std::move(network_);
  }

 private:
  int Line(ptrdiff_t offset) const {
    return 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) -
                                line_ends_.begin());
  }

  void ReadKey(pugi::xml_node key) {
    const std::string id = Attribute(key, "id");
    const std::string name = Attribute(key, "attr.name");
    names_[id] = name.empty() ? id : name;
    const std::string domain = absl::AsciiStrToLower(Attribute(key, "for"));
    for (const pugi::xml_node child : key.children()) {
      for (const char* kind : {"node", "edge"}) {
        if (Is(child, "default") &&
            (domain == kind || domain == "all" || domain.empty()) &&
            defaults_[kind].size() < 100)
          defaults_[kind].emplace_back(names_[id], ElementText(child));
      }
    }
  }

  absl::StatusOr<Attributes> DataOf(pugi::xml_node element, const char* kind) {
    Attributes data;
    for (const pugi::xml_node child : element.children()) {
      if (!Is(child, "data")) continue;
      const std::string key = Attribute(child, "key");
      if (!names_.contains(key))
        return AtLine(Line(child.offset_debug()), "no key has the id ",
                      Quote(key), ". Declare it, or correct this data.");
      data.emplace_back(names_[key], ElementText(child));
      // yEd keeps a node's name here.
      if (const pugi::xml_node label = child.find_node(
              [](pugi::xml_node inner) { return Is(inner, "NodeLabel"); }))
        data.emplace_back("label", ElementText(label));
    }
    for (const auto& fallback : defaults_[kind]) {
      if (Find(data, fallback.first) == nullptr) data.push_back(fallback);
    }
    return data;
  }

  absl::Status ReadEdges(pugi::xml_node graph) {
    const bool by_default =
        absl::EqualsIgnoreCase(Attribute(graph, "edgedefault"), "directed");
    network_.directed = by_default;
    size_t arrowless = 0;
    for (const pugi::xml_node child : graph.children()) {
      if (!Is(child, "edge")) continue;
      const pugi::xml_node arrows = child.find_node(
          [](pugi::xml_node inner) { return Is(inner, "Arrows"); });
      if (Attribute(arrows, "source") == "none" &&
          Attribute(arrows, "target") == "none")
        ++arrowless;
      const int line = Line(child.offset_debug());
      const std::string own =
          absl::AsciiStrToLower(Attribute(child, "directed"));
      const bool directed =
          own.empty() ? by_default : own == "true" || own == "1";
      ASSIGN_OR_RETURN(Attributes data, DataOf(child, "edge"));
      if (directed != by_default)
        data.emplace(data.begin(), "directed", directed ? "true" : "false");
      RETURN_IF_ERROR(network_.Connect(Attribute(child, "source"),
                                       Attribute(child, "target"),
                                       std::move(data), line));
    }
    // yEd calls every graph directed.
    if (arrowless == 0 || !network_.directed || source_.options.directed)
      return absl::OkStatus();
    network_.directed = arrowless < network_.edges.size();
    if (network_.directed) {
      source_.note(arrowless,
                   " edges have no arrow, but all are read as directed. Give ",
                   Flag("undirected"), " if none is.");
    } else {
      source_.note(
          "no edge has an arrow, so the graph is read as undirected. Give ",
          Flag("directed"), " if it is not.");
    }
    return absl::OkStatus();
  }

  const Source& source_;
  const std::string& text_;
  std::vector<ptrdiff_t> line_ends_;
  std::map<std::string, std::string> names_;
  std::map<std::string, Attributes> defaults_;
  Network network_;
};

}  // namespace

absl::StatusOr<Network> ReadGraphMl(const Source& source) {
  return GraphMl(source).Read();
}

}  // namespace saddle::formats
