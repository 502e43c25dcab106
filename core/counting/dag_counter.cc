#include "core/counting/dag_counter.h"

#include "core/base/abort.h"
#include "core/base/wide.h"
#include "core/linear/blas.h"

namespace saddle {
namespace {

// With B(v) the weight of all paths from v to the end, a random path leaves v
// by arc e with probability weight(e)·B(head)/B(v). Pushing a unit of flow by
// those probabilities gives the marginals, and conserves it to rounding.
class DagCounter : public Counter {
 public:
  explicit DagCounter(const Dag& dag)
      : dag_(dag), onward_(dag.num_nodes()), flow_(dag.num_nodes()) {}

  std::optional<double> Marginals(In log_weights, Random& /*random*/,
                                  Out marginals) override {
    Weigh(log_weights);
    std::fill(marginals.begin(), marginals.end(), 0.0);
    std::fill(flow_.begin(), flow_.end(), 0.0);
    flow_[0] = 1;
    for (int node = 0; node < dag_.num_nodes(); ++node) {
      if (flow_[node] == 0) continue;
      const Wide share = flow_[node] * Reciprocal(onward_[node]);
      for (const Dag::Arc arc : dag_.From(node)) {
        const double flow = ToDouble(share * Via(arc));
        flow_[arc.head] += flow;
        if (arc.element != Dag::kNoElement) marginals[arc.element] += flow;
      }
      meter_.Add(10 * dag_.From(node).size());
    }
    return Log(onward_[0]);
  }

  bool Sample(In log_weights, Random& random, Out vertex) override {
    Weigh(log_weights);
    std::fill(vertex.begin(), vertex.end(), 0.0);
    for (int node = 0; node + 1 < dag_.num_nodes();) {
      const Wide inverse = Reciprocal(onward_[node]);
      double left = random.Uniform();
      Dag::Arc chosen{};
      for (const Dag::Arc arc : dag_.From(node)) {
        const double probability = ToDouble(inverse * Via(arc));
        if (probability > 0) chosen = arc;
        left -= probability;
        if (left < 0) break;
      }
      if (chosen.element != Dag::kNoElement) vertex[chosen.element] = 1;
      node = chosen.head;
    }
    return true;
  }

  Differentiator NewDifferentiator() override {
    return std::bind_front(&DagCounter::Differentiate, this);
  }

 private:
  // Computes the covariance one column at a time. Pushing on only the flow that
  // has used element e gives, for every f, the probability that a path uses e
  // and then f.
  void Differentiate(In /*scores*/, In point, Covariance& covariance) {
    const std::vector<int>& elements = covariance.elements;
    const int n = Size(elements);
    std::vector<int> place(point.size() + 1, -1);
    for (int i = 0; i < n; ++i) place[elements[i] + 1] = i;
    struct Move {
      int tail;
      int head;
      int place;
      double probability;
    };
    std::vector<Move> moves;
    for (int node = 0; node + 1 < dag_.num_nodes(); ++node) {
      const Wide inverse = Reciprocal(onward_[node]);
      for (const Dag::Arc arc : dag_.From(node)) {
        const double probability = ToDouble(inverse * Via(arc));
        if (flow_[node] * probability > 1e-30)
          moves.push_back(
              {node, arc.head, place[arc.element + 1], probability});
      }
    }
    const View<double> out = Zeros(covariance.entries, n, n);
    Vector marked(flow_.size());
    for (int j = 0; j < n; ++j) {
      std::fill(marked.begin(), marked.end(), 0.0);
      for (const Move& move : moves) {
        const double flow =
            (move.place == j ? flow_ : marked)[move.tail] * move.probability;
        marked[move.head] += flow;
        if (move.place >= 0) out(move.place, j) += flow;
      }
      meter_.Add(moves.size());
    }
    for (int j = 0; j < n; ++j) {
      for (int i = j; i < n; ++i) {
        out(i, j) +=
            (i > j ? out(j, i) : 0) - point[elements[i]] * point[elements[j]];
      }
    }
  }

  Wide Via(Dag::Arc arc) const {
    return weights_[arc.element + 1] * onward_[arc.head];
  }

  void Weigh(In log_weights) {
    if (weighed_ && std::ranges::equal(log_weights, logs_)) return;
    weighed_ = false;
    logs_.assign(log_weights.begin(), log_weights.end());
    weights_.resize(logs_.size() + 1, {1, 0});
    Exp(logs_, 0, weights_.data() + 1);
    onward_.back() = {1, 0};
    for (int node = dag_.num_nodes() - 2; node >= 0; --node) {
      Wide sum;
      for (const Dag::Arc arc : dag_.From(node)) sum += Via(arc);
      onward_[node] = Normalized(sum);
      meter_.Add(10 * dag_.From(node).size());
    }
    weighed_ = true;
  }

  const Dag& dag_;
  Vector logs_;
  bool weighed_ = false;
  std::vector<Wide> weights_;  // 1 for no element, then each element's.
  std::vector<Wide> onward_;
  Vector flow_;
  WorkMeter meter_;
};

}  // namespace

std::unique_ptr<Counter> NewDagCounter(const Dag& dag) {
  return std::make_unique<DagCounter>(dag);
}

}  // namespace saddle
