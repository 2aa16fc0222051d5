#include "study/learning/graph.hpp"

#include <algorithm>

namespace rltasl::study {
namespace {

double pairs_among(double count) { return count * (count - 1) / 2; }

/// Edges point towards the higher degree, which keeps the work near hubs small.
std::int64_t count_triangles(const Graph& graph) {
    std::vector<std::vector<int>> above(graph.size());
    for (int a = 0; a < graph.size(); ++a) {
        for (const int b : graph.neighbours(a)) {
            if (std::pair(graph.degree(a), a) < std::pair(graph.degree(b), b)) {
                above[a].push_back(b);
            }
        }
    }
    std::int64_t triangles = 0;
    std::vector<int> marked_by(graph.size(), -1);
    for (int a = 0; a < graph.size(); ++a) {
        for (const int b : above[a]) marked_by[b] = a;
        for (const int b : above[a]) {
            triangles += std::ranges::count_if(above[b], [&](int c) { return marked_by[c] == a; });
        }
    }
    return triangles;
}

}  // namespace

Graph::Graph(int vertices, const std::vector<Edge>& edges) : neighbours_(vertices) {
    for (const auto& [a, b] : edges) {
        if (a == b) continue;
        neighbours_[a].push_back(b);
        neighbours_[b].push_back(a);
    }
    for (std::vector<int>& list : neighbours_) {
        std::sort(list.begin(), list.end());
        list.erase(std::unique(list.begin(), list.end()), list.end());
    }
}

std::int64_t Graph::edge_count() const {
    std::int64_t ends = 0;
    for (int vertex = 0; vertex < size(); ++vertex) ends += degree(vertex);
    return ends / 2;
}

double density(const Graph& graph) {
    if (graph.size() < 2) return 0;
    return static_cast<double>(graph.edge_count()) / pairs_among(graph.size());
}

double transitivity(const Graph& graph) {
    double paths = 0;
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        paths += pairs_among(graph.degree(vertex));
    }
    return paths > 0 ? 3 * static_cast<double>(count_triangles(graph)) / paths : 0;
}

}  // namespace rltasl::study
