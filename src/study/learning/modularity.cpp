// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre): move vertices between
// communities while modularity grows, merge each community into one vertex, and repeat.

#include <map>
#include <numeric>

#include "study/learning/graph.hpp"

namespace rltasl::study {
namespace {

/// Nearly all of the gain comes from the first few sweeps.
constexpr int kMaxSweeps = 10;

/// For each vertex, the weight of its edge to each neighbour. A loop counts both of its ends.
using Weights = std::vector<std::map<int, double>>;

std::vector<double> degrees_of(const Weights& weights) {
    std::vector<double> degrees;
    for (const auto& edges : weights) {
        double& degree = degrees.emplace_back(0);
        for (const auto& [neighbour, weight] : edges) degree += weight;
    }
    return degrees;
}

/// The community of each vertex, after greedy moves. `ends` is the sum of all degrees.
std::vector<int> find_communities(const Weights& weights, double ends) {
    const std::vector<double> degrees = degrees_of(weights);
    std::vector<double> community_degrees = degrees;
    std::vector<int> community(weights.size());
    std::iota(community.begin(), community.end(), 0);

    const auto move_to_best = [&](int vertex) {
        const int home = community[vertex];
        std::map<int, double> links{{home, 0}};
        for (const auto& [neighbour, weight] : weights[vertex]) {
            if (neighbour != vertex) links[community[neighbour]] += weight;
        }
        community_degrees[home] -= degrees[vertex];
        const auto gain = [&](int target) {
            return links.at(target) * ends - community_degrees[target] * degrees[vertex];
        };
        int best = home;
        for (const auto& [target, weight] : links) {
            if (gain(target) > gain(best)) best = target;
        }
        community_degrees[best] += degrees[vertex];
        community[vertex] = best;
        return best != home;
    };

    bool moved = true;
    for (int sweep = 0; moved && sweep < kMaxSweeps; ++sweep) {
        moved = false;
        for (int vertex = 0; vertex < std::ssize(weights); ++vertex) moved |= move_to_best(vertex);
    }
    return community;
}

Weights merge(const Weights& weights, const std::vector<int>& community) {
    std::map<int, int> number;
    for (const int label : community) number.emplace(label, static_cast<int>(number.size()));
    Weights merged(number.size());
    for (int vertex = 0; vertex < std::ssize(weights); ++vertex) {
        auto& edges = merged[number[community[vertex]]];
        for (const auto& [neighbour, weight] : weights[vertex]) {
            edges[number[community[neighbour]]] += weight;
        }
    }
    return merged;
}

}  // namespace

double modularity(const Graph& graph) {
    if (graph.edge_count() == 0) return 0;
    const double ends = 2 * static_cast<double>(graph.edge_count());
    Weights weights(graph.size());
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        for (const int neighbour : graph.neighbours(vertex)) weights[vertex][neighbour] = 1;
    }
    for (std::size_t before = 0; before != weights.size();) {
        before = weights.size();
        weights = merge(weights, find_communities(weights, ends));
    }

    const std::vector<double> degrees = degrees_of(weights);
    double sum = 0;
    for (int community = 0; community < std::ssize(weights); ++community) {
        const double share = degrees[community] / ends;
        sum += weights[community][community] / ends - share * share;
    }
    return sum;
}

}  // namespace rltasl::study
