// The projection is x = clamp(target + level·ease, 0, 1), where the level is
// the same all over each piece. In order of level, the pieces form a chain:
// each is a block of what is left when those before it are contracted, and has
// a base of it.
//
// A cold start runs the decomposition algorithm. A warm start begins from the
// last projection's chain, and has three steps.
//
// 1. Solve each old piece alone. That gives a point of the set.
// 2. Sort the pieces by their new levels. Wherever the pieces so far have a
//    total equal to their rank, they are a tight set of the projection too,
//    since all their levels are below all the others. Those places cut the
//    chain into bands.
// 3. A band of one piece is done. Solve the others again, block by block.
//
// When the target has moved little, the bands are few and thin. When they are
// not, the next few projections start from cold.
#include "core/submodular/graphic_projector.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"
#include "core/base/sorter.h"
#include "core/graphs/forest_packer.h"
#include "core/submodular/leveling.h"

namespace saddle {
namespace {

// A warm start has failed if it solves over this share of the edges again. The
// number of cold starts that follow doubles with each failure, up to a limit.
constexpr double kMostRedone = 0.6;
constexpr int kLongestPause = 16;
// Pieces are shared among up to kMostWorkers threads, each with scratch memory
// of its own. A piece with under kLeastSharedEdges edges stays with the thread
// that made it.
constexpr int kMostWorkers = 16;
constexpr int kLeastSharedEdges = 1000;

// Edges are numbered by their place in the graph's blocks, so that a piece's
// numbers are near each other in memory.
class GraphicProjector {
 public:
  GraphicProjector(const BlockGraph& graph, In ease)
      : graph_(graph),
        first_edges_(graph.EdgesByBlock()),
        target_(first_edges_.size()),
        moved_(target_.size()),
        x_(target_.size()),
        owners_(target_.size()),
        numbers_(graph.num_vertices(), -1) {
    for (int e = 0; e < Size(first_edges_); ++e)
      ease_.push_back(ease[std::exchange(first_edges_[e].id, e)]);
  }

  void Project(In target, Out point) {
    const std::vector<Edge>& edges = graph_.edges();
    for (size_t e = 0; e < edges.size(); ++e) target_[e] = target[edges[e].id];
    // An interruption leaves no chain to start from.
    const bool warm = std::exchange(has_chain_, false) && cold_starts_due_ == 0;
    waiting_.clear();
    warm ? SolveFromChain() : SolveFromCold();
    has_chain_ = true;
    std::fill(point.begin(), point.end(), 0.0);
    for (size_t e = 0; e < edges.size(); ++e) point[edges[e].id] = x_[e];
    for (const int e : graph_.bridges()) point[e] = 1;
  }

 private:
  // A run of `edges_` that is a block, with its vertices numbered from 0.
  struct Run {
    int begin;
    int end;
    int rank;
    // The multiple of `ease_` that has been added to its edges in `moved_`.
    double level = 0;
  };

  // What one thread needs to solve runs.
  struct alignas(128) Worker {
    std::vector<Run> open;
    std::vector<Run> large;  // Parts that wait to be shared out again.
    std::vector<Run> pieces;
    Vector values;
    Vector eases;
    BlockFinder finder;
    ForestPacker packer;
    WorkMeter meter;
  };

  std::span<Edge> EdgesOf(const Run& run) {
    return std::span(edges_).subspan(run.begin, run.end - run.begin);
  }

  void SolveFromCold() {
    cold_starts_due_ = std::max(cold_starts_due_ - 1, 0);
    edges_ = first_edges_;
    moved_ = target_;
    chain_.clear();
    for (const Block& block : graph_.blocks())
      waiting_.push_back({block.begin, block.end, block.num_vertices - 1});
    SolveWaiting();
  }

  void SolveFromChain() {
    moved_ = target_;
    for (const Run& piece : chain_)
      waiting_.push_back({piece.begin, piece.end, piece.rank});
    chain_.clear();
    SolveWaiting();
    levels_.clear();
    for (const Run& piece : chain_) levels_.push_back(piece.level);
    const int redone = Rechain(sorter_.Ascending(levels_));
    const bool failed = redone > kMostRedone * Size(edges_);
    pause_ = failed ? std::clamp(2 * pause_, 1, kLongestPause) : 0;
    cold_starts_due_ = pause_;
  }

  // Runs the decomposition algorithm on the waiting runs, and adds the
  // resulting pieces to the chain. Each worker takes an equal share of their
  // edges.
  void SolveWaiting() {
    while (!waiting_.empty()) {
      std::vector<int> before{0};
      for (const Run& run : waiting_)
        before.push_back(before.back() + run.end - run.begin);
      const int workers =
          std::clamp(before.back() / kLeastSharedEdges, 1, kMostWorkers);
      ParallelFor(workers, [&](int i) {
        const auto start_of = [&](int worker) {
          const int edges = PieceStart(before.back(), worker, workers);
          return waiting_.begin() +
                 (std::ranges::lower_bound(before, edges) - before.begin());
        };
        workers_[i].open.assign(start_of(i), start_of(i + 1));
        Solve(workers_[i]);
      });
      waiting_.clear();
      for (const Worker& worker : std::span(workers_).first(workers)) {
        waiting_.insert(waiting_.end(), worker.large.begin(),
                        worker.large.end());
        chain_.insert(chain_.end(), worker.pieces.begin(), worker.pieces.end());
      }
    }
  }

  void Solve(Worker& worker) {
    worker.large.clear();
    worker.pieces.clear();
    while (!worker.open.empty()) {
      Run run = worker.open.back();
      worker.open.pop_back();
      if (run.end - run.begin == 1) {
        Fix(run, worker);
        continue;
      }
      Level(run, worker);
      worker.packer.SplitBlock(run.rank + 1, EdgesOf(run), x_)
          ? OpenParts(run, worker)
          : worker.pieces.push_back(run);
    }
  }

  // Solves a run of a single edge, whose amount is 0 for a loop and 1 for a
  // bridge. Its level is the one at which its unclamped amount would be just
  // that.
  void Fix(Run edge, Worker& worker) {
    const int e = edges_[edge.begin].id;
    x_[e] = edge.rank;
    edge.level = (edge.rank - target_[e]) / ease_[e];
    worker.pieces.push_back(edge);
  }

  // Raises or lowers the run's level until its edges' amounts add up to its
  // rank.
  void Level(Run& run, Worker& worker) {
    const std::span<const Edge> edges = EdgesOf(run);
    worker.meter.Add(40 * edges.size());
    worker.values.resize(edges.size());
    worker.eases.resize(edges.size());
    for (size_t i = 0; i < edges.size(); ++i) {
      worker.values[i] = moved_[edges[i].id];
      worker.eases[i] = ease_[edges[i].id];
    }
    run.level += LevelInBox(worker.values, worker.eases, {0, 1}, run.rank);
    for (size_t i = 0; i < edges.size(); ++i) {
      moved_[edges[i].id] = worker.values[i];
      x_[edges[i].id] = std::clamp(worker.values[i], 0.0, 1.0);
    }
  }

  // Queues the blocks of a run that SplitBlock() has split. Levels in its tight
  // sets only fall from here on, so an edge there that is 0 stays 0, and is
  // fixed at once.
  void OpenParts(const Run& run, Worker& worker) {
    const std::span<Edge> edges = EdgesOf(run);
    const int n = run.rank + 1;
    int kept = 0;
    for (Edge& edge : edges) {
      if (edge.u >= n || x_[edge.id] > 0) std::swap(edges[kept++], edge);
    }
    for (int i = run.begin + kept; i < run.end; ++i) Fix({i, i + 1, 0}, worker);
    for (const Block& block : worker.finder.Group(2 * n, edges.first(kept))) {
      const Run part{run.begin + block.begin, run.begin + block.end,
                     block.num_vertices - 1, run.level};
      (part.end - part.begin < kLeastSharedEdges ? worker.open : worker.large)
          .push_back(part);
    }
  }

  // Lays the pieces out again in `order`, band by band. Returns the number of
  // edges that had to be solved again.
  int Rechain(std::span<const int> order) {
    std::swap(chain_, old_chain_);
    std::swap(edges_, old_edges_);
    chain_.clear();
    edges_.clear();
    before_band_.Reset(graph_.num_vertices());
    with_band_.Reset(graph_.num_vertices());
    int redone = 0;
    int slack = 0;  // The rank of the pieces so far, less their total.
    for (size_t first = 0, last = 0; last < order.size(); ++last) {
      const Run& piece = old_chain_[order[last]];
      meter_.Add(size_t{40} * (piece.end - piece.begin));
      for (int i = piece.begin; i < piece.end; ++i) {
        const Edge& edge = graph_.edges()[old_edges_[i].id];
        slack += with_band_.Join(edge.u, edge.v) ? 1 : 0;
      }
      slack -= piece.rank;
      if (slack > 0) continue;
      SADDLE_ASSERT(slack == 0);
      redone += AddBand(order.subspan(first, last + 1 - first));
      first = last + 1;
    }
    SolveWaiting();
    return redone;
  }

  // Adds the band's blocks to the chain, or queues them to be solved again if
  // they mix several pieces. Returns the number of edges that it queued.
  int AddBand(std::span<const int> band) {
    const int begin = Size(edges_);
    const int num_vertices = AppendMinor(band);
    const std::span<Edge> edges = std::span(edges_).subspan(begin);
    const Run& first = old_chain_[band[0]];
    if (band.size() == 1 &&
        (edges.size() == 1 || HasItsOldShape(first, edges))) {
      chain_.push_back({begin, Size(edges_), first.rank, first.level});
      return 0;
    }
    int redone = 0;
    for (const Block& block : workers_[0].finder.Group(num_vertices, edges)) {
      Run run{begin + block.begin, begin + block.end, block.num_vertices - 1};
      const int owner = owners_[edges_[run.begin].id];
      const auto same_piece = [&](const Edge& edge) {
        return owners_[edge.id] == owner;
      };
      if (std::ranges::all_of(EdgesOf(run), same_piece)) {
        run.level = old_chain_[owner].level;
        chain_.push_back(run);
        continue;
      }
      for (const Edge& edge : EdgesOf(run)) moved_[edge.id] = target_[edge.id];
      waiting_.push_back(run);
      redone += run.end - run.begin;
    }
    return redone;
  }

  // Appends the band's edges as they are once the bands before it are
  // contracted, and then contracts it too. Returns its number of vertices.
  int AppendMinor(std::span<const int> band) {
    const size_t begin = edges_.size();
    numbered_.clear();
    const auto number = [&](int v) {
      const int root = before_band_.Find(v);
      if (numbers_[root] < 0) {
        numbers_[root] = Size(numbered_);
        numbered_.push_back(root);
      }
      return numbers_[root];
    };
    for (const int piece : band) {
      for (int i = old_chain_[piece].begin; i < old_chain_[piece].end; ++i) {
        const int e = old_edges_[i].id;
        owners_[e] = piece;
        edges_.push_back(
            {e, number(graph_.edges()[e].u), number(graph_.edges()[e].v)});
      }
    }
    for (const int root : numbered_) numbers_[root] = -1;
    for (const Edge& edge : std::span(edges_).subspan(begin))
      before_band_.Join(numbered_[edge.u], numbered_[edge.v]);
    return Size(numbered_);
  }

  // Returns whether `edges` form the same graph as `piece` did in the old
  // chain. Both number their vertices in the order in which the edges first
  // meet them, so comparing the numbers is enough.
  bool HasItsOldShape(const Run& piece, std::span<const Edge> edges) const {
    const auto same = [](const Edge& a, const Edge& b) {
      return a.u == b.u && a.v == b.v;
    };
    return std::equal(edges.begin(), edges.end(),
                      old_edges_.begin() + piece.begin, same);
  }

  const BlockGraph& graph_;
  std::vector<Edge> first_edges_;
  // The next four vectors have an entry for each edge.
  Vector ease_;
  Vector target_;
  Vector moved_;  // The target, plus its run's level times its ease.
  Vector x_;
  std::vector<int> owners_;  // Its piece in `old_chain_`.

  std::vector<Edge> edges_;
  std::vector<Run> chain_;  // The pieces, in no particular order.
  bool has_chain_ = false;
  int pause_ = 0;
  int cold_starts_due_ = 0;

  // Scratch memory.
  std::vector<Edge> old_edges_;
  std::vector<Run> old_chain_;
  std::vector<Run> waiting_;
  std::vector<Worker> workers_{kMostWorkers};
  std::vector<int> numbers_;
  std::vector<int> numbered_;
  Vector levels_;
  DisjointSets before_band_;
  DisjointSets with_band_;
  Sorter sorter_;
  WorkMeter meter_;
};

}  // namespace

WeightedProjector NewGraphicProjector(const BlockGraph& graph, In ease) {
  return std::bind_front(&GraphicProjector::Project,
                         std::make_shared<GraphicProjector>(graph, ease));
}

}  // namespace saddle
