#include "structure/automorphisms.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

// nauty comes last, since its macros have everyday names.
#include <nausparse.h>

namespace rltasl {
namespace {

/// nauty's request to stop is one variable for the whole process.
std::mutex nauty_mutex;
double visits_left = 0;
Deadline nauty_deadline;

void count_node(graph* /*g*/, int* /*lab*/, int* /*ptn*/, int /*level*/, int /*cells*/,
                int /*target*/, int /*code*/, int /*m*/, int n) {
    visits_left -= n;
    if (visits_left < 0 || nauty_deadline.reached()) nauty_kill_request = 1;
}

}  // namespace

std::optional<std::vector<int>> orbits_of(const ColouredGraph& graph, double& visits,
                                          const Deadline& deadline) {
    const int n = static_cast<int>(graph.colours.size());
    std::vector<int> degrees(n);
    for (const auto& [a, b] : graph.edges) {
        ++degrees[a];
        ++degrees[b];
    }
    std::vector<std::size_t> starts(n);
    std::exclusive_scan(degrees.begin(), degrees.end(), starts.begin(), std::size_t{0});
    std::vector<std::size_t> next = starts;
    std::vector<int> neighbours(2 * graph.edges.size());
    for (const auto& [a, b] : graph.edges) {
        neighbours[next[a]++] = b;
        neighbours[next[b]++] = a;
    }
    sparsegraph sparse{};
    sparse.nv = n;
    sparse.nde = sparse.elen = neighbours.size();
    sparse.vlen = sparse.dlen = n;
    sparse.v = starts.data();
    sparse.d = degrees.data();
    sparse.e = neighbours.data();

    // The colours are given as an order of the vertices, with a 0 at the end of each run.
    std::vector<int> order(n);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int v) { return graph.colours[v]; });
    std::vector<int> goes_on(n);
    for (int k = 0; k + 1 < n; ++k) {
        goes_on[k] = graph.colours[order[k]] == graph.colours[order[k + 1]] ? 1 : 0;
    }

    DEFAULTOPTIONS_SPARSEGRAPH(options);
    options.defaultptn = FALSE;
    options.usernodeproc = count_node;
    statsblk outcome;
    std::vector<int> orbits(n);
    const std::scoped_lock lock(nauty_mutex);
    visits_left = visits;
    nauty_deadline = deadline;
    sparsenauty(&sparse, order.data(), goes_on.data(), orbits.data(), &options, &outcome, nullptr);
    nauty_kill_request = 0;
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
    visits = visits_left;
    return outcome.errstatus == 0 ? std::optional(std::move(orbits)) : std::nullopt;
}

}  // namespace rltasl
