#include "lp/engines/clp_engine.hpp"

#include <CbcConfig.h>
#include <ClpConfig.h>

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "lp/assertion_guard.hpp"
#include "lp/engines/cbc_solve.hpp"
#include "lp/engines/clp_deadline.hpp"
#include "lp/engines/resizable_clp.hpp"

namespace rltasl::lp {
namespace {

double to_clp(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

BasisStatus from_clp(ClpSimplex::Status status) {
    switch (status) {
        case ClpSimplex::basic:
            return BasisStatus::kBasic;
        case ClpSimplex::atUpperBound:
            return BasisStatus::kAtUpper;
        case ClpSimplex::atLowerBound:
        case ClpSimplex::isFixed:
            return BasisStatus::kAtLower;
        default:
            return BasisStatus::kFree;
    }
}

ClpSimplex::Status to_clp(BasisStatus status, double lower, double upper) {
    if (status == BasisStatus::kBasic) return ClpSimplex::basic;
    const bool has_lower = lower > -kLargestNumber;
    const bool has_upper = upper < kLargestNumber;
    if (has_upper && (status == BasisStatus::kAtUpper || !has_lower)) {
        return ClpSimplex::atUpperBound;
    }
    return has_lower ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
}

/// The rows, column by column.
struct Columns {
    std::vector<int> starts;
    std::vector<int> rows;
    std::vector<double> values;
};

Columns transpose(const Rows& rows, int column_count) {
    Columns result{std::vector<int>(column_count + 2), std::vector<int>(rows.columns.size()),
                   std::vector<double>(rows.columns.size())};
    for (const int column : rows.columns) ++result.starts[column + 2];
    for (int j = 2; j < column_count + 2; ++j) result.starts[j] += result.starts[j - 1];
    for (int i = 0; i < rows.size(); ++i) {
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const int position = result.starts[rows.columns[k] + 1]++;
            result.rows[position] = i;
            result.values[position] = rows.values[k];
        }
    }
    return result;
}

Outcome outcome_of(const ClpSimplex& clp) {
    if (clp.isProvenOptimal()) return Outcome::kOptimal;
    if (clp.isProvenPrimalInfeasible()) {
        constexpr int kDualLimitReached = 1;
        return clp.secondaryStatus() == kDualLimitReached ? Outcome::kCutoff : Outcome::kInfeasible;
    }
    if (clp.isProvenDualInfeasible()) return Outcome::kUnbounded;
    return clp.isAbandoned() ? Outcome::kFailed : Outcome::kLimit;
}

bool is_farkas_ray(const ClpSimplex& clp, const std::vector<double>& ray) {
    if (ray.empty()) return false;
    const auto least = [](double slope, double lower, double upper) {
        constexpr double kRoundingError = 1e-10;
        return std::abs(slope) < kRoundingError ? 0 : slope * (slope > 0 ? lower : upper);
    };
    std::vector<double> slopes(clp.numberColumns());
    clp.clpMatrix()->transposeTimes(-1, ray.data(), slopes.data());
    double excess = 0;
    for (int i = 0; i < clp.numberRows(); ++i) {
        excess += least(ray[i], clp.getRowLower()[i], clp.getRowUpper()[i]);
    }
    for (int j = 0; j < clp.numberColumns(); ++j) {
        excess += least(slopes[j], clp.getColLower()[j], clp.getColUpper()[j]);
    }
    return excess > 0;
}

/// A copy in which each row may be violated in either direction, and only violation costs.
ResizableClp with_elastic_rows(const ResizableClp& clp) {
    ResizableClp elastic(clp);
    elastic.chgObjCoefficients(std::vector<double>(clp.numberColumns()).data());
    elastic.setDualObjectiveLimit(COIN_DBL_MAX);
    const int count = clp.numberRows();
    std::vector<int> positions(count + 1);
    std::iota(positions.begin(), positions.end(), 0);
    const std::vector<double> cost(count, 1);
    for (const double sign : {1, -1}) {
        elastic.addColumns(count, nullptr, nullptr, cost.data(), positions.data(), positions.data(),
                           std::vector(count, sign).data());
    }
    elastic.forget_saved_basis();
    return elastic;
}

class ClpEngine final : public Engine {
  public:
    ClpEngine() {
        clp_.setLogLevel(0);
        clp_.setPerturbation(kPerturbWhenDegenerate);
        clp_.setSpecialOptions(kFewerChecks);
    }

    void load(const Problem& problem) override {
        const Columns matrix = transpose(problem.rows, problem.column_count());
        clp_.loadProblem(problem.column_count(), problem.rows.size(), matrix.starts.data(),
                         matrix.rows.data(), matrix.values.data(), problem.lower.data(),
                         problem.upper.data(), problem.cost.data(), problem.rows.lower.data(),
                         problem.rows.upper.data());
        clp_.forget_saved_basis();
        has_basis_ = false;
        cost_changed_ = false;
    }

    void append_rows(const Rows& rows, int first) override {
        const int count = rows.size() - first;
        if (count == 0) return;
        // Clp aborts unless the first row starts at 0.
        const Rows added = rows.from(first);
        clp_.addRows(count, added.lower.data(), added.upper.data(), added.starts.data(),
                     added.columns.data(), added.values.data());
        clp_.forget_saved_basis();
    }

    void set_column_bounds(int column, double lower, double upper) override {
        clp_.setColumnBounds(column, to_clp(lower), to_clp(upper));
    }

    void set_cost(std::span<const double> cost) override {
        clp_.chgObjCoefficients(cost.data());
        cost_changed_ = has_basis_;
    }

    [[nodiscard]] Basis basis() const override {
        Basis basis;
        if (!has_basis_) return basis;
        basis.columns.resize(clp_.numberColumns());
        basis.rows.resize(clp_.numberRows());
        for (int j = 0; j < clp_.numberColumns(); ++j) {
            basis.columns[j] = from_clp(clp_.getColumnStatus(j));
        }
        for (int i = 0; i < clp_.numberRows(); ++i) basis.rows[i] = from_clp(clp_.getRowStatus(i));
        return basis;
    }

    void set_basis(const Basis& basis) override {
        for (int j = 0; j < clp_.numberColumns(); ++j) {
            clp_.setColumnStatus(
                j, to_clp(basis.columns[j], clp_.getColLower()[j], clp_.getColUpper()[j]));
        }
        for (int i = 0; i < clp_.numberRows(); ++i) {
            clp_.setRowStatus(i,
                              to_clp(basis.rows[i], clp_.getRowLower()[i], clp_.getRowUpper()[i]));
        }
        has_basis_ = true;
    }

    Solution solve(const Limits& limits) override {
        const ClpDeadline deadline(limits.deadline);
        clp_.passInEventHandler(&deadline);
        clp_.setMaximumIterations(limits.iterations);
        clp_.setDualObjectiveLimit(to_clp(limits.cutoff));
        // A new cost leaves the basis primal feasible; every other change leaves it dual feasible.
        // From a slack basis the dual method pins free columns at 1e10, and often never recovers.
        if (cost_changed_ || (!has_basis_ && !clp_.free_columns().empty())) {
            clp_.primal();
        } else {
            clp_.dual();
            // It says so as well of free columns that it mishandles.
            if (clp_.isProvenDualInfeasible()) {
                clp_.allSlackBasis(true);
                clp_.primal();
            }
        }
        has_basis_ = true;
        cost_changed_ = false;
        // The primal method mixes the cost into its ray and gives up on some infeasible problems.
        // The dual method's ray may lean on the bounds that it invents for free columns.
        Solution result = solution();
        const bool unproved =
            result.outcome == Outcome::kInfeasible && !is_farkas_ray(clp_, result.multipliers);
        if (unproved || result.outcome == Outcome::kFailed) return solve_in_two_phases();
        return result;
    }

    MilpSolution solve_milp(const MilpRequest& request) override {
        // Cbc starts with the dual method, which calls many unbounded problems infeasible.
        const Outcome relaxed = solve({.deadline = request.deadline}).outcome;
        if (relaxed == Outcome::kInfeasible) {
            const bool has_cutoff = request.cutoff < kLargestNumber;
            return {has_cutoff ? Outcome::kCutoff : relaxed, {}, request.cutoff};
        }
        if (relaxed != Outcome::kOptimal) return {relaxed, {}};
        return solve_with_cbc(clp_, request);
    }

  private:
    static constexpr int kPerturbWhenDegenerate = 50;
    /// No check of the matrix, and no closing factorisation after a few pivots. Callers prove what
    /// they take from a solution.
    static constexpr unsigned kFewerChecks = 128 | 2048;

    /// Settles feasibility by minimising the rows' violation, whose multipliers are a Farkas ray.
    Solution solve_in_two_phases() {
        ResizableClp elastic = with_elastic_rows(clp_);
        elastic.primal();
        const int iterations = clp_.numberIterations() + elastic.numberIterations();
        if (!elastic.isProvenOptimal()) {
            const bool stopped = outcome_of(elastic) == Outcome::kLimit;
            return {stopped ? Outcome::kLimit : Outcome::kFailed, {}, {}, iterations};
        }
        if (elastic.objectiveValue() > clp_.primalTolerance()) {
            const double* ray = elastic.getRowPrice();
            return {Outcome::kInfeasible, {}, {ray, ray + clp_.numberRows()}, iterations};
        }
        clp_.setColSolution(elastic.getColSolution());
        constexpr int kFromTheValues = 1;
        clp_.primal(kFromTheValues);
        Solution result = solution();
        result.iterations += iterations;
        return result;
    }

    [[nodiscard]] Solution solution() const {
        Solution result{.outcome = outcome_of(clp_), .point = {}, .multipliers = {}};
        result.iterations = clp_.numberIterations();
        result.point.assign(clp_.getColSolution(), clp_.getColSolution() + clp_.numberColumns());
        if (result.outcome != Outcome::kInfeasible) {
            result.multipliers.assign(clp_.getRowPrice(), clp_.getRowPrice() + clp_.numberRows());
        } else if (const double* ray = clp_.internalRay()) {
            // Clp's ray has the opposite sign to its multipliers.
            for (int i = 0; i < clp_.numberRows(); ++i) result.multipliers.push_back(-ray[i]);
        }
        return result;
    }

    ResizableClp clp_;
    bool has_basis_ = false;
    bool cost_changed_ = false;
};

/// After a failed assertion every solve fails, until the next load brings a new Clp.
class GuardedEngine final : public Engine {
  public:
    void load(const Problem& problem) override {
        if (!engine_) engine_ = std::make_unique<ClpEngine>();
        guarded([&] { engine_->load(problem); });
    }

    void append_rows(const Rows& rows, int first) override {
        guarded([&] { engine_->append_rows(rows, first); });
    }

    void set_column_bounds(int column, double lower, double upper) override {
        if (engine_) engine_->set_column_bounds(column, lower, upper);
    }

    void set_cost(std::span<const double> cost) override {
        if (engine_) engine_->set_cost(cost);
    }

    [[nodiscard]] Basis basis() const override { return engine_ ? engine_->basis() : Basis{}; }

    void set_basis(const Basis& basis) override {
        if (engine_) engine_->set_basis(basis);
    }

    Solution solve(const Limits& limits) override {
        Solution solution;
        guarded([&] { solution = engine_->solve(limits); });
        return solution;
    }

    MilpSolution solve_milp(const MilpRequest& request) override {
        MilpSolution solution;
        guarded([&] { solution = engine_->solve_milp(request); });
        return solution;
    }

  private:
    void guarded(const std::function<void()>& call) {
        if (engine_ && !survives_assertions(call)) std::ignore = engine_.release();
    }

    std::unique_ptr<ClpEngine> engine_ = std::make_unique<ClpEngine>();
};

}  // namespace

std::unique_ptr<Engine> make_clp_engine() { return std::make_unique<GuardedEngine>(); }

std::string clp_version() { return "Clp " CLP_VERSION " with Cbc " CBC_VERSION; }

}  // namespace rltasl::lp
