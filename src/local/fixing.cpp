#include "local/fixing.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

std::optional<Box> fix_discrete_choices(Propagation& propagation, const Point& point,
                                        const Deadline& deadline) {
    const Excursion excursion(propagation.domain());
    const Model& model = propagation.domain().model();
    const Box& box = propagation.box();
    if (!model.relations.empty()) {
        Box chosen = box;
        for (const auto& [handler, members] : model.relations)
            handler->fix_choices(members, point, chosen);
        if (!propagation.try_to_decide(differences_between(chosen, box))) return std::nullopt;
    }
    std::vector<VariableId> integers;
    std::vector<Deduction> roundings;
    for (const VariableId j : box.ids()) {
        if (!model.variables[j].is_integer) continue;
        const double nearest = box[j].clamp(std::round(point[j]));
        integers.push_back(j);
        roundings.push_back({j, {nearest, nearest}});
    }
    if (integers.empty() || propagation.try_to_decide(roundings)) return box;
    // Large values first: a binary at 1 settles more of the others than one at 0.
    std::ranges::stable_sort(integers, {}, [&](VariableId j) { return -std::min(point[j], 1.0); });
    // Each integer of a long row visits all of it. Ten seconds are as much as a point is worth.
    constexpr Work kMostWork = 1e7;
    const Work limit = propagation.work() + kMostWork;
    for (const VariableId j : integers) {
        if (box[j].is_point()) continue;
        if (propagation.work() > limit || deadline.reached()) return std::nullopt;
        const double nearest = box[j].clamp(std::round(point[j]));
        const bool goes_up =
            nearest == box[j].lower || (point[j] > nearest && nearest < box[j].upper);
        const auto holds = [&](double value) {
            return propagation.try_to_decide(Deduction{j, {value, value}});
        };
        if (!holds(nearest) && !holds(nearest + (goes_up ? 1 : -1))) return std::nullopt;
    }
    return box;
}

std::vector<VariableId> cover_of_products(const Model& model, const Point& priorities) {
    std::vector<const Monomial*> products;
    const auto collect = [&](const Polynomial& polynomial) {
        for (const Term& term : polynomial.terms()) {
            if (term.monomial.degree() > 1) products.push_back(&term.monomial);
        }
    };
    collect(model.objective);
    for (const Constraint& row : model.constraints) collect(row.body);

    // Each product keeps one linear factor free, the one of highest priority that is free so far.
    IndexedVector<VariableId, std::vector<const Monomial*>> products_of(model.variables.size());
    for (const Monomial* product : products) {
        for (const VariableId j : *product) products_of[j].push_back(product);
    }
    std::vector<VariableId> order;
    for (const VariableId j : products_of.ids()) {
        if (!products_of[j].empty()) order.push_back(j);
    }
    std::ranges::stable_sort(order, {}, [&](VariableId j) { return -priorities[j]; });
    IndexedVector<VariableId, bool> is_free(model.variables.size(), false);
    std::vector<VariableId> cover;
    for (const VariableId j : order) {
        is_free[j] = true;
        const auto is_nonlinear = [&](const Monomial* product) {
            return std::ranges::count_if(*product,
                                         [&](VariableId k) { return is_free[k] == true; }) > 1;
        };
        if (std::ranges::any_of(products_of[j], is_nonlinear)) {
            is_free[j] = false;
            cover.push_back(j);
        }
    }
    return cover;
}

}  // namespace rltasl
