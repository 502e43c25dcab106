// Places in a planner's words: a vertex, a point, a street, a corner, or the
// inside or outside of a circle.
#ifndef COMMON_MODELS_PLACE_FINDER_H_
#define COMMON_MODELS_PLACE_FINDER_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "common/formats/graphs/road_locator.h"
#include "common/models/question.h"
#include "saddle/v1/game.pb.h"

namespace saddle::models {

class PlaceFinder {
 public:
  // `graph` is ToGraph(network), and `option` is the one that names the places.
  PlaceFinder(Question& question, const formats::Network& network,
              const v1::Graph& graph, const char* option)
      : question_(question),
        network_(network),
        graph_(graph),
        option_(option) {}

  // Returns the junctions that `text` stands for, which are at least one. A
  // vertex's own name or id comes first, and any other reading gets a note.
  absl::StatusOr<std::vector<int>> Junctions(const std::string& text);

  // Returns the edges whose street has this name or number. If there are none,
  // it tries again without regard to case, accents and punctuation.
  std::vector<int> RoadsOfStreet(absl::string_view name);

  // Returns whether `text` is written as a point, a circle or a corner.
  bool HasFormOfPlace(const std::string& text);

 private:
  using Streets = absl::flat_hash_map<absl::string_view, std::vector<int>>;

  absl::StatusOr<std::vector<int>> AtPoint(const std::string& text,
                                           formats::Point point);
  absl::StatusOr<std::vector<int>> ByCircle(const std::string& text);
  absl::StatusOr<std::vector<int>> AtCorner(const std::string& text);
  // Returns the junctions of a street, in ascending order.
  std::vector<int> OnStreet(absl::string_view name);
  // Returns `point` with its longitude first, and notes if it was not.
  formats::Point LongitudeFirst(const std::string& text, formats::Point point);
  // Returns a sentence that suggests the names nearest to `wanted`.
  std::string Suggestion(absl::string_view wanted, bool with_vertices);
  Message Given(const std::string& text) const;

  // These two are made when they are first needed.
  formats::RoadLocator& locator();
  const Streets& streets();

  Question& question_;
  const formats::Network& network_;
  const v1::Graph& graph_;
  const char* option_;
  std::optional<formats::RoadLocator> locator_;
  std::optional<Streets> streets_;
};

// Returns the junctions of all the places that `option` names, each once. The
// question remembers them, so they stay put when roads are closed afterwards.
absl::StatusOr<std::vector<int>> JunctionsOf(Question& question,
                                             const formats::Network& network,
                                             const v1::Graph& graph,
                                             const char* option);

}  // namespace saddle::models

#endif  // COMMON_MODELS_PLACE_FINDER_H_
