#include <algorithm>
#include <map>
#include <tuple>

#include "presolve/reduction.hpp"
#include "structure/model_graph.hpp"

namespace rltasl {
namespace {

using Orbit = std::vector<VariableId>;

/// Whether two variables look alike in the terms that hold them. That takes one pass, and spares
/// most models the graph.
bool has_lookalikes(const ExactModel& model) {
    IndexedVector<VariableId, std::size_t> looks(model.variables.size(), 0);
    model.for_each_row([&](const ExactRow& row) {
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            const std::size_t look = std::hash<double>{}(std::abs(coefficient.nearest()) *
                                                         (monomial.degree() + row.body.size()));
            for (const VariableId j : monomial) looks[j] += look;
        }
    });
    std::erase(looks.items(), 0);
    std::ranges::sort(looks.items());
    return std::ranges::adjacent_find(looks.items()) != looks.items().end();
}

/// Goes on within the last orbit if it can, so that whole chains get ordered. Otherwise it takes
/// the largest among those that the search branches on.
Orbit next_orbit(const ExactModel& model, const IndexedVector<VariableId, Occurrences>& occurrences,
                 const std::vector<int>& orbits, const Orbit& last) {
    std::map<int, Orbit> members;
    for (const VariableId j : model.variables.ids()) {
        if (model.variables[j].is_integer || occurrences[j].in_product)
            members[orbits[index(j)]].push_back(j);
    }
    std::erase_if(members, [](const auto& entry) { return entry.second.size() < 2; });
    const auto rank = [&](const auto& entry) {
        const Orbit& orbit = entry.second;
        return std::tuple(std::ranges::binary_search(last, orbit[0]),
                          model.variables[orbit[0]].is_integer, orbit.size(),
                          model.variables[orbit[0]].bounds.width());
    };
    return members.empty() ? Orbit{} : std::ranges::max_element(members, {}, rank)->second;
}

}  // namespace

/// Some optimum has the first variable of an orbit at least as large as the others. The same then
/// goes for an orbit of the symmetries that fix that variable, and so on (Liberti and Ostrowski,
/// 2014).
bool order_symmetric_variables(Reduction& reduction) {
    constexpr int kMostTerms = 50'000;
    constexpr double kMostVisits = 3e6;  // Some hundredths of a second.
    ExactModel& model = reduction.model;
    int terms = 0;
    model.for_each_row([&](const ExactRow& row) { terms += row.body.size(); });
    // The methods for models without rows are worth more than an order.
    const auto couples = [](const ExactRow& row) { return row.body.variable_terms().size() > 1; };
    if (terms > kMostTerms || std::ranges::none_of(model.constraints, couples) ||
        !has_lookalikes(model)) {
        return false;
    }
    ColouredGraph graph = graph_of(model);
    const auto occurrences = find_occurrences(model);
    std::vector<Orbit> chain;
    for (double visits = kMostVisits; !reduction.deadline.reached();) {
        const std::optional<std::vector<int>> orbits = orbits_of(graph, visits, reduction.deadline);
        Orbit orbit =
            orbits ? next_orbit(model, occurrences, *orbits, chain.empty() ? Orbit{} : chain.back())
                   : Orbit{};
        if (orbit.empty()) break;
        graph.colours[index(orbit[0])] = -1 - index(orbit[0]);
        chain.push_back(std::move(orbit));
    }
    for (std::size_t k = 0; k < chain.size(); ++k) {
        const Orbit& orbit = chain[k];
        // What the next leader is above needs no row to this one.
        const bool is_nested = k + 1 < chain.size() && std::ranges::includes(orbit, chain[k + 1]);
        for (const VariableId j : std::span(orbit).subspan(1)) {
            if (is_nested && std::ranges::binary_search(std::span(chain[k + 1]).subspan(1), j))
                continue;
            model.constraints.push_back({ExactPolynomial(orbit[0]) - j, {0, kInfinity}});
        }
    }
    return !chain.empty();
}

}  // namespace rltasl
