#include "expression/removable_pole.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "relations/continuous.hpp"

namespace rltasl {
namespace {

/// A Taylor model in h: the sum of coefficients[k]·hᵏ, plus the next power of h times a number in
/// `rest`.
struct Series {
    std::vector<Number> coefficients;
    Interval rest{0, 0};

    [[nodiscard]] int order() const { return static_cast<int>(coefficients.size()); }

    /// The lowest power that it has.
    [[nodiscard]] int valuation() const {
        return static_cast<int>(std::ranges::find_if_not(coefficients, &Number::is_zero) -
                                coefficients.begin());
    }
};

/// The k-th derivative of a function is `factor` times `shape`.
struct Derivative {
    Number factor;
    Shape shape;
};

/// Nothing for a function whose derivatives at its centre, which is 0 or 1, are not at hand.
std::optional<Derivative> derivative_of(FunctionKind kind, int k) {
    const auto of_power = [](double exponent, int times) -> std::optional<Derivative> {
        Number factor = 1;
        for (int i = 0; i < times; ++i) factor = factor * (Number(exponent) - i);
        const Number rest = Number(exponent) - times;
        if (!rest.is_double()) return std::nullopt;
        return Derivative{factor, power_shape(rest.nearest())};
    };
    if (kind.family == FunctionKind::Family::kPower) return of_power(kind.parameter, k);
    if (kind.family != FunctionKind::Family::kElementary) return std::nullopt;
    using enum Elementary;
    switch (const auto function = static_cast<Elementary>(kind.parameter)) {
        case kExp:
            return Derivative{1, shape_of(kExp)};
        case kLog:
            return k == 0 ? Derivative{1, shape_of(kLog)} : of_power(-1, k - 1);
        case kSin:
        case kCos: {
            const int turns = k + (function == kCos ? 1 : 0);
            return Derivative{turns % 4 < 2 ? 1 : -1, shape_of(turns % 2 == 0 ? kSin : kCos)};
        }
        case kSinh:
        case kCosh:
            return Derivative{1, shape_of((k % 2 == 0) == (function == kSinh) ? kSinh : kCosh)};
        default:
            return std::nullopt;
    }
}

/// Expands expressions in h = x − origin, for the first variable x of the problem that it meets.
class TaylorArithmetic {
  public:
    TaylorArithmetic(const Results& results, const Algebra& algebra, double origin, int order)
        : results_(results), algebra_(algebra), origin_(origin), order_(order) {}

    /// Nothing if it holds another variable, or a function that is not at its centre.
    [[nodiscard]] std::optional<Series> of(const ExactPolynomial& polynomial) {
        Series sum = constant(0);
        for (const auto& [coefficient, monomial] : polynomial.terms()) {
            Series term = constant(coefficient);
            for (const VariableId j : monomial) {
                const std::optional<Series> factor = --visits_ > 0 ? of_variable(j) : std::nullopt;
                if (!factor) return std::nullopt;
                term = product(term, *factor);
            }
            add(sum, 1, term);
        }
        return sum;
    }

    [[nodiscard]] bool has_met_a_function() const { return has_met_a_function_; }
    [[nodiscard]] Interval steps() const { return steps_; }
    [[nodiscard]] ExactPolynomial step() const { return ExactPolynomial(*x_) - Number(origin_); }

    /// Of the series without its first `skipped` terms, divided by that power of h.
    [[nodiscard]] Interval range_of(const Series& series, int skipped = 0) const {
        Interval sum = series.rest;
        for (int k = series.order() - 1; k >= skipped; --k)
            sum = series.coefficients[k].enclosure() + steps_ * sum;
        return sum;
    }

    [[nodiscard]] Series product(const Series& a, const Series& b) const {
        Series whole{std::vector<Number>(2 * order_)};
        for (int i = 0; i < order_; ++i) {
            for (int k = 0; k < order_; ++k) {
                Number& sum = whole.coefficients[i + k];
                sum = sum + a.coefficients[i] * b.coefficients[k];
            }
        }
        whole.rest =
            range_of(whole, order_) + a.rest * range_of(b) + b.rest * range_of({a.coefficients});
        whole.coefficients.resize(order_);
        return whole;
    }

    static void add(Series& sum, const Number& factor, const Series& term) {
        for (int k = 0; k < sum.order(); ++k)
            sum.coefficients[k] = sum.coefficients[k] + factor * term.coefficients[k];
        sum.rest = sum.rest + factor.enclosure() * term.rest;
    }

    [[nodiscard]] Series constant(const Number& value) const {
        Series series{std::vector<Number>(order_)};
        series.coefficients[0] = value;
        return series;
    }

  private:
    [[nodiscard]] std::optional<Series> of_variable(VariableId j) {
        if (const auto application = results_.application_in(j)) return of_function(*application);
        if (const ExactDefinition* const definition = algebra_.definition_of(j))
            return definition->divisor ? std::nullopt : of(definition->value);
        if (x_.value_or(j) != j) return std::nullopt;
        x_ = j;
        steps_ = algebra_.range_of(j) - Interval{origin_, origin_};
        Series series = constant(origin_);
        series.coefficients[1] = 1;
        return series;
    }

    [[nodiscard]] std::optional<Series> of_function(const Results::Application& application) {
        has_met_a_function_ = true;
        std::optional<Series> offset = of_variable(application.argument);
        const std::optional<Derivative> last = derivative_of(application.kind, order_);
        if (!offset || !last) return std::nullopt;
        const double centre = last->shape.formula.exponent != 0 ? 1 : 0;
        const Interval between = hull(algebra_.range_of(application.argument), {centre, centre});
        if (offset->coefficients[0] != centre || (centre == 1 && between.lower <= 0))
            return std::nullopt;
        offset->coefficients[0] = 0;

        Series sum = constant(0);
        Series power = constant(1);
        Number factorial = 1;
        for (int k = 0; k < order_; factorial = factorial * ++k) {
            const std::optional<Derivative> own = derivative_of(application.kind, k);
            if (!own) return std::nullopt;
            add(sum, own->factor * own->shape.value(centre) / factorial, power);  // It is 0 or 1.
            power = product(power, *offset);
        }
        const Interval values = make_continuous(last->shape)->range(between);
        sum.rest = sum.rest + (last->factor / factorial).enclosure() * values * power.rest;
        return sum;
    }

    const Results& results_;
    const Algebra& algebra_;
    double origin_;
    int order_;
    std::optional<VariableId> x_;
    Interval steps_{0, 0};
    bool has_met_a_function_ = false;
    int visits_ = 50;  ///< A formula that people write has fewer, and longer ones cost no more.
};

/// The power of h that the divisor has, if the dividend has it too and the range comes near h = 0.
int common_power(TaylorArithmetic taylor, const ExactPolynomial& dividend,
                 const ExactPolynomial& divisor) {
    constexpr double kNear = 0.01;  // Further off, even a fourth power leaves eight digits.
    const std::optional<Series> below = taylor.of(divisor);
    if (!below || below->valuation() == 0 || below->valuation() == below->order()) return 0;
    const std::optional<Series> above = taylor.of(dividend);
    const bool is_removable = above && above->valuation() >= below->valuation() &&
                              taylor.has_met_a_function() &&
                              std::abs(taylor.steps().clamp(0)) < kNear;
    return is_removable ? below->valuation() : 0;
}

}  // namespace

void bound_at_removable_pole(VariableId quotient, const ExactPolynomial& dividend,
                             const ExactPolynomial& divisor, const Results& results,
                             Algebra& algebra) {
    constexpr int kFirstOrder = 5;  // Finds up to a fourth power.
    for (const double origin : {0.0, 1.0}) {
        const int k = common_power({results, algebra, origin, kFirstOrder}, dividend, divisor);
        if (k == 0) continue;
        TaylorArithmetic taylor(results, algebra, origin, k + 2);
        std::optional<Series> above = taylor.of(dividend);
        const std::optional<Series> below = taylor.of(divisor);
        if (!above || !below) continue;
        // The quotient is line + (above − line·below)/below, whose last dividend has hᵏ⁺².
        const std::vector<Number>& a = above->coefficients;
        const std::vector<Number>& b = below->coefficients;
        Series line = taylor.constant(a[k] / b[k]);
        const Number slope = (a[k + 1] - line.coefficients[0] * b[k + 1]) / b[k];
        line.coefficients[1] = slope;
        TaylorArithmetic::add(*above, -1, taylor.product(line, *below));
        const Interval sizes = taylor.range_of(*below, k);
        if (sizes.contains(0) || above->valuation() < above->order()) continue;
        const Interval bend = above->rest * outward(1 / sizes.upper, 1 / sizes.lower);

        const ExactPolynomial h = taylor.step();
        const ExactPolynomial rest = ExactPolynomial(quotient) - line.coefficients[0] - slope * h;
        constexpr double kSteepest = 1e6;  // Such a row says little, and upsets an LP.
        if (std::abs(bend.lower) <= kSteepest)
            algebra.add_row(rest - Number(bend.lower) * h * h, {0, kInfinity});
        if (std::abs(bend.upper) <= kSteepest)
            algebra.add_row(rest - Number(bend.upper) * h * h, {-kInfinity, 0});
    }
}

}  // namespace rltasl
