// networkx's node-link JSON, which D3 uses too.
#include "common/formats/graphs/json_tree.h"
#include "common/formats/graphs/readers.h"

namespace saddle::formats {

absl::StatusOr<Network> ReadNodeLink(const Source& source) {
  ASSIGN_OR_RETURN(const Json document, ParseJson(source.text));
  const Json& nodes = Member(document, "nodes");
  const Json& links =
      Member(document, document.contains("links") ? "links" : "edges");
  if (!nodes.is_array() || !links.is_array())
    return Invalid(
        "a node-link graph needs the lists nodes, and links or edges. Save it "
        "with networkx's node_link_data, or as GraphML.");
  Network network;
  network.directed = Member(document, "directed") == true;
  for (size_t v = 0; v < nodes.size(); ++v) {
    Attributes attributes = AttributesOf(nodes[v]);
    if (const Json& place = Member(nodes[v], "pos");
        place.is_array() && place.size() >= 2)
      attributes.insert(attributes.end(),
                        {{"x", TextOf(place[0])}, {"y", TextOf(place[1])}});
    // Without ids, links name nodes by their places in the list.
    const std::string id =
        nodes[v].contains("id") ? TextOf(nodes[v]["id"]) : absl::StrCat(v);
    RETURN_IF_ERROR(network.Declare(id, std::move(attributes), 0));
  }
  for (const Json& link : links) {
    Attributes attributes = AttributesOf(link);
    std::erase_if(attributes, [](const auto& pair) {
      return pair.first == "source" || pair.first == "target";
    });
    RETURN_IF_ERROR(network.Connect(TextOf(Member(link, "source")),
                                    TextOf(Member(link, "target")),
                                    std::move(attributes), 0));
  }
  return network;
}

}  // namespace saddle::formats
