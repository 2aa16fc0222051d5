#include "bounding/simplex/linear_relaxation.hpp"

#include <algorithm>
#include <utility>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// A row must be violated by this much, as it is scaled, to be worth adding: a few times an
/// engine's usual tolerance of 1e-7, within which the point would not move.
constexpr double kLeastViolation = 3e-7;

/// Brings a cut's largest coefficient near 16, where the engine's tolerance lets tangents converge.
double cut_divisor(const std::vector<double>& coefficients) {
    constexpr double kLargestCoefficient = 16;
    constexpr double kLeastDivisor = 1e-3;  // Scaling a faint cut up further would magnify noise.
    double divisor = kLeastDivisor;
    for (std::size_t k = 1; k < coefficients.size(); ++k) {
        divisor = std::max(divisor, std::abs(coefficients[k]) / kLargestCoefficient);
    }
    return divisor;
}

}  // namespace

LinearRelaxation::LinearRelaxation(const LiftedModel& lifted, const RelaxationPlan& plan,
                                   std::unique_ptr<lp::Engine> engine, const Deadline& deadline,
                                   const ExactModel* exact)
    : lifted_(lifted),
      exact_(exact),
      plan_(plan),
      layout_(LpLayout::of(lifted, plan.relies_on_tangents, deadline)),
      lp_(std::move(engine), [this](int row) { return true_slopes(row); }) {}

bool LinearRelaxation::is_permanent(const JSet& factors) const {
    // In a small LP, extra rows cost less than solving again to find them.
    constexpr int kFewFactors = 200;
    if (!plan_.adds_factors_lazily || layout_.first_factor.back() <= kFewFactors) return true;
    constexpr int kHighestDegree = 3;  // Up to eight factors. Each degree doubles them.
    return factors.degree() <= kHighestDegree && plan_.keeps_cubic_factors;
}

void LinearRelaxation::add_permanent_bound_factors(const Deadline& deadline) {
    DeadlinePoll poll(deadline);
    for (int j_set = 0; j_set < std::ssize(layout_.j_sets); ++j_set) {
        if (!is_permanent(layout_.j_sets[j_set])) continue;
        for (int choice = 0; choice < layout_.j_sets[j_set].size(); ++choice) {
            if (poll.reached_after(LpLayout::kWorkPerFactor)) return;
            if (place_of_factor(j_set, choice) != lp::kNewRow) continue;
            if (layout_.j_sets[j_set].exists(frame_, choice)) add({nullptr, j_set, choice});
        }
    }
}

void LinearRelaxation::write_cut(const LiftedPolynomial& body, Interval sides) {
    const SafeLp::Form form = rewritten(body);
    lp_.add_row(form, sides, cut_divisor(coefficients_));
}

void LinearRelaxation::write(const ExtraRow& row) {
    if (row.cut) return write_cut(row.cut->body, row.cut->sides);
    const JSet& factors = layout_.j_sets[row.j_set];
    factors.expand(frame_, row.choice, coefficients_);
    // The leading coefficient is ±1, and in a product of two, only the constant is a product.
    slope_errors_.assign(factors.is_bilinear() ? 1 : factors.size() - 1, 0.0);
    for (std::size_t k = 0; k < slope_errors_.size(); ++k) {
        slope_errors_[k] = factors.degree() * kEpsilon * std::abs(coefficients_[k]);
    }
    // An inherited factor vanishes if rescaling has pushed its bound out of reach.
    const Interval sides{factors.exists(frame_, row.choice) ? 0 : -kInfinity, kInfinity};
    lp_.add_row({factors.divisors(), coefficients_, 0, slope_errors_}, sides);
}

void LinearRelaxation::add(ExtraRow row) {
    write(row);
    if (!row.cut) place_of_factor(row.j_set, row.choice) = static_cast<int>(extra_rows_.size());
    extra_rows_.push_back(std::move(row));
}

int LinearRelaxation::add_violated_bound_factors(const LiftedPoint& point) {
    std::vector<std::pair<double, ExtraRow>> violated;
    std::vector<double> values;
    for (int j_set = 0; j_set < std::ssize(layout_.j_sets); ++j_set) {
        const JSet& factors = layout_.j_sets[j_set];
        if (is_permanent(factors)) continue;
        factors.evaluate(frame_, point, values);
        int worst = -1;
        for (int choice = 0; choice < factors.size(); ++choice) {
            if (values[choice] < (worst < 0 ? -kLeastViolation : values[worst]) &&
                place_of_factor(j_set, choice) == lp::kNewRow && factors.exists(frame_, choice)) {
                worst = choice;
            }
        }
        if (worst >= 0) violated.emplace_back(values[worst], ExtraRow{nullptr, j_set, worst});
    }
    for (const auto& entry : violated) add(entry.second);
    return static_cast<int>(violated.size());
}

bool LinearRelaxation::wants_cut(const Constraint& cut, const LiftedPoint& point) {
    return is_violated({{lifted_.lifting, cut.body}, cut.sides}, point, least_violation());
}

bool LinearRelaxation::add_cut(const Constraint& cut, const LiftedPoint& point, FactRef fact) {
    Cut lifted{{lifted_.lifting, cut.body}, cut.sides, std::move(fact)};
    if (!is_violated(lifted, point, least_violation())) return false;
    add({std::make_shared<const Cut>(std::move(lifted))});
    return true;
}

void LinearRelaxation::mark_integer_cuts(int count) {
    for (const ExtraRow& row : std::span(extra_rows_).last(count)) row.cut->is_for_integers = true;
}

void LinearRelaxation::pool_cuts() {
    Pool pool = pool_ ? *pool_ : Pool{};
    for (const ExtraRow& row : extra_rows_) {
        if (row.cut && !std::exchange(row.cut->is_pooled, true)) pool.push_back(row.cut);
    }
    pool_ = std::make_shared<const Pool>(std::move(pool));
}

int LinearRelaxation::add_violated_pooled_cuts(const LiftedPoint& point) {
    // Far above what a row in the LP can be violated by.
    const double least = std::max(1e-4, least_violation());
    if (!pool_) return 0;
    const LiftedPoint original = to_original(point);
    int added = 0;
    for (const std::shared_ptr<const Cut>& cut : *pool_) {
        const double value = cut->body.value(original);
        if (cut->sides.contains(value) || !is_violated(*cut, point, least)) continue;
        add({cut});
        ++added;
    }
    return added;
}

double LinearRelaxation::least_violation() const {
    constexpr double kBeyondRoughness = 0.05;  // A rough point misses rows of size 16 by less.
    return lp_.race().is_rough() ? kBeyondRoughness : kLeastViolation;
}

bool LinearRelaxation::is_violated(const Cut& cut, const LiftedPoint& point, double least) {
    cut.body.rewrite(frame_, coefficients_);
    double value = 0;
    for (int k = 0; k < cut.body.size(); ++k)
        value += coefficients_[k] * point[cut.body.columns()[k]];
    return std::abs(value - cut.sides.clamp(value)) > least * cut_divisor(coefficients_);
}

void LinearRelaxation::bound_objective(double ceiling) {
    discard();
    ceiling_ = ceiling;
    lp_.add_row(rewritten(lifted_.objective), {-kInfinity, ceiling});
}

LiftedPoint LinearRelaxation::to_original(LiftedPoint point) const {
    layout_.whole_shift.apply_adjoint(frame_, point.items());
    return point;
}

SafeLp::Form LinearRelaxation::rewritten(const LiftedPolynomial& polynomial) {
    const auto is_wide = [&](ColumnId column) { return lp_.magnitude(column) > kWideColumn; };
    const double error = polynomial.rewrite(frame_, coefficients_);
    const bool is_inexact = polynomial.inexactness().relative > 0;
    if (error == 0 || std::ranges::none_of(polynomial.columns(), is_wide)) {
        return {polynomial.columns(), coefficients_, error, {}, is_inexact};
    }
    polynomial.rewrite(lifted_.lifting, frame_, enclosures_);
    slope_errors_.clear();
    for (int k = 0; k < polynomial.size(); ++k) {
        const auto [centre, radius] = enclosures_[k];
        coefficients_[k] = enclosures_[k].nearest();
        const auto slope_error = static_cast<double>(radius + std::abs(centre - coefficients_[k]));
        slope_errors_.push_back(std::isnan(slope_error) ? kInfinity : round_up(slope_error));
    }
    return {polynomial.columns(), coefficients_, 0, slope_errors_, is_inexact};
}

LpView view_of(const LinearRelaxation& relaxation, const LiftedPoint& point) {
    const SafeLp& lp = relaxation.lp();
    return {relaxation.frame(),
            lp.problem(),
            lp.ranges(),
            lp.row_errors(),
            lp.slope_errors(),
            point,
            [&lp] { return lp.basis(); },
            [&relaxation](const lp::RowWeights& weights, const ModelFacts& facts) {
                return relaxation.combination_of(weights, facts);
            }};
}

}  // namespace rltasl
