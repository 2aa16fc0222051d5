#include "cuts/cut_sum.hpp"

#include <utility>

namespace rltasl {

std::optional<Constraint> CutSum::cut_on(const Box& box) const {
    constexpr double kLargestRelativeError = 1e-9;  // More would be felt at the default gaps.
    std::vector<Term> terms;
    Inexactness inexactness;
    Ball constant;
    for (const auto& [monomial, coefficient] : terms_) {
        if (monomial.degree() == 0) {
            constant = constant + coefficient;
            continue;
        }
        const double nearest = coefficient.nearest();
        const double error = (coefficient - nearest).enclosure().magnitude();
        terms.push_back({nearest, monomial});
        if (error == 0) continue;
        if (error <= kLargestRelativeError * std::abs(nearest)) {
            inexactness.relative =
                std::max({inexactness.relative, kEpsilon, round_up(error / std::abs(nearest))});
        } else {
            constant = constant + Ball(0, round_up(error * monomial.range(box).magnitude()));
        }
    }
    const double lower = (-constant).enclosure().lower;
    if (!std::isfinite(lower)) return std::nullopt;
    return Constraint{.body = {std::move(terms), inexactness}, .sides = {lower, kInfinity}};
}

}  // namespace rltasl
