#include "relations/graphs.hpp"

#include <algorithm>

namespace rltasl {
namespace {

struct Pressure {
    bool down = false;
    bool up = false;
};

/// The ways in which the objective or a row could gain from moving each of the `results`.
void add_pressures(const Polynomial& body, Interval sides, const Box& box,
                   const IndexedVector<VariableId, bool>& results,
                   IndexedVector<VariableId, Pressure>& pressures) {
    for (const auto& [coefficient, monomial] : body.terms()) {
        for (const VariableId j : monomial) {
            if (!results[j]) continue;
            const Interval slope = coefficient * monomial.without(j).range(box);
            const bool is_capped = sides.upper < kInfinity;
            const bool is_floored = sides.lower > -kInfinity;
            pressures[j].down |= (slope.upper > 0 && is_capped) || (slope.lower < 0 && is_floored);
            pressures[j].up |= (slope.lower < 0 && is_capped) || (slope.upper > 0 && is_floored);
        }
    }
}

}  // namespace

bool Graph::is_convex_on(Interval range) const {
    return std::ranges::all_of(signs, [&](double sign) { return f->is_convex(sign, range); });
}

double Graph::error(double at_x, double at_y) const {
    const double miss = f->jet(at_x).value - at_y;
    return std::ranges::any_of(signs, [&](double sign) { return sign * miss > 0; }) ? miss : 0;
}

Constraint Graph::above(double sign, const Line& line) const {
    const Inexactness inexactness{.relative = line.is_rounded ? 16 * kEpsilon : 0};
    return {.body = {{{sign, {y}}, {-line.slope, {x}}}, inexactness},
            .sides = {line.intercept, kInfinity}};
}

std::vector<Graph> graphs_of(const Model& model) {
    std::vector<Graph> graphs;
    IndexedVector<VariableId, bool> results(model.variables.size(), false);
    IndexedVector<VariableId, Pressure> pressures(model.variables.size());
    for (const auto& [handler, members] : model.relations) {
        const Univariate* f = handler->as_function();
        if (f != nullptr) {
            graphs.push_back({members[0], members[1], f, {}});
            results[members[0]] = true;
        }
        for (const VariableId j : std::span(members).subspan(f != nullptr ? 1 : 0))
            pressures[j] = {true, true};
    }
    if (graphs.empty()) return graphs;
    const Box box = model.box();
    add_pressures(model.objective, {-kInfinity, 0}, box, results, pressures);
    for (const Constraint& row : model.constraints)
        add_pressures(row.body, row.sides, box, results, pressures);
    for (Graph& graph : graphs) {
        if (pressures[graph.y].down) graph.signs.push_back(1);
        if (pressures[graph.y].up) graph.signs.push_back(-1);
    }
    return graphs;
}

}  // namespace rltasl
