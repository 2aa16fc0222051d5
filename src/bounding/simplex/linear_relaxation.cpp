#include "bounding/simplex/linear_relaxation.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"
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

Axis LinearRelaxation::axis(VariableId j, Interval range) const {
    if (layout_.highest_degree[j] == 1) return Axis::shifted(range, 0, layout_.linear_scales[j]);
    if (lifted_.model.is_binary(j)) {
        // As ±1, binaries leave an odd-cycle cut with only its products. Rows prefer 0 and 1.
        const bool as_spin = lifted_.rows.empty() && plan_.centres && !plan_.solves_milps;
        return as_spin ? Axis::shifted(range, 0.5, 0.5) : Axis::shifted(range, 0);
    }
    if (!plan_.centres) {
        return Axis::shifted(range, std::isinf(range.lower) ? 0 : std::min(range.lower, 0.0));
    }
    // Products of three or more are far smaller, and better bounded, around the centre. For
    // products of two, an origin on the boundary keeps the rows sparse.
    const bool centre = layout_.highest_degree[j] > 2 && range.is_finite() && !range.is_point();
    const bool is_integer = lifted_.model.variables[j].is_integer;
    if (is_integer && (plan_.solves_milps || !centre)) {
        return Axis::shifted(range, centre ? std::round(range.centre()) : range.clamp(0));
    }
    if (centre) return Axis::centred(range);
    const double offset = range.clamp(0);
    const double size = std::min(range.width(), std::max(1.0, std::abs(offset)));
    return Axis::shifted(range, offset, size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1);
}

bool LinearRelaxation::is_permanent(const JSet& factors) const {
    // In a small LP, extra rows cost less than solving again to find them.
    constexpr int kFewFactors = 200;
    if (!plan_.adds_factors_lazily || layout_.first_factor.back() <= kFewFactors) return true;
    constexpr int kHighestDegree = 3;  // Up to eight factors. Each degree doubles them.
    return factors.degree() <= kHighestDegree && plan_.keeps_cubic_factors;
}

void LinearRelaxation::build(const Box& box, const WarmStart* start, const Deadline& deadline,
                             bool may_be_rough) {
    IndexedVector<VariableId, Axis> axes(box.size());
    for (const VariableId j : box.ids()) axes[j] = axis(j, box[j]);
    frame_ = Frame(lifted_.lifting, std::move(axes));
    add_columns();
    lp_.set_objective(rewritten(lifted_.objective));
    for (std::size_t i = 0; i < lifted_.rows.size(); ++i) {
        CertifiedLp::Form row = rewritten(lifted_.rows[i]);
        const Interval sides = lifted_.model.constraints[i].sides;
        const Inexactness& inexactness = lifted_.rows[i].inexactness();
        row.error += data_error(sides, inexactness, is_feasible_);
        // Of `feastol`, so that a point that uses it is acceptable.
        constexpr double kLeeway = 0.2;
        const double leeway = is_feasible_ ? 0 : kLeeway * plan_.feasibility_tolerance;
        lp_.add_row(row, sides, 1, leeway + inexactness.doubt);
    }

    constexpr Work kWorkPerGraph = 10;  // A line may take a search.
    DeadlinePoll poll(deadline);
    for (const Graph& graph : lifted_.graphs)
        add_lines(graph, box[graph.x], poll.reached_after(kWorkPerGraph));
    first_extra_row_ = lp_.problem().rows.size();

    extra_rows_.clear();
    factor_is_loaded_.assign(layout_.first_factor.back(), false);
    const auto* inheritance = dynamic_cast<const Inheritance*>(start);
    pool_ = inheritance != nullptr ? inheritance->pool : nullptr;
    if (inheritance != nullptr) {
        for (const ExtraRow& row : inheritance->rows) add(row);
    }
    add_permanent_bound_factors(deadline);
    lp_.race().start(may_be_rough, inheritance != nullptr ? inheritance->iterate : lp::Iterate{});
    if (inheritance != nullptr && !inheritance->basis.columns.empty()) {
        lp_.set_basis(inheritance->basis);
    }
}

/// Each side of a function has the same rows in every box, so that a basis carries over: two
/// tangents where it is convex, and otherwise the line under its envelope's middle. If it
/// `is_late`, the rows are empty.
void LinearRelaxation::add_lines(const Graph& graph, Interval range, bool is_late) {
    constexpr double kInset = 0.2;  // About where two tangents leave the least area.
    constexpr double kWide = 1e3;   // In a wider range, the values that matter are seldom far out.
    const double anchor = range.clamp(0);
    const double unit = std::max(1.0, std::abs(anchor));
    const Interval places =
        range.width() < kWide * unit
            ? Interval{range.lower + kInset * range.width(), range.upper - kInset * range.width()}
            : Interval{range.clamp(anchor - unit), range.clamp(anchor + unit)};
    const auto add_line = [&](double sign, double at) {
        const std::optional<Line> line =
            is_late ? std::nullopt : graph.f->line_below(sign, range, at, -kInfinity);
        const Constraint row = line ? graph.above(sign, *line) : Constraint{};
        const LiftedPolynomial body(lifted_.lifting, row.body);
        const CertifiedLp::Form form = rewritten(body);
        lp_.add_row(form, row.sides, cut_divisor(coefficients_));
    };
    for (const double sign : graph.signs) {
        if (graph.f->is_convex(sign, lifted_.model.variables[graph.x].bounds)) {
            add_line(sign, places.lower);
            add_line(sign, places.upper);
        } else {
            add_line(sign, places.centre());
        }
    }
}

void LinearRelaxation::add_columns() {
    const Lifting& lifting = lifted_.lifting;
    Box box(lifting.variable_count());
    for (const VariableId j : box.ids()) box[j] = frame_[j].range;
    std::vector<Interval> ranges = box.items();
    for (const ColumnId column : lifting.columns()) {
        if (lifting.is_product(column)) ranges.push_back(lifting.monomial(column).range(box));
    }
    lp_.reset(std::move(ranges));
}

void LinearRelaxation::add_permanent_bound_factors(const Deadline& deadline) {
    DeadlinePoll poll(deadline);
    for (int j_set = 0; j_set < std::ssize(layout_.j_sets); ++j_set) {
        if (!is_permanent(layout_.j_sets[j_set])) continue;
        for (int choice = 0; choice < layout_.j_sets[j_set].size(); ++choice) {
            if (poll.reached_after(LpLayout::kWorkPerFactor)) return;
            if (factor_is_loaded_[layout_.first_factor[j_set] + choice]) continue;
            if (layout_.j_sets[j_set].exists(frame_, choice)) add({nullptr, j_set, choice});
        }
    }
}

void LinearRelaxation::add(ExtraRow row) {
    if (row.cut) {
        const CertifiedLp::Form form = rewritten(row.cut->body);
        lp_.add_row(form, row.cut->sides, cut_divisor(coefficients_));
    } else {
        const JSet& factors = layout_.j_sets[row.j_set];
        factors.expand(frame_, row.choice, coefficients_);
        // The leading coefficient is ±1, and in a product of two, only the constant is a product.
        const bool is_product_of_two = factors.degree() == 2 && factors.size() == 4;
        slope_errors_.assign(is_product_of_two ? 1 : factors.size() - 1, 0.0);
        for (std::size_t k = 0; k < slope_errors_.size(); ++k) {
            slope_errors_[k] = factors.degree() * kEpsilon * std::abs(coefficients_[k]);
        }
        // An inherited factor vanishes if rescaling has pushed its bound out of reach.
        const Interval sides{factors.exists(frame_, row.choice) ? 0 : -kInfinity, kInfinity};
        lp_.add_row({factors.divisors(), coefficients_, 0, slope_errors_}, sides);
        factor_is_loaded_[layout_.first_factor[row.j_set] + row.choice] = true;
    }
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
                !factor_is_loaded_[layout_.first_factor[j_set] + choice] &&
                factors.exists(frame_, choice)) {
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
    ceiling_ = ceiling;
    lp_.add_row(rewritten(lifted_.objective), {-kInfinity, ceiling});
}

LiftedPoint LinearRelaxation::to_original(LiftedPoint point) const {
    layout_.whole_shift.apply_adjoint(frame_, point.items());
    return point;
}

CertifiedLp::Form LinearRelaxation::rewritten(const LiftedPolynomial& polynomial) {
    const auto is_wide = [&](ColumnId column) {
        return column != Lifting::kConstant && lp_.range(column).magnitude() > kWideColumn;
    };
    const double error = polynomial.rewrite(frame_, coefficients_);
    if (error == 0 || std::ranges::none_of(polynomial.columns(), is_wide)) {
        return {polynomial.columns(), coefficients_, error};
    }
    polynomial.rewrite(lifted_.lifting, frame_, enclosures_);
    slope_errors_.clear();
    for (int k = 0; k < polynomial.size(); ++k) {
        const auto [centre, radius] = enclosures_[k];
        coefficients_[k] = enclosures_[k].nearest();
        const auto slope_error = static_cast<double>(radius + std::abs(centre - coefficients_[k]));
        slope_errors_.push_back(std::isnan(slope_error) ? kInfinity : round_up(slope_error));
    }
    return {polynomial.columns(), coefficients_, 0, slope_errors_};
}

LpView view_of(const LinearRelaxation& relaxation, const LiftedPoint& point) {
    const CertifiedLp& lp = relaxation.lp();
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
