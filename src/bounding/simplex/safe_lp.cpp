#include "bounding/simplex/safe_lp.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "bounding/simplex/refinement.hpp"
#include "lp/equilibration.hpp"

namespace rltasl {

void SafeLp::set_basis(const lp::Basis& basis) {
    synchronise();
    if (std::ssize(basis.rows) == problem_.rows.size()) return engine_->set_basis(basis);
    lp::Basis whole = basis;
    whole.rows.resize(problem_.rows.size(), lp::BasisStatus::kBasic);
    engine_->set_basis(whole);
}

SafeSolution SafeLp::estimate(const lp::Limits& limits) {
    synchronise();
    is_unproved_ = false;
    lp::Solution answer = run(limits);
    SafeSolution result{.claim = answer.outcome};
    if (answer.outcome == lp::Outcome::kOptimal && !race_.is_rough()) {
        result.point = lifted_point(answer.point);
        if (!result.point.empty()) result.estimate = from_engine(cost_at(answer.point));
    }
    result.unproved = std::move(answer);
    if (std::isfinite(result.estimate) && result.estimate < limits.cutoff) return result;
    return proved(std::move(result), limits);
}

/// An engine cannot tell the unit of a column without a range. If that is far from the others', it
/// may stop short of the optimum, or see a ray that is not there.
SafeSolution SafeLp::proved(SafeSolution estimated, const lp::Limits& limits) {
    constexpr Work kWorkPerEntry = 0.03;  // For the passes that find the units.
    if (!estimated.unproved) return estimated;
    std::vector<double>& multipliers = estimated.unproved->multipliers;
    if (!multipliers.empty()) multipliers.resize(problem_.rows.size());
    SafeSolution result = certify_as_scaled(std::move(*estimated.unproved), limits);
    const bool has_failed = is_unproved_ || result.claim == lp::Outcome::kUnbounded ||
                            result.claim == lp::Outcome::kFailed;
    if (wide_columns_ == 0 || !has_failed || result.bound >= limits.cutoff ||
        !is_affordable(futile_scaling_work_) || limits.deadline.reached())
        return result;
    const Work before = work_;
    work_ += kWorkPerEntry * static_cast<double>(problem_.rows.values.size());
    if (const lp::Equilibration units(problem_.rows, problem_.column_count());
        is_unproved_ || units.is_uneven()) {
        const bool was_unproved = is_unproved_;
        lp::Basis last = basis();
        const lp::Solution solution = units.solve(problem_, limits, last);
        work_ += solution.work;
        if (SafeSolution second = certify(solution, limits); second.bound > result.bound) {
            if (!last.columns.empty()) engine_->set_basis(last);
            return second;
        }
        is_unproved_ = was_unproved;
    }
    futile_scaling_work_ += work_ - before;
    return result;
}

/// A remedy that keeps failing stays a small part of the work.
bool SafeLp::is_affordable(Work futile) const {
    constexpr double kLargestShare = 0.1;
    constexpr Work kFirstTries = 5e3;  // Some milliseconds.
    return futile <= kFirstTries + kLargestShare * work_;
}

SafeSolution SafeLp::certify_as_scaled(lp::Solution solution, lp::Limits limits) {
    const double cutoff = limits.cutoff;
    SafeSolution result = certify(solution, limits);
    const auto misses_cutoff = [&] {
        return (solution.outcome == lp::Outcome::kCutoff ||
                solution.outcome == lp::Outcome::kInfeasible) &&
               result.bound < cutoff && !limits.deadline.reached();
    };
    if (misses_cutoff() && limits.cutoff < kInfinity) {
        limits.cutoff = kInfinity;
        solution = run(limits);
        result = certify(solution, limits);
    }
    constexpr double kLargestShare = 1e-2;  // Of a bound, that may hinge on the leeway.
    const bool hinges_on_leeway =
        std::isfinite(result.bound) && cost_scale_ * worth_of_leeway(solution.multipliers) >
                                           kLargestShare * (1 + std::abs(result.bound));
    if (!misses_cutoff() && !hinges_on_leeway) return result;
    use_leeway();  // The engine also starts afresh, in case it was simply wrong.
    return certify(run(limits), limits);
}

double SafeLp::cost_at(std::span<const double> point) const {
    return std::inner_product(point.begin(), point.end(), problem_.cost.begin(), 0.0);
}

void SafeLp::synchronise() {
    if (loaded_rows_ == kNotLoaded) {
        engine_->load(problem_);
    } else {
        engine_->append_rows(problem_.rows, loaded_rows_);
    }
    loaded_rows_ = problem_.rows.size();
}

double SafeLp::to_engine(double objective) const {
    const double scaled = (objective - constant_) / cost_scale_;
    return std::abs(scaled) < lp::kLargestNumber ? scaled : kInfinity;
}

double SafeLp::from_engine(double objective) const {
    return std::isinf(objective) ? objective : round_down(constant_ + cost_scale_ * objective);
}

lp::Solution SafeLp::run(lp::Limits limits) {
    // A little past the cutoff, so that the bound still reaches it after the margins.
    constexpr double kMargins = 1e-7;
    limits.cutoff = to_engine(limits.cutoff + kMargins * (1 + std::abs(limits.cutoff)));
    lp::Solution solution = race_.solve(*engine_, problem_, limits);
    work_ += solution.work;
    return solution;
}

double SafeLp::worth_of_leeway(std::span<const double> multipliers) const {
    double worth = 0;
    for (std::size_t i = 0; i < std::min(multipliers.size(), notes_.size()); ++i) {
        worth += std::abs(multipliers[i]) * notes_[i].leeway;
    }
    return worth;
}

void SafeLp::use_leeway() {
    has_used_leeway_ = is_widened_ = true;
    for (int i = 0; i < problem_.rows.size(); ++i) {
        problem_.rows.lower[i] -= notes_[i].leeway;
        problem_.rows.upper[i] += std::exchange(notes_[i].leeway, 0);
    }
    loaded_rows_ = kNotLoaded;
    synchronise();
}

/// From enclosures of multipliers, and unless that bound `will_do`, from exact ones.
template <typename Predicate>
LagrangianBound SafeLp::prove(const InexactProblem& problem, std::span<const double> multipliers,
                              std::span<const double> point, const lp::Limits& limits,
                              Predicate will_do) {
    constexpr Work kWorkPerEntry = 0.005;  // Most rows have no multiplier.
    work_ += kWorkPerEntry * static_cast<double>(problem_.rows.values.size() + ranges_.size());
    LagrangianBound enclosed = lagrangian_bound(problem, multipliers, point);
    is_unproved_ = wide_columns_ > 0 && !will_do(enclosed.value);
    if (!is_unproved_ || !is_affordable(futile_exact_work_)) return enclosed;
    Allowance allowance = allowance_for_exactness(limits.deadline, work_);
    LagrangianBound exact =
        exact_bound(problem, scaled_true_slopes(), multipliers, point, allowance);
    work_ += allowance.spent();
    is_unproved_ = !will_do(exact.value);
    if (is_unproved_) futile_exact_work_ += allowance.spent();
    return exact.value > enclosed.value ? exact : enclosed;
}

TrueSlopes SafeLp::scaled_true_slopes() const {
    return [this](int row) {
        std::optional<Slopes> slopes = true_slopes_(row);
        if (!slopes) return slopes;
        const Number scale = row == kCostRow ? 1 / cost_scale_ : row_scale(row);
        for (auto& entry : *slopes) entry.second = entry.second * scale;
        return slopes;
    };
}

SafeSolution SafeLp::certify_ray(std::span<const double> ray, const lp::Limits& limits) {
    const std::vector<double> no_cost(ranges_.size());
    LagrangianBound bound = prove({problem_.rows, row_errors_, slope_errors_, ranges_, no_cost, {}},
                                  ray, {}, limits, [](double value) { return value > 0; });
    const double value = bound.value > worth_of_leeway(ray) / 2 ? kInfinity : -kInfinity;
    return {.claim = lp::Outcome::kInfeasible,
            .bound = value,
            .grounds = std::move(bound.grounds),
            .estimate = value};
}

SafeSolution SafeLp::certify(const lp::Solution& solution, const lp::Limits& limits) {
    if (solution.outcome == lp::Outcome::kInfeasible)
        return certify_ray(solution.multipliers, limits);
    SafeSolution result{.claim = solution.outcome};
    result.point = lifted_point(solution.point);
    const std::span<const double> near =
        result.point.empty() ? std::span<const double>{} : std::span(solution.point);
    LagrangianBound bound =
        prove({problem_.rows, row_errors_, slope_errors_, ranges_, problem_.cost, cost_errors_},
              solution.multipliers, near, limits, [&](double value) {
                  if (solution.outcome != lp::Outcome::kOptimal || race_.is_rough()) return true;
                  const double claimed = from_engine(cost_at(near));
                  return from_engine(value) >=
                         claimed - kAgreement * (std::min(cost_scale_, 1.0) + std::abs(claimed));
              });
    result.estimate = result.bound = from_engine(bound.value);
    if (result.bound == -kInfinity) return result;
    result.grounds = std::move(bound.grounds);
    result.reduced_costs = std::move(bound.reduced_costs);
    for (double& cost : result.reduced_costs) cost *= cost_scale_;
    result.multipliers = solution.multipliers;
    for (int i = 0; i < problem_.rows.size(); ++i) {
        result.multipliers[i] *= cost_scale_ * row_scale(i);
    }
    return result;
}

LiftedPoint SafeLp::lifted_point(const std::vector<double>& values) const {
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (values.size() != ranges_.size() || !std::ranges::all_of(values, is_finite)) return {};
    LiftedPoint point(1, 1.0);
    point.items().insert(point.end(), values.begin(), values.end());
    return point;
}

}  // namespace rltasl
