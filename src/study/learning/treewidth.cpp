#include <algorithm>
#include <set>
#include <unordered_set>

#include "study/learning/graph.hpp"

namespace rltasl::study {
namespace {

/// The pairs of neighbours to join before settling for a weaker bound.
constexpr std::int64_t kWorkLimit = 10'000'000;

}  // namespace

int treewidth_bound(const Graph& graph) {
    std::vector<std::unordered_set<int>> neighbours;
    std::set<std::pair<int, int>> by_degree;
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        neighbours.emplace_back(graph.neighbours(vertex).begin(), graph.neighbours(vertex).end());
        by_degree.emplace(graph.degree(vertex), vertex);
    }

    int width = 0;
    for (std::int64_t work = 0; std::ssize(by_degree) > width + 1 && work < kWorkLimit;) {
        const auto [degree, vertex] = by_degree.extract(by_degree.begin()).value();
        width = std::max(width, degree);
        work += std::int64_t{degree} * degree;
        const std::unordered_set<int> clique = std::move(neighbours[vertex]);
        for (const int member : clique) {
            std::unordered_set<int>& joined = neighbours[member];
            by_degree.erase({static_cast<int>(joined.size()), member});
            joined.insert(clique.begin(), clique.end());
            joined.erase(member);
            joined.erase(vertex);
            by_degree.emplace(static_cast<int>(joined.size()), member);
        }
    }
    // Whatever is left fits in one bag.
    return std::max(width, static_cast<int>(by_degree.size()) - 1);
}

}  // namespace rltasl::study
