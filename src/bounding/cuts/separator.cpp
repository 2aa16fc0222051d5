#include "bounding/cuts/separator.hpp"

#include <utility>

namespace rltasl {

std::vector<std::unique_ptr<Separator>> make_separators(const LiftedModel& lifted) {
    std::vector<std::unique_ptr<Separator>> separators;
    for (const auto make : {make_tangent_separator, make_cone_separator, make_row_product_separator,
                            make_odd_cycle_separator, make_eigenvector_separator}) {
        if (auto separator = make(lifted); separator->applies()) {
            separators.push_back(std::move(separator));
        }
    }
    return separators;
}

double linearised(const Polynomial& polynomial, const Lifting& lifting, const LiftedPoint& point) {
    double sum = 0;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        sum += coefficient * point[lifting.at(monomial)];
    }
    return sum;
}

Constraint non_negative(Polynomial body, const Lifting& lifting, const LiftedPoint& point) {
    double size = 0;
    for (const Term& term : body.terms()) {
        size += std::abs(term.coefficient) * (1 + std::abs(point[lifting.at(term.monomial)]));
    }
    return {.body = std::move(body), .sides = {-64 * kEpsilon * size, kInfinity}};
}

}  // namespace rltasl
