#include "lp/engines/clp_engine.hpp"

#include <CbcConfig.h>
#include <ClpConfig.h>

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <tuple>

#include "lp/engines/adapter.hpp"
#include "lp/engines/assertion_guard.hpp"
#include "lp/engines/cbc_solve.hpp"
#include "lp/engines/clp_barrier.hpp"
#include "lp/engines/clp_meter.hpp"
#include "lp/engines/repairs.hpp"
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

ClpSimplex::Status to_clp(BasisStatus status) {
    switch (status) {
        case BasisStatus::kBasic:
            return ClpSimplex::basic;
        case BasisStatus::kAtLower:
            return ClpSimplex::atLowerBound;
        case BasisStatus::kAtUpper:
            return ClpSimplex::atUpperBound;
        default:
            return ClpSimplex::isFree;
    }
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

/// Clp loads a whole matrix far faster than it appends rows, so loading waits until it is needed.
class ClpAdapter final : public Adapter {
  public:
    /// The method is for the LP from which Cbc starts.
    explicit ClpAdapter(Method root_method) : root_method_(root_method) {}

    [[nodiscard]] bool counts_work() const override { return true; }

    void load_columns(const Problem& /*problem*/) override {
        is_loaded_ = false;
        has_basis_ = false;
    }

    void append_rows(const Rows& rows) override {
        if (!is_loaded_) return;
        guarded([&] {
            clp_->addRows(rows.size(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                          rows.columns.data(), rows.values.data());
            clp_->forget_saved_basis();
        });
    }

    void set_column_bounds(int column, double lower, double upper) override {
        if (is_loaded_) clp_->setColumnBounds(column, to_clp(lower), to_clp(upper));
    }

    void set_cost(const std::vector<double>& cost) override {
        if (is_loaded_) clp_->chgObjCoefficients(cost.data());
    }

    void set_basis(const Problem& problem, const Basis& basis) override {
        load(problem);
        for (int j = 0; j < problem.column_count(); ++j) {
            clp_->setColumnStatus(j, to_clp(basis.columns[j]));
        }
        for (int i = 0; i < problem.rows.size(); ++i) clp_->setRowStatus(i, to_clp(basis.rows[i]));
        has_basis_ = true;
    }

    [[nodiscard]] Basis basis(const Problem& problem) override {
        Basis basis{std::vector<BasisStatus>(problem.column_count()),
                    std::vector<BasisStatus>(problem.rows.size())};
        for (int j = 0; j < problem.column_count(); ++j)
            basis.columns[j] = from_clp(clp_->getColumnStatus(j));
        for (int i = 0; i < problem.rows.size(); ++i)
            basis.rows[i] = from_clp(clp_->getRowStatus(i));
        return basis;
    }

    Solution solve(const Problem& problem, const Limits& limits, Method method) override {
        load(problem);
        work_ = 0;
        const ClpMeter meter(limits, work_);
        clp_->passInEventHandler(&meter);
        clp_->setMaximumIterations(limits.iterations);
        clp_->setDualObjectiveLimit(to_clp(limits.cutoff));
        // From a slack basis the dual method pins free columns at 1e10, and often never recovers.
        if (method == Method::kAuto) {
            method = !has_basis_ && !clp_->free_columns().empty() ? Method::kPrimal : Method::kDual;
        }
        const Stopwatch watch;
        guarded([&] {
            if (method == Method::kBarrier) {
                run_barrier(limits.deadline);
            } else if (method == Method::kDual) {
                clp_->dual();
                // It says so as well of free columns that it mishandles.
                if (!clp_->isProvenDualInfeasible()) return;
                clp_->allSlackBasis(true);
            }
            clp_->primal();
        });
        add_seconds(watch.seconds());
        has_basis_ = true;
        return solution();
    }

    MilpSolution solve_milp(const Problem& problem, const MilpRequest& request) override {
        // Cbc must start from an optimum, and the dual method calls some feasible LPs infeasible.
        const Limits limits{.deadline = request.deadline};
        Solution relaxed = solve(problem, limits, root_method_);
        if (relaxed.outcome == Outcome::kInfeasible && !is_borne_out(relaxed, problem, 0)) {
            clp_->allSlackBasis(true);
            relaxed = solve(problem, limits, Method::kPrimal);
        }
        if (relaxed.outcome != Outcome::kOptimal) return {relaxed.outcome, {}};
        MilpSolution result;
        guarded([&] { result = timed([&] { return solve_with_cbc(*clp_, request); }); });
        return result;
    }

  private:
    void load(const Problem& problem) {
        constexpr int kPerturbWhenDegenerate = 50;
        // No check of the matrix, and no closing factorisation after a few pivots. Callers prove
        // what they take from a solution.
        constexpr unsigned kFewerChecks = 128 | 2048;
        if (is_loaded_) return;
        if (!clp_) {
            clp_ = std::make_unique<ResizableClp>();
            clp_->setLogLevel(0);
            clp_->setPerturbation(kPerturbWhenDegenerate);
            clp_->setSpecialOptions(kFewerChecks);
        }
        const Columns matrix = transpose(problem.rows, problem.column_count());
        guarded([&] {
            clp_->loadProblem(problem.column_count(), problem.rows.size(), matrix.starts.data(),
                              matrix.rows.data(), matrix.values.data(), problem.lower.data(),
                              problem.upper.data(), problem.cost.data(), problem.rows.lower.data(),
                              problem.rows.upper.data());
            clp_->forget_saved_basis();
        });
        is_loaded_ = true;
    }

    /// A pass of the primal method over the interior point's values is the crossover.
    void run_barrier(const Deadline& deadline) {
        constexpr int kValuesPass = 1;
        const std::vector<double> point = interior_point(*clp_, deadline);
        if (point.empty()) return;
        clp_->setColSolution(point.data());
        clp_->primal(kValuesPass);
    }

    /// After a failed assertion this Clp is abandoned, and the next load brings a new one.
    void guarded(const std::function<void()>& call) {
        if (survives_assertions(call)) return;
        std::ignore = clp_.release();
        is_loaded_ = false;
        throw EngineFailure("an assertion failed in Clp or Cbc");
    }

    [[nodiscard]] Solution solution() const {
        const ClpSimplex& clp = *clp_;
        Solution result{.outcome = outcome_of(clp), .point = {}, .multipliers = {}};
        result.iterations = clp.numberIterations();
        result.work = work_;
        result.point.assign(clp.getColSolution(), clp.getColSolution() + clp.numberColumns());
        if (result.outcome != Outcome::kInfeasible) {
            result.multipliers.assign(clp.getRowPrice(), clp.getRowPrice() + clp.numberRows());
        } else if (const double* ray = clp.internalRay()) {
            // Clp's ray has the opposite sign to its multipliers.
            for (int i = 0; i < clp.numberRows(); ++i) result.multipliers.push_back(-ray[i]);
        }
        return result;
    }

    Method root_method_;
    std::unique_ptr<ResizableClp> clp_;
    bool is_loaded_ = false;
    bool has_basis_ = false;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<MilpEngine> make_clp_engine(Method method) {
    return make_adapted_engine(std::make_unique<ClpAdapter>(method), method);
}

std::string clp_version() { return "Clp " CLP_VERSION " with Cbc " CBC_VERSION; }

}  // namespace rltasl::lp
