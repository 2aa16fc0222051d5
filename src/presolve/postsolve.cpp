#include "presolve/postsolve.hpp"

#include <utility>

namespace rltasl {
namespace {

/// The point must have j at 0.
double slack_for(VariableId j, Interval bounds, const std::vector<ExactRow>& rows,
                 const Point& point) {
    double x = bounds.clamp(0);
    for (const ExactRow& row : rows) {
        const Ball a = row.body.coefficient({j}).ball();
        const Ball rest = row.body.estimate(point).value;
        const double value = (rest + a * x).nearest();
        if (row.sides.contains(value)) continue;
        const Ball needed = (row.sides.clamp(value) - rest) / a;
        const bool rises = needed.nearest() > x;
        x = row.sides.is_finite() ? needed.nearest()
            : rises               ? needed.enclosure().upper
                                  : needed.enclosure().lower;
    }
    return bounds.clamp(x);
}

}  // namespace

Postsolve::Postsolve(int variable_count)
    : original_count_(variable_count), total_count_(variable_count) {
    for (const VariableId j : IdRange<VariableId>(variable_count)) kept_.push_back(j);
}

Point Postsolve::restore(const Point& reduced) const {
    constexpr double kAccuracy = 1e-12;  // The smallest `feastol`.
    constexpr double kCoarse = 1e6;      // From here on, one rounding can cost 1e-10.
    Point point(total_count_, 0.0);
    for (const VariableId j : reduced.ids()) point[kept_[j]] = reduced[j];
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        if (!step->rows.empty()) {
            const VariableId j = step->definition.variable;
            point[j] = slack_for(j, step->bounds, step->rows, point);
            continue;
        }
        const ExactPolynomial& value = step->definition.value;
        Ball x = value.estimate(point).value;
        if (x.radius > std::max(kAccuracy, kEpsilon * std::abs(x.nearest())))
            x = value.value(point).ball();
        if (step->definition.function) x = step->definition.function->jet(x.nearest()).value;
        const Rounding rounding =
            std::abs(x.centre) > kCoarse ? step->rounding : Rounding::kNearest;
        point[step->definition.variable] = rounding == Rounding::kUp     ? x.enclosure().upper
                                           : rounding == Rounding::kDown ? x.enclosure().lower
                                                                         : x.nearest();
    }
    point.items().resize(original_count_);
    return point;
}

Curve Postsolve::restore(const Curve& reduced) const {
    Curve curve(total_count_);
    for (const VariableId j : reduced.ids()) curve[kept_[j]] = reduced[j];
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        curve[step->definition.variable] = along(step->definition.value, curve);
    }
    curve.items().resize(original_count_);
    return curve;
}

void Postsolve::record(ExactDefinition step, Rounding rounding) {
    steps_.push_back({std::move(step), rounding});
}

void Postsolve::record_slack(VariableId j, Interval bounds, std::vector<ExactRow> rows) {
    steps_.push_back({{.variable = j}, Rounding::kNearest, bounds, std::move(rows)});
}

void Postsolve::keep(IndexedVector<VariableId, VariableId> kept, int count) {
    kept_ = std::move(kept);
    total_count_ = count;
}

Point Postsolve::offsets() const {
    IndexedVector<VariableId, Number> sums(total_count_);
    for (const Step& step : steps_) {
        Number& sum = sums[step.definition.variable];
        sum = sum + step.definition.value.constant();
    }
    Point offsets;
    for (const VariableId j : kept_)
        offsets.push_back(sums[j].is_double() ? sums[j].nearest() : kInfinity);
    return offsets;
}

ExactPolynomial along(const ExactPolynomial& polynomial, const Curve& curve) {
    std::vector<ExactTerm> terms;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        ExactPolynomial product = coefficient;
        for (const VariableId j : monomial) product = product * curve[j];
        terms.insert(terms.end(), product.terms().begin(), product.terms().end());
    }
    return ExactPolynomial(std::move(terms));
}

}  // namespace rltasl
