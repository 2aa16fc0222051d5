#include "heuristics/neighbourhoods.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "local/fixing.hpp"

namespace rltasl {

std::vector<VariableId> agreeing_integers(const Model& model, const Point& relaxed,
                                          const Point& centre, double share, Random& random) {
    std::vector<VariableId> integers;
    Point disagreements(relaxed.size());
    for (const VariableId j : relaxed.ids()) {
        if (model.variables[j].is_integer) integers.push_back(j);
        disagreements[j] = uniform(random) + 2 * std::abs(relaxed[j] - std::round(centre[j]));
    }
    std::ranges::stable_sort(integers, {}, [&](VariableId j) { return disagreements[j]; });
    integers.resize(static_cast<std::size_t>(share * static_cast<double>(integers.size())));
    return integers;
}

std::vector<VariableId> covering_variables(const LiftedModel& lifted, double share,
                                           Random& random) {
    constexpr double kWeightOfAProduct = 0.3;  // Beside a random priority from 0 to 1.
    const Lifting& lifting = lifted.lifting;
    Point priorities(lifting.variable_count());
    for (double& priority : priorities) priority = uniform(random);
    // Variables in many products stay free, or those in few.
    const double weight = random() % 2 == 0 ? kWeightOfAProduct : -kWeightOfAProduct;
    for (const ColumnId column : lifting.columns()) {
        for (const VariableId j : lifting.monomial(column)) priorities[j] += weight;
    }
    std::vector<VariableId> cover = cover_of_products(lifted.model, priorities);
    std::erase_if(cover, [&](VariableId j) {
        return lifted.model.variables[j].is_integer || uniform(random) >= share;
    });
    return cover;
}

Regions::Regions(const LiftedModel& lifted)
    : is_candidate_(lifted.model.nonlinear_variables()), links_of_(is_candidate_.size()) {
    const Model& model = lifted.model;
    const bool has_integers = model.has_integers();
    for (const VariableId j : model.variables.ids()) {
        if (has_integers) is_candidate_[j] = model.variables[j].is_integer;
        if (is_candidate_[j]) candidates_.push_back(j);
    }
    for (const Constraint& row : model.constraints) links_.push_back(row.body.variables());
    for (const Relation& relation : model.relations) links_.push_back(relation.members);
    for (const auto& [coefficient, monomial] : model.objective.terms()) {
        if (monomial.degree() > 1) links_.emplace_back(monomial.begin(), monomial.end());
    }
    for (int k = 0; k < std::ssize(links_); ++k) {
        for (const VariableId j : links_[k]) links_of_[j].push_back(k);
    }
}

/// Dijkstra's search, in which a link's length is random and grows with its size.
std::vector<VariableId> Regions::outside_one(double share, Random& random) const {
    if (candidates_.empty()) return {};
    IndexedVector<VariableId, bool> is_inside(links_of_.size(), false);
    std::vector<bool> is_crossed(links_.size());
    using Entry = std::pair<double, VariableId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(0, candidates_[random() % candidates_.size()]);
    for (double room = (1 - share) * static_cast<double>(candidates_.size());
         room > 0 && !queue.empty();) {
        const auto [distance, j] = queue.top();
        queue.pop();
        if (is_inside[j]) continue;
        is_inside[j] = true;
        room -= is_candidate_[j] ? 1 : 0;
        for (const int k : links_of_[j]) {
            if (is_crossed[k]) continue;
            is_crossed[k] = true;
            const double length = (0.5 + uniform(random)) * std::sqrt(links_[k].size());
            for (const VariableId other : links_[k]) queue.emplace(distance + length, other);
        }
    }
    std::vector<VariableId> outside = candidates_;
    std::erase_if(outside, [&](VariableId j) { return is_inside[j] == true; });
    return outside;
}

}  // namespace rltasl
