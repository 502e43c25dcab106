// Himsolt's Graph Modelling Language: nested lists of keys and values.

#include <algorithm>
#include <pugixml.hpp>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/formats/graphs/network.h"
#include "common/formats/graphs/readers.h"
#include "common/formats/text/scanner.h"
#include "common/formats/text/utf8.h"

namespace saddle::formats {
namespace {

// HTML's names for the characters from 160 to 255, in order.
constexpr absl::string_view kLatinNames =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy "
    "reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm "
    "raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring "
    "AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde "
    "Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml "
    "Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
    "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve "
    "oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute "
    "thorn yuml";

std::string WithNumberedEntities(const std::string& text) {
  static const auto numbered = [] {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const absl::string_view name : absl::StrSplit(kLatinNames, ' '))
      pairs.emplace_back(absl::StrCat("&", name, ";"),
                         absl::StrCat("&#", 160 + pairs.size(), ";"));
    return pairs;
  }();
  return absl::StrReplaceAll(text, numbered);
}

// GML escapes text as HTML does.
std::string Unescaped(const std::string& text) {
  if (!absl::StrContains(text, '&')) return text;
  pugi::xml_document document;
  document.load_string(
      ("<a b=\"" + WithNumberedEntities(text) + "\"/>").c_str(),
      pugi::parse_escapes);
  std::string plain = document.first_child().first_attribute().value();
  return !plain.empty() && IsUtf8(plain) ? plain : text;
}

struct Item {
  Attributes attributes;
  int line;
};

class Gml {
 public:
  explicit Gml(const Source& source)
      : scanner_(source.text, "[]", Scanner::kHashComments) {}

  absl::StatusOr<Network> Read() {
    Attributes unused;
    RETURN_IF_ERROR(ReadList(0, "", unused));
    if (graphs_ != 1)
      return Invalid("the file has ", graphs_,
                     " graphs. It needs one, as graph [ ... ].");
    Network network;
    const std::string directed = Value(graph_, "directed");
    if (directed != "" && directed != "0" && directed != "1")
      return Invalid("directed is ", Quote(directed), ". It must be 0 or 1.");
    network.directed = directed == "1";
    for (Item& node : nodes_) {
      const std::string id = Value(node.attributes, "id");
      RETURN_IF_ERROR(
          network.Declare(id, std::move(node.attributes), node.line));
    }
    for (Item& edge : edges_) {
      const std::string tail = Value(edge.attributes, "source");
      const std::string head = Value(edge.attributes, "target");
      for (const char* end : {"source", "target"}) {
        if (std::erase_if(edge.attributes, [&](const auto& pair) {
              return absl::EqualsIgnoreCase(pair.first, end);
            }) != 1)
          return AtLine(edge.line, "an edge must have one ", end,
                        ". Correct it.");
      }
      RETURN_IF_ERROR(
          network.Connect(tail, head, std::move(edge.attributes), edge.line));
    }
    return network;
  }

 private:
  static std::string Value(const Attributes& attributes, const char* name) {
    const std::string* value = Find(attributes, name);
    return value != nullptr ? *value : "";
  }

  // The values in a node's graphics count as the node's own.
  absl::Status ReadList(int depth, const std::string& name,
                        Attributes& attributes) {
    const int opened = scanner_.line();
    if (depth > 30)
      return AtLine(opened,
                    "lists are nested over 30 deep. Check the brackets.");
    while (true) {
      ASSIGN_OR_RETURN(const Token key, scanner_.Next());
      if (depth == 0 ? key.kind == Token::kEnd : key.Is(']'))
        return absl::OkStatus();
      if (key.kind == Token::kEnd)
        return AtLine(opened,
                      "this list is never closed. The file may be cut short.");
      if (key.kind != Token::kWord) return scanner_.Unexpected(key, "a key");
      ASSIGN_OR_RETURN(const Token value, scanner_.Next());
      if (value.kind == Token::kWord || value.kind == Token::kString) {
        attributes.emplace_back(key.text, Unescaped(value.text));
        continue;
      }
      if (!value.Is('[')) return scanner_.Unexpected(value, "a value");
      const std::string inner = absl::AsciiStrToLower(key.text);
      Item item{{}, scanner_.line()};
      RETURN_IF_ERROR(ReadList(depth + 1, inner, item.attributes));
      if (depth == 0 && inner == "graph") {
        ++graphs_;
        graph_ = std::move(item.attributes);
      } else if (inner == "node" || inner == "edge") {
        if (depth != 1 || name != "graph")
          return AtLine(item.line, "this ", inner,
                        " is not directly in the graph. Check the brackets.");
        (inner == "node" ? nodes_ : edges_).push_back(std::move(item));
      } else if (depth == 2 && inner == "graphics" && name == "node") {
        attributes.insert(attributes.end(), item.attributes.begin(),
                          item.attributes.end());
      }
    }
  }

  Scanner scanner_;
  int graphs_ = 0;
  Attributes graph_;
  std::vector<Item> nodes_;
  std::vector<Item> edges_;
};

}  // namespace

absl::StatusOr<Network> ReadGml(const Source& source) {
  return Gml(source).Read();
}

}  // namespace saddle::formats
