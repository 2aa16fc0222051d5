#include "cuts/linearisation.hpp"

#include <utility>

namespace rltasl {

double linearised(const Polynomial& polynomial, const Lifting& lifting, const LiftedPoint& point) {
    double sum = 0;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        sum += coefficient * point[lifting.at(monomial)];
    }
    return sum;
}

Constraint non_negative(Polynomial body, const Lifting& lifting, const LiftedPoint& point) {
    constexpr double kRoundings = 64;  // Ample for the few operations behind each coefficient.
    double size = 0;
    for (const Term& term : body.terms()) {
        size += std::abs(term.coefficient) * (1 + std::abs(point[lifting.at(term.monomial)]));
    }
    return {.body = std::move(body), .sides = {-kRoundings * kEpsilon * size, kInfinity}};
}

}  // namespace rltasl
