#include "structure/elimination_order.hpp"

#include <algorithm>
#include <boost/container/flat_set.hpp>
#include <cmath>
#include <set>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

using Neighbours = IndexedVector<VariableId, boost::container::flat_set<VariableId>>;
using Positions = IndexedVector<VariableId, double>;

Neighbours neighbours_in(const std::vector<Scope>& scopes, int variable_count) {
    IndexedVector<VariableId, std::vector<VariableId>> lists(variable_count);
    for (const Scope& scope : scopes) {
        for (const VariableId j : scope)
            lists[j].insert(lists[j].end(), scope.begin(), scope.end());
    }
    Neighbours graph(variable_count);
    for (const VariableId j : graph.ids()) {
        graph[j].insert(lists[j].begin(), lists[j].end());
        graph[j].erase(j);
    }
    return graph;
}

/// Eliminates the variable of least score, again and again. `score(graph, is_reached, j)` may
/// depend on j's neighbours, and on which variables some bucket has reached.
///
/// A variable with more than `width` neighbours keeps the eliminated ones in its set, since taking
/// them out one by one would cost the square of their number.
std::optional<std::vector<Bucket>> greedy_order(Neighbours graph, int width,
                                                const Deadline& deadline, auto score) {
    constexpr Work kWorkPerBucket = 1;  // At least.
    if (deadline.reached()) return std::nullopt;
    IndexedVector<VariableId, int> degrees;
    for (const auto& neighbours : graph) degrees.push_back(static_cast<int>(neighbours.size()));
    IndexedVector<VariableId, bool> is_eliminated(graph.size(), false);
    const auto is_gone = [&](VariableId j) -> bool { return is_eliminated[j]; };
    IndexedVector<VariableId, bool> is_reached(graph.size(), false);
    Positions scores(graph.size());
    std::set<std::pair<double, VariableId>> queue;
    const auto enqueue = [&](VariableId j) {
        queue.erase({scores[j], j});
        scores[j] = score(graph, is_reached, j);
        queue.emplace(scores[j], j);
    };
    for (const VariableId j : graph.ids()) enqueue(j);

    std::vector<Bucket> buckets;
    DeadlinePoll poll(deadline);
    while (!queue.empty()) {
        const VariableId j = queue.extract(queue.begin()).value().second;
        if (degrees[j] > width || poll.reached_after(kWorkPerBucket)) return std::nullopt;
        is_eliminated[j] = true;
        const auto clique = std::move(graph[j]);
        std::vector<VariableId> affected(clique.begin(), clique.end());
        for (const VariableId k : clique) {
            if (!is_reached[k]) affected.insert(affected.end(), graph[k].begin(), graph[k].end());
            is_reached[k] = true;
            for (const VariableId other : clique) {
                if (other != k && graph[k].insert(other).second) ++degrees[k];
            }
            if (--degrees[k] > width) continue;
            graph[k].erase(std::remove_if(graph[k].begin(), graph[k].end(), is_gone),
                           graph[k].end());
        }
        for (const VariableId k : affected) {
            if (!is_gone(k)) enqueue(k);
        }
        buckets.push_back({j, {clique.begin(), clique.end()}});
    }
    return buckets;
}

/// By breadth-first search. A variable that cannot be reached comes after all that can.
Positions distances(const Neighbours& graph, VariableId source) {
    Positions distance(graph.size(), graph.size());
    distance[source] = 0;
    std::vector<VariableId> queue{source};
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (const VariableId k : graph[queue[next]]) {
            if (distance[k] < graph.size()) continue;
            distance[k] = distance[queue[next]] + 1;
            queue.push_back(k);
        }
    }
    return distance;
}

/// Where each variable lies along the graph's longest direction, in edges.
Positions lengthwise_positions(const Neighbours& graph) {
    Positions positions = distances(graph, VariableId{0});
    const auto farthest = std::ranges::max_element(positions) - positions.begin();
    positions = distances(graph, VariableId{static_cast<int>(farthest)});
    // Averaging flattens the spheres around the source into cross-sections.
    constexpr int kSmoothings = 30;  // Each is one pass over the edges.
    for (int pass = 0; pass < kSmoothings; ++pass) {
        const Positions before = positions;
        for (const VariableId j : graph.ids()) {
            for (const VariableId k : graph[j]) positions[j] += before[k];
            positions[j] /= static_cast<double>(graph[j].size() + 1);
        }
    }
    return positions;
}

}  // namespace

std::vector<Scope> scopes_of(const Polynomial& polynomial) {
    std::vector<Scope> scopes;
    for (const Term& term : polynomial.terms()) {
        if (term.monomial.degree() < 2) continue;
        Scope& scope = scopes.emplace_back();
        std::ranges::unique_copy(term.monomial, std::back_inserter(scope));
    }
    return scopes;
}

std::optional<std::vector<Bucket>> elimination_order(const std::vector<Scope>& scopes,
                                                     int variable_count, int width,
                                                     const Deadline& deadline) {
    const Neighbours graph = neighbours_in(scopes, variable_count);
    auto best =
        greedy_order(graph, width, deadline, [](const Neighbours& now, const auto&, VariableId j) {
            return static_cast<double>(now[j].size());
        });
    constexpr double kCheapTable = 1e3;  // Filling it costs less than looking for a better order.
    if (best && table_entries(*best) < kCheapTable * variable_count) return best;
    if (deadline.reached()) return std::nullopt;
    // The least degree suits graphs like trees. A long and thin one is better swept from end to
    // end.
    const Positions positions = lengthwise_positions(graph);
    constexpr double kPull = 2.0;  // An edge of lag counts as much as two new neighbours.
    for (const double pull : {kPull, -kPull}) {
        const auto score = [&](const Neighbours& now, const auto& is_reached, VariableId j) {
            if (std::ssize(now[j]) > width) return std::numeric_limits<double>::infinity();
            const auto is_new = [&](VariableId k) { return !is_reached[k]; };
            return pull * positions[j] + is_new(j) +
                   static_cast<double>(std::ranges::count_if(now[j], is_new));
        };
        auto swept = greedy_order(graph, width, deadline, score);
        if (swept && (!best || table_entries(*swept) < table_entries(*best)))
            best = std::move(swept);
    }
    return best;
}

double table_entries(const std::vector<Bucket>& buckets) {
    double entries = 0;
    for (const Bucket& bucket : buckets) {
        entries += std::ldexp(1.0, static_cast<int>(bucket.neighbours.size()));
    }
    return entries;
}

}  // namespace rltasl
