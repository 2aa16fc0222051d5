#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "lp/engines/adapter.hpp"
#include "lp/engines/basis_codes.hpp"
#include "lp/engines/repairs.hpp"

namespace rltasl::lp {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Solution bare(Outcome outcome) { return {outcome, {}, {}}; }

double value_at(const std::vector<double>& point, const Problem& problem) {
    return std::inner_product(point.begin(), point.end(), problem.cost.begin(), 0.0);
}

/// Keeps the problem and the basis, tells the adapter of changes just before a solve, and mends
/// the answers that fall short.
class AdaptedEngine final : public MilpEngine {
  public:
    AdaptedEngine(std::unique_ptr<Adapter> adapter, Method method)
        : adapter_(std::move(adapter)), method_(method) {}

    void load(const Problem& problem) override {
        // Some engines take no problem without columns, so that a fixed one stands in.
        column_count_ = problem.column_count();
        problem_ = column_count_ == 0 ? Problem{{0}, {0}, {0}, {}}
                                      : Problem{problem.cost, problem.lower, problem.upper, {}};
        negated_.clear();
        basis_ = {};
        pending_ = {};
        append_rows(problem.rows, 0);
    }

    void append_rows(const Rows& rows, int first) override {
        for (int i = first; i < rows.size(); ++i) {
            const bool negate = std::abs(rows.lower[i]) < std::abs(rows.upper[i]);
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                problem_.rows.add_entry(rows.columns[k], negate ? -rows.values[k] : rows.values[k]);
            }
            problem_.rows.finish_row(negate ? -rows.upper[i] : rows.lower[i],
                                     negate ? -rows.lower[i] : rows.upper[i]);
            negated_.push_back(negate);
            if (has_basis()) basis_.rows.push_back(BasisStatus::kBasic);
        }
    }

    void set_column_bounds(int column, double lower, double upper) override {
        problem_.lower[column] = lower;
        problem_.upper[column] = upper;
        pending_.columns.push_back(column);
    }

    void set_cost(std::span<const double> cost) override {
        std::ranges::copy(cost, problem_.cost.begin());
        pending_.cost = true;
    }

    [[nodiscard]] Basis basis() const override {
        if (!has_basis()) return {};
        Basis basis = with_rows_negated(well_formed(basis_, problem_));
        basis.columns.resize(column_count_);
        return basis;
    }

    void set_basis(const Basis& basis) override {
        basis_ = with_rows_negated(basis);
        basis_.columns.resize(problem_.column_count(), BasisStatus::kAtLower);
        pending_.basis = true;
    }

    Solution solve(const Limits& limits) override {
        Limits without_cutoff = limits;
        without_cutoff.cutoff = kInfinity;
        iterations_ = 0;
        work_ = 0;
        Solution result = solve_once(limits);
        if (result.outcome == Outcome::kCutoff && !is_borne_out(result, problem_, limits.cutoff)) {
            result = solve_once(without_cutoff);
        }
        if (result.outcome == Outcome::kFailed ||
            (result.outcome == Outcome::kInfeasible && !is_borne_out(result, problem_, 0))) {
            result = solve_in_two_phases(without_cutoff);
        }
        result.iterations = iterations_;
        result.work = work_;
        if (!result.point.empty()) result.point.resize(column_count_);
        for (int i = 0; i < std::ssize(result.multipliers); ++i) {
            if (negated_[i]) result.multipliers[i] = -result.multipliers[i];
        }
        return result;
    }

    MilpSolution solve_milp(const MilpRequest& request) override {
        MilpSolution result = request.integer_columns.empty() ? solve_relaxation(request.deadline)
                                                              : branch_and_cut(request);
        if (result.outcome == Outcome::kInfeasible) {
            if (request.cutoff < kLargestNumber) result.outcome = Outcome::kCutoff;
            result.bound = kInfinity;
        } else if (result.outcome == Outcome::kUnbounded || result.outcome == Outcome::kFailed ||
                   !(std::abs(result.bound) <= kLargestNumber)) {
            result.bound = -kInfinity;
        }
        result.bound = std::min(result.bound, request.cutoff);
        return result;
    }

    [[nodiscard]] double seconds() const override { return adapter_->seconds(); }

  private:
    /// What the adapter has not yet been told. By default, everything.
    struct Pending {
        bool load = true;
        bool cost = false;
        bool basis = true;
        int first_row = 0;
        std::vector<int> columns{};
    };

    [[nodiscard]] bool has_basis() const { return !basis_.columns.empty(); }

    [[nodiscard]] bool has_free_column() const {
        for (int j = 0; j < problem_.column_count(); ++j) {
            if (std::isinf(problem_.lower[j]) && std::isinf(problem_.upper[j])) return true;
        }
        return false;
    }

    [[nodiscard]] Basis with_rows_negated(Basis basis) const {
        for (int i = 0; i < problem_.rows.size(); ++i) {
            if (negated_[i]) basis.rows[i] = mirrored(basis.rows[i]);
        }
        return basis;
    }

    void tell_changes() {
        const Pending pending = std::exchange(pending_, {});
        if (pending.load) {
            adapter_->load_columns(problem_);
        } else {
            for (const int j : pending.columns) {
                adapter_->set_column_bounds(j, problem_.lower[j], problem_.upper[j]);
            }
            if (pending.cost) adapter_->set_cost(problem_.cost);
        }
        if (pending.first_row < problem_.rows.size()) {
            adapter_->append_rows(problem_.rows.from(pending.first_row));
        }
        if (pending.basis && has_basis()) {
            adapter_->set_basis(problem_, well_formed(basis_, problem_));
        }
        pending_ = {.load = false, .basis = false, .first_row = problem_.rows.size()};
    }

    /// Makes the adapter hold another problem with the same rows for one solve, which starts from
    /// as much of `start` as fits.
    void lend_adapter_to(const Problem& other, Basis start = {}) {
        pending_ = {};
        adapter_->load_columns(other);
        if (other.rows.size() == 0) return;
        adapter_->append_rows(other.rows);
        if (start.columns.empty()) return;
        start.columns.resize(other.column_count(), BasisStatus::kAtLower);
        adapter_->set_basis(other, well_formed(std::move(start), other));
    }

    /// The estimates are fitted to Clp, and in terms of the lines and a fifth of the entries.
    Solution metered_solve(const Problem& problem, Limits limits, Method method) {
        constexpr Work kSetUp = 40;
        constexpr Work kSetUpPerLine = 0.3;
        constexpr Work kStep = 2;
        constexpr Work kStepPerLine = 0.015;
        const double size = problem.rows.size() + problem.column_count() +
                            static_cast<double>(problem.rows.values.size()) / 5;
        const Work step = adapter_->counts_work() ? 0 : kStep + kStepPerLine * size;
        if (step > 0 && limits.work < step * limits.iterations) {
            limits.iterations = static_cast<int>(std::max(1.0, limits.work / step));
        }
        // A simplex method seldom takes more than a few steps for each line. Clp's can cycle.
        constexpr double kLeastSteps = 2000;
        constexpr double kMostStepsPerLine = 30;
        const double cycling =
            kLeastSteps + kMostStepsPerLine * (problem.rows.size() + problem.column_count());
        limits.iterations = static_cast<int>(std::min<double>(limits.iterations, cycling));
        Solution solution = adapter_->solve(problem, limits, method);
        if (solution.outcome == Outcome::kLimit && solution.iterations >= cycling)
            solution.outcome = Outcome::kFailed;
        iterations_ += solution.iterations;
        work_ += kSetUp + kSetUpPerLine * size + solution.work + step * solution.iterations;
        return solution;
    }

    [[nodiscard]] Method next_method() const {
        const bool is_free_to_choose =
            method_ == Method::kAuto || (method_ == Method::kBarrier && has_basis());
        if (!is_free_to_choose) return method_;
        // A new cost leaves the basis primal feasible; every other change leaves it dual feasible.
        return pending_.cost && has_basis() ? Method::kPrimal : Method::kAuto;
    }

    Solution solve_once(const Limits& limits) {
        if (limits.deadline.reached()) return bare(Outcome::kLimit);
        const Method method = next_method();
        try {
            tell_changes();
            Solution result = metered_solve(problem_, limits, method);
            basis_ = adapter_->basis(problem_);
            return result;
        } catch (const EngineFailure&) {
            pending_ = {};
            return bare(Outcome::kFailed);
        }
    }

    /// Settles feasibility first, and if the problem is feasible solves it from there.
    Solution solve_in_two_phases(const Limits& limits) try {
        const Problem elastic = with_elastic_rows(problem_);
        // Only the new columns have a cost, so the basis is dual feasible.
        lend_adapter_to(elastic, basis_);
        // A dual method invents bounds for free columns, and its ray may lean on them.
        const Solution first =
            metered_solve(elastic, limits, has_free_column() ? Method::kPrimal : Method::kDual);
        if (first.outcome == Outcome::kLimit) return bare(Outcome::kLimit);
        if (first.outcome != Outcome::kOptimal) return bare(Outcome::kFailed);
        constexpr double kRoundingError = 1e-9;
        if (value_at(first.point, elastic) > kRoundingError) {
            return {Outcome::kInfeasible, {}, first.multipliers};
        }

        lend_adapter_to(problem_, adapter_->basis(elastic));
        Solution second = metered_solve(problem_, limits, Method::kPrimal);
        if (second.outcome == Outcome::kInfeasible) second = bare(Outcome::kFailed);
        basis_ = adapter_->basis(problem_);
        return second;
    } catch (const EngineFailure&) {
        return bare(Outcome::kFailed);
    }

    MilpSolution solve_relaxation(const Deadline& deadline) {
        const Solution relaxed = solve({.deadline = deadline});
        if (relaxed.outcome != Outcome::kOptimal) return {relaxed.outcome, {}};
        return {Outcome::kOptimal, relaxed.point, value_at(relaxed.point, problem_)};
    }

    [[nodiscard]] bool cost_is_bounded_on_the_box() const {
        for (int j = 0; j < problem_.column_count(); ++j) {
            if (problem_.cost[j] > 0 && std::isinf(problem_.lower[j])) return false;
            if (problem_.cost[j] < 0 && std::isinf(problem_.upper[j])) return false;
        }
        return true;
    }

    MilpSolution branch_and_cut(const MilpRequest& request) try {
        if (request.deadline.reached()) return {Outcome::kLimit, {}};
        const auto rounded = with_integer_bounds(problem_, request.integer_columns);
        if (!rounded) return {Outcome::kInfeasible, {}};
        // Engines do not reliably tell an unbounded MILP from an infeasible one.
        if (!cost_is_bounded_on_the_box()) {
            const Outcome relaxed = solve({.deadline = request.deadline}).outcome;
            if (relaxed != Outcome::kOptimal) return {relaxed, {}};
        }
        lend_adapter_to(*rounded);
        MilpSolution result = adapter_->solve_milp(*rounded, request);
        if (result.outcome == Outcome::kOptimal) {
            if (result.point.empty()) return {};
            // HiGHS and CPLEX may leave their bound behind when the search ends at the root.
            const double target = std::min(value_at(result.point, problem_), request.cutoff);
            result.bound = std::max(result.bound, target - request.absolute_gap);
        }
        return result;
    } catch (const EngineFailure&) {
        return {};
    }

    std::unique_ptr<Adapter> adapter_;
    Method method_;
    int column_count_ = 0;
    Problem problem_{{0}, {0}, {0}, {}};  ///< With rows negated as the adapter needs them.
    std::vector<bool> negated_;
    Basis basis_;  ///< Of problem_.
    Pending pending_;
    int iterations_ = 0;  ///< Of the solve in progress, as is the work.
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<MilpEngine> make_adapted_engine(std::unique_ptr<Adapter> adapter, Method method) {
    return std::make_unique<AdaptedEngine>(std::move(adapter), method);
}

}  // namespace rltasl::lp
