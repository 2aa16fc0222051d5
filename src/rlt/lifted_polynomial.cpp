#include "rlt/lifted_polynomial.hpp"

#include <functional>
#include <numeric>

namespace rltasl {

LiftedPolynomial::LiftedPolynomial(const Lifting& lifting, const Polynomial& polynomial)
    : degree_(polynomial.degree()), inexactness_(polynomial.inexactness()) {
    std::vector<ColumnId> own;
    for (const Term& term : polynomial.terms()) own.push_back(lifting.at(term.monomial));
    shift_ = TaylorShift(lifting, own);
    coefficients_.resize(columns().size());
    for (int k = 0; k < polynomial.size(); ++k) {
        coefficients_[shift_.position(own[k])] = polynomial.terms()[k].coefficient;
    }
}

double LiftedPolynomial::value(const LiftedPoint& point) const {
    // In any order, so that no addition waits for the one before.
    return std::transform_reduce(
        coefficients_.begin(), coefficients_.end(), columns().begin(), 0.0, std::plus<>{},
        [&](double coefficient, ColumnId column) { return coefficient * point[column]; });
}

double LiftedPolynomial::rewrite(const Frame& frame, std::vector<double>& coefficients) const {
    coefficients = coefficients_;
    shift_.apply(frame, coefficients);
    double reach = 0;
    for (int k = 0; k < size(); ++k) {
        reach += times(std::abs(coefficients_[k]), frame.reach(columns()[k]));
    }
    double extent = 0;
    for (int k = 0; inexactness_.relative > 0 && k < size(); ++k) {
        extent += times(std::abs(coefficients_[k]), frame.extent(columns()[k]));
    }
    return 4 * (degree_ + 1) * kEpsilon * reach + inexactness_.relative * extent +
           inexactness_.absolute;
}

void LiftedPolynomial::rewrite(const Lifting& lifting, const Frame& frame,
                               std::vector<Ball>& coefficients) const {
    coefficients.clear();
    for (const double c : coefficients_) {
        coefficients.emplace_back(c, inexactness_.relative * std::abs(c));
    }
    coefficients[0].radius += inexactness_.absolute;
    shift_.apply(lifting, frame, coefficients);
}

}  // namespace rltasl
