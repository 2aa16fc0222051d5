// Barahona and Mahjoub's inequalities. Let d = x + y − 2xy say whether the binaries at the ends of
// an edge differ. Around a cycle an even number of edges differ, so for any odd set F of its edges
//     Σ over F of (1 − d)  +  Σ over the rest of d  ≥  1.
// A violated one is a path shorter than 1 between the two copies of a vertex in a doubled graph,
// in which the edges of F change sides.

#include <algorithm>
#include <queue>
#include <set>

#include "cuts/separator.hpp"
#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

/// A vertex of a path, and whether an odd number of the edges up to it are in F.
struct Visit {
    VariableId vertex;
    bool is_odd;
};

/// An odd circuit's inequality is the sum of those of a fan of triangles, in which the chords
/// cancel. Each of those is twice the sum of two bound factors, at whose corners the middle vertex
/// is out of step with both others.
Combination triangles_of(const std::vector<Visit>& circuit) {
    Combination sum;
    for (std::size_t k = 1; k + 1 < circuit.size(); ++k) {
        for (const bool value : {false, true}) {
            Product product{2, {}};
            for (const std::size_t corner : {std::size_t{0}, k, k + 1}) {
                const bool is_one = (value != circuit[corner].is_odd) != (corner == k);
                product.factors.push_back(Factor::less(circuit[corner].vertex, is_one ? 0 : 1));
                if (!is_one) product.weight = -product.weight;
            }
            sum.products.push_back(std::move(product));
        }
    }
    return sum;
}

/// The graph whose edges are the products of two binaries.
struct ProductGraph {
    struct Edge {
        VariableId x;
        VariableId y;
        ColumnId product;
    };
    struct Arc {
        int head;
        int edge;
    };

    explicit ProductGraph(const LiftedModel& lifted) : arcs(lifted.model.variables.size()) {
        const Model& model = lifted.model;
        for (const ColumnId column : lifted.lifting.columns()) {
            const Monomial& product = lifted.lifting.monomial(column);
            if (product.degree() != 2 || product[0] == product[1]) continue;
            if (!model.is_binary(product[0]) || !model.is_binary(product[1])) continue;
            const int edge = static_cast<int>(edges.size());
            edges.push_back({product[0], product[1], column});
            arcs[index(product[0])].push_back({index(product[1]), edge});
            arcs[index(product[1])].push_back({index(product[0]), edge});
        }
    }

    std::vector<Edge> edges;
    std::vector<std::vector<Arc>> arcs;
};

class OddCycleSeparator final : public Separator {
  public:
    explicit OddCycleSeparator(const ProductGraph& graph)
        : edges_(graph.edges), arcs_(graph.arcs), labels_(2 * arcs_.size()) {}

    [[nodiscard]] Work work() const override { return work_; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        const LiftedPoint& point = request.point;
        differences_.clear();
        for (const Edge& edge : edges_) {
            const double sum = point[Lifting::column(edge.x)] + point[Lifting::column(edge.y)];
            differences_.push_back(std::clamp(sum - 2 * point[edge.product], 0.0, 1.0));
        }
        std::set<std::vector<Crossing>> cycles;
        constexpr std::int64_t kMostScans = 3'000'000;  // Of arcs, to bound a round's time.
        scans_ = 0;
        for (std::size_t tried = 0; tried < arcs_.size() && scans_ < kMostScans; ++tried) {
            next_source_ = (next_source_ + 1) % static_cast<int>(arcs_.size());
            if (arcs_[next_source_].size() >= 2) find_cycles(next_source_, cycles);
        }
        constexpr Work kWorkPerScan = 0.012;  // An estimate for two labels, and at times the heap.
        work_ += kWorkPerScan * static_cast<double>(scans_);
        for (const auto& cycle : cycles) {
            if (request.proofs != nullptr) {
                (*request.proofs)[cuts.size()] = [this, cycle](ProofCase& proof, const Box& box) {
                    return keep_sum(proof, triangles_of(odd_circuit_in(cycle)), box);
                };
            }
            cuts.push_back(inequality(cycle));
        }
    }

  private:
    using Edge = ProductGraph::Edge;
    using Crossing = std::pair<int, bool>;  ///< An edge, and whether it is in F.
    struct Label {
        double distance = kInfinity;
        int previous = -1;
        int edge = -1;
    };

    /// Dijkstra's search from one copy of `source`. Node 2v + side is a copy of vertex v. By
    /// symmetry, reaching both copies of any vertex closes a cycle, so half the radius is enough.
    void find_cycles(int source, std::set<std::vector<Crossing>>& cycles) {
        constexpr double kLongest = 0.98;   // Below 1, so that a cut is violated by 0.02 at least.
        constexpr double kEdgeToll = 1e-4;  // Prefers short cycles, which make sparse rows.
        using Entry = std::pair<double, int>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        std::vector<int> reached{2 * source};
        labels_[2 * source] = {0, -1, -1};
        queue.emplace(0, 2 * source);
        double shortest = kLongest;
        int meeting = -1;
        while (!queue.empty() && 2 * queue.top().first < shortest) {
            const auto [distance, node] = queue.top();
            queue.pop();
            if (distance > labels_[node].distance) continue;
            scans_ += std::ssize(arcs_[node / 2]);
            for (const auto [head, edge] : arcs_[node / 2]) {
                for (const int crosses : {0, 1}) {
                    const int next = 2 * head + (node % 2 ^ crosses);
                    const double length =
                        crosses == 1 ? 1 - differences_[edge] : differences_[edge];
                    const double total = distance + length + kEdgeToll;
                    if (total >= std::min(shortest, labels_[next].distance)) continue;
                    if (labels_[next].distance == kInfinity) reached.push_back(next);
                    labels_[next] = {total, node, edge};
                    queue.emplace(total, next);
                    if (total + labels_[next ^ 1].distance < shortest) {
                        shortest = total + labels_[next ^ 1].distance;
                        meeting = next;
                    }
                }
            }
        }
        if (meeting >= 0) cycles.insert(cycle_through(meeting));
        for (const int node : reached) labels_[node] = {};
    }

    /// Joins the paths to both copies of a vertex, without the stem that they share.
    [[nodiscard]] std::vector<Crossing> cycle_through(int node) const {
        std::set<Crossing> cycle;
        for (const int end : {node, node ^ 1}) {
            for (int at = end; labels_[at].previous >= 0; at = labels_[at].previous) {
                const Crossing crossing{labels_[at].edge, at % 2 != labels_[at].previous % 2};
                if (cycle.erase(crossing) == 0) cycle.insert(crossing);
            }
        }
        return {cycle.begin(), cycle.end()};
    }

    [[nodiscard]] Constraint inequality(const std::vector<Crossing>& cycle) const {
        std::vector<Term> terms;
        double side = 1;
        for (const auto& [edge, in_odd_set] : cycle) {
            const double sign = in_odd_set ? -1 : 1;
            const Edge& e = edges_[edge];
            terms.insert(terms.end(), {{sign, {e.x}}, {sign, {e.y}}, {-2 * sign, {e.x, e.y}}});
            if (in_odd_set) side -= 1;
        }
        return {.body = Polynomial(std::move(terms)), .sides = {side, kInfinity}};
    }

    /// A simple circuit with an odd number of edges in F, from edges that meet each vertex an even
    /// number of times. Its inequality implies theirs.
    [[nodiscard]] std::vector<Visit> odd_circuit_in(std::vector<Crossing> crossings) const {
        std::vector<Visit> path;
        while (!crossings.empty()) {
            const auto next = std::ranges::find_if(crossings, [&](const Crossing& crossing) {
                const Edge& edge = edges_[crossing.first];
                return path.size() < 2 || edge.x == path.back().vertex ||
                       edge.y == path.back().vertex;
            });
            if (next == crossings.end()) break;
            const Edge& edge = edges_[next->first];
            if (path.size() < 2) path = {{edge.x, false}};
            const Visit visit{edge.x == path.back().vertex ? edge.y : edge.x,
                              path.back().is_odd != next->second};
            crossings.erase(next);
            const auto earlier = std::ranges::find(path, visit.vertex, &Visit::vertex);
            if (earlier != path.end() && earlier->is_odd != visit.is_odd)
                return {earlier, path.end()};
            path.erase(earlier, path.end());
            path.push_back(visit);
        }
        return {};
    }

    const std::vector<Edge>& edges_;
    const std::vector<std::vector<ProductGraph::Arc>>& arcs_;
    std::vector<double> differences_;  ///< The value of d on each edge.
    std::vector<Label> labels_;
    int next_source_ = 0;
    std::int64_t scans_ = 0;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Separator> make_odd_cycle_separator(const LiftedModel& lifted,
                                                    const RelaxationPlan& /*plan*/) {
    const auto& graph = lifted.analysis.of<ProductGraph>();
    return graph.edges.size() >= 3 ? std::make_unique<OddCycleSeparator>(graph) : nullptr;
}

}  // namespace rltasl
