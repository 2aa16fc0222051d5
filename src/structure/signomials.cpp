#include "structure/signomials.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// An exponent that is off by an ulp changes x^p by the share |p·log x| of one, and no double has a
/// logarithm beyond 745. This leaves room for the roundings of the factor.
constexpr double kErrorPerExponent = 2000 * kEpsilon;

/// Multiplies `product` by other^power.
void multiply(Signomial& product, const Signomial& other, double power) {
    product.factor *= std::pow(other.factor, power);
    product.error += 2 * std::abs(power) * other.error + kErrorPerExponent;
    for (const auto& [j, exponent] : other.exponents) {
        double& sum = product.exponents[j];
        product.error += kErrorPerExponent * (std::abs(sum) + std::abs(power * exponent));
        sum += power * exponent;
    }
}

/// Each variable as a signomial of earlier ones, where the model says that it is one.
class SignomialVariables {
  public:
    explicit SignomialVariables(const LiftedModel& lifted)
        : box_(lifted.model.box()), signomials_(box_.size()) {
        IndexedVector<VariableId, const Graph*> powers(box_.size(), nullptr);
        for (const Graph& graph : lifted.graphs) {
            if (graph.f->formula().exponent != 0 && graph.x < graph.y) powers[graph.y] = &graph;
        }
        IndexedVector<VariableId, const Constraint*> equations(box_.size(), nullptr);
        for (const Constraint& row : lifted.model.constraints) {
            if (row.sides == Interval{0, 0} && row.body.size() == 2 && row.body.degree() > 1 &&
                row.body.inexactness().absolute == 0) {
                equations[row.body.variables().back()] = &row;
            }
        }
        for (const VariableId j : box_.ids()) {
            if (powers[j] != nullptr && signomials_[powers[j]->x]) {
                multiply(signomials_[j].emplace(), *signomials_[powers[j]->x],
                         powers[j]->f->formula().exponent);
            } else if (equations[j] != nullptr) {
                signomials_[j] = solved(*equations[j], j);
            }
            if (!signomials_[j] && box_[j].lower >= 0) signomials_[j] = {.exponents = {{j, 1}}};
        }
    }

    [[nodiscard]] std::optional<Signomial> of(const Monomial& monomial) const {
        Signomial product;
        for (const VariableId j : monomial) {
            if (!signomials_[j]) return std::nullopt;
            multiply(product, *signomials_[j], 1);
        }
        return product;
    }

  private:
    /// a·j·divisor + b·dividend = 0.
    [[nodiscard]] std::optional<Signomial> solved(const Constraint& row, VariableId j) const {
        const bool is_first = row.body.terms()[0].monomial.exponent(j) > 0;
        const Term& own = row.body.terms()[is_first ? 0 : 1];
        const Term& other = row.body.terms()[is_first ? 1 : 0];
        const Monomial rest = own.monomial.without(j);
        std::optional<Signomial> quotient = of(other.monomial);
        const std::optional<Signomial> divisor = of(rest);
        const double ratio = -other.coefficient / own.coefficient;
        if (!quotient || !divisor || !(ratio > 0) || !(rest.range(box_).lower > 0))
            return std::nullopt;
        multiply(*quotient, *divisor, -1);
        quotient->factor *= ratio;
        return quotient;
    }

    Box box_;
    IndexedVector<VariableId, std::optional<Signomial>> signomials_;
};

}  // namespace

/// The conditions are those of Maranas and Floudas (1995). A sum that misses 1 by an ulp is within
/// the error of one that is 1.
double Signomial::curvature() const {
    double sum = 0;
    std::size_t positive = 0;
    for (const auto& [j, exponent] : exponents) {
        sum += exponent;
        positive += exponent > 0 ? 1 : 0;
    }
    if (positive == 0 || (positive == 1 && sum >= 1 - kEpsilon)) return 1;
    return positive == exponents.size() && sum <= 1 + kEpsilon ? -1 : 0;
}

std::vector<std::pair<ColumnId, Signomial>> curved_signomials(const LiftedModel& lifted) {
    constexpr double kLargestError = 1e-9;       // More would be felt at the default gaps.
    constexpr Interval kFactors{1e-100, 1e100};  // Clear of underflow and overflow.
    std::vector<std::pair<ColumnId, Signomial>> found;
    const SignomialVariables variables(lifted);
    for (const ColumnId column : lifted.lifting.columns()) {
        std::optional<Signomial> own = variables.of(lifted.lifting.monomial(column));
        if (!own) continue;
        std::erase_if(own->exponents, [](const auto& entry) { return entry.second == 0; });
        if (own->exponents.size() > 1 && own->curvature() != 0 && own->error < kLargestError &&
            kFactors.contains(own->factor)) {
            found.emplace_back(column, std::move(*own));
        }
    }
    return found;
}

}  // namespace rltasl
