#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace rltasl::study {

/// An undirected graph on the vertices 0, 1, ..., without loops or parallel edges.
class Graph {
  public:
    using Edge = std::pair<int, int>;

    /// Drops the loops and repeats among `edges`.
    Graph(int vertices, const std::vector<Edge>& edges);

    [[nodiscard]] int size() const { return static_cast<int>(neighbours_.size()); }
    [[nodiscard]] std::int64_t edge_count() const;
    [[nodiscard]] const std::vector<int>& neighbours(int vertex) const {
        return neighbours_[vertex];
    }
    [[nodiscard]] int degree(int vertex) const {
        return static_cast<int>(neighbours_[vertex].size());
    }

  private:
    std::vector<std::vector<int>> neighbours_;
};

/// The share of the pairs of vertices that are joined; 0 if there is no pair.
[[nodiscard]] double density(const Graph& graph);

/// The share of the paths of two edges that a third closes; 0 if there is no such path.
[[nodiscard]] double transitivity(const Graph& graph);

/// The modularity of the communities that the Louvain method finds; 0 if there is no edge.
[[nodiscard]] double modularity(const Graph& graph);

/// An upper bound on the treewidth, from eliminating a vertex of least degree again and again.
[[nodiscard]] int treewidth_bound(const Graph& graph);

}  // namespace rltasl::study
