#include "structure/cliques.hpp"

#include <algorithm>
#include <utility>

#include "structure/elimination_order.hpp"

namespace rltasl {

std::optional<std::vector<Clique>> chordal_cliques(const Model& model, int size,
                                                   const Deadline& deadline) {
    std::vector<Clique> scopes = scopes_of(model.objective);
    for (const Constraint& row : model.constraints) {
        if (std::ssize(scopes.emplace_back(row.body.variables())) > size) return std::nullopt;
    }
    const auto buckets = elimination_order(scopes, model.variables.size(), size - 1, deadline);
    if (!buckets) return std::nullopt;

    IndexedVector<VariableId, std::size_t> turn(model.variables.size());
    for (std::size_t k = 0; k < buckets->size(); ++k) turn[(*buckets)[k].variable] = k;
    // A bucket that holds all of its parent takes the parent's place.
    std::vector<Clique> cliques(buckets->size());
    for (std::size_t k = 0; k < buckets->size(); ++k) {
        const auto& [variable, neighbours] = (*buckets)[k];
        if (cliques[k].empty()) {
            cliques[k] = neighbours;
            cliques[k].insert(std::ranges::upper_bound(cliques[k], variable), variable);
        }
        if (neighbours.empty()) continue;
        const std::size_t parent =
            turn[std::ranges::min(neighbours, {}, [&](VariableId j) { return turn[j]; })];
        if ((*buckets)[parent].neighbours.size() + 1 == neighbours.size() &&
            cliques[parent].empty()) {
            std::swap(cliques[parent], cliques[k]);
        }
    }
    std::erase_if(cliques, [](const Clique& clique) { return clique.empty(); });
    return cliques;
}

}  // namespace rltasl
