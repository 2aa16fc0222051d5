#include "local/completion.hpp"

#include <algorithm>

#include "relations/univariate.hpp"

namespace rltasl {
namespace {

/// The value of j that meets the equation, which is linear in it.
double solve_for(VariableId j, const Constraint& equation, Point& point) {
    const double kept = point[j];
    point[j] = 1;
    double slope = 0;
    double rest = 0;
    for (const auto& [coefficient, monomial] : equation.body.terms()) {
        const bool holds_j = std::ranges::find(monomial, j) != monomial.end();
        (holds_j ? slope : rest) += coefficient * monomial.value(point);
    }
    point[j] = kept;
    return (equation.sides.lower - rest) / slope;
}

/// A function or an equation.
struct Link {
    const Relation* function;
    const Constraint* equation;
    std::vector<VariableId> variables;

    [[nodiscard]] bool gives(VariableId j) const {
        if (function != nullptr) return function->members[0] == j;
        return std::ranges::all_of(equation->body.terms(), [&](const Term& term) {
            return std::ranges::count(term.monomial, j) <= 1;
        });
    }
};

std::vector<Link> links_of(const Model& model) {
    std::vector<Link> links;
    for (const Relation& relation : model.relations) {
        if (relation.handler->as_function() != nullptr) {
            links.push_back({&relation, nullptr, relation.members});
        }
    }
    for (const Constraint& row : model.constraints) {
        if (row.sides.is_point()) links.push_back({nullptr, &row, row.body.variables()});
    }
    return links;
}

}  // namespace

Completion::Completion(const Model& model) : model_(model) {
    const std::vector<Link> links = links_of(model);
    IndexedVector<VariableId, std::vector<std::size_t>> links_with(model.variables.size());
    IndexedVector<VariableId, int> priorities(model.variables.size(), 0);
    std::vector<std::size_t> unknown_counts;
    for (const Link& link : links) {
        for (const VariableId j : link.variables) {
            links_with[j].push_back(unknown_counts.size());
            ++priorities[j];
        }
        unknown_counts.push_back(link.variables.size());
    }
    for (const Link& link : links) {
        if (link.function != nullptr) priorities[link.function->members[0]] = 0;
    }
    std::vector<VariableId> order;
    for (const VariableId j : priorities.ids()) order.push_back(j);
    std::ranges::stable_sort(order, {}, [&](VariableId j) {
        return std::pair{!model.variables[j].is_integer, -priorities[j]};
    });

    IndexedVector<VariableId, bool> is_known(model.variables.size(), false);
    const auto is_unknown = [&](VariableId j) { return !is_known[j]; };
    for (const VariableId given : order) {
        if (is_known[given]) continue;
        is_known[given] = true;
        for (std::vector news{given}; !news.empty();) {
            const VariableId known = news.back();
            news.pop_back();
            for (const std::size_t k : links_with[known]) {
                if (--unknown_counts[k] != 1) continue;
                const Link& link = links[k];
                const auto last = std::ranges::find_if(link.variables, is_unknown);
                if (last == link.variables.end() || model.variables[*last].is_integer ||
                    !link.gives(*last))
                    continue;
                steps_.push_back({*last, link.function, link.equation});
                is_known[*last] = true;
                news.push_back(*last);
            }
        }
    }
}

Point Completion::of(Point point) const {
    for (const auto [j, function, equation] : steps_) {
        const double value =
            function != nullptr
                ? function->handler->as_function()->value(point[function->members[1]])
                : solve_for(j, *equation, point);
        if (std::isfinite(value)) point[j] = model_.variables[j].bounds.clamp(value);
    }
    return point;
}

}  // namespace rltasl
