#include "bounding/simplex/pure_factors.hpp"

#include <cmath>
#include <utility>

namespace rltasl {
namespace {

IndexedVector<VariableId, bool> find_pure_factors(const Model& model) {
    IndexedVector<VariableId, bool> is_pure = model.nonlinear_variables();
    const auto note = [&](const Polynomial& polynomial) {
        for (const auto& [coefficient, monomial] : polynomial.terms()) {
            if (monomial.degree() == 2 && monomial[0] != monomial[1]) continue;
            for (const VariableId j : monomial) is_pure[j] = false;
        }
    };
    note(model.objective);
    for (const Constraint& row : model.constraints) note(row.body);
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members) is_pure[j] = false;
    }
    for (const VariableId j : is_pure.ids()) {
        if (model.variables[j].is_integer) is_pure[j] = false;
    }
    return is_pure;
}

}  // namespace

PureFactors::PureFactors(const LiftedModel& lifted) {
    const Lifting& lifting = lifted.lifting;
    IndexedVector<VariableId, bool> is_pure = find_pure_factors(lifted.model);
    IndexedVector<VariableId, std::vector<Product>> products(is_pure.size());
    for (const ColumnId column : lifting.columns()) {
        if (!lifting.is_product(column)) continue;
        for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
            // A lifting can have more columns than its model, as for the first-order bounder.
            if (exponent > 1 || lifting.is_product(rest)) is_pure[variable] = false;
            if (is_pure[variable])
                products[variable].push_back({column, lifting.monomial(rest)[0]});
        }
    }
    for (const VariableId j : is_pure.ids()) {
        if (is_pure[j]) factors_.push_back({j, std::move(products[j])});
    }
}

void PureFactors::settle(const Frame& frame, LiftedPoint& point) const {
    for (const auto& [variable, products] : factors_) {
        double& s = point[Lifting::column(variable)];
        double pull = 0;
        double weight = 0;
        for (const auto& [column, partner] : products) {
            const double t = point[Lifting::column(partner)];
            const double value = frame[partner].to_original(t);
            if (value == 0) continue;
            pull += std::copysign(frame[partner].scale, value) * (point[column] - s * t);
            weight += std::abs(value);
        }
        if (!std::isfinite(pull / weight)) continue;
        const double move = frame[variable].range.clamp(s + pull / weight) - s;
        s += move;
        for (const auto& [column, partner] : products) {
            const Axis& axis = frame[partner];
            if (axis.scale != 0) point[column] -= move * axis.offset / axis.scale;
        }
    }
}

}  // namespace rltasl
