#include "lp/simplex/native_engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/simplex/dual_simplex.hpp"
#include "lp/simplex/primal_simplex.hpp"

namespace rltasl::lp {
namespace {

class NativeEngine final : public Engine {
  public:
    explicit NativeEngine(EngineFactory make_reserve) : make_reserve_(std::move(make_reserve)) {}

    void load(const Problem& problem) override {
        vertex_.lp.load(problem);
        vertex_.clear();
        vertex_.extend();
        has_basis_ = is_factorised_ = false;
    }

    void append_rows(const Rows& rows, int first) override {
        if (first == rows.size()) return;
        vertex_.lp.append_rows(rows, first);
        vertex_.extend();
        is_factorised_ = false;
    }

    void set_column_bounds(int column, double lower, double upper) override {
        vertex_.lp.set_bounds(column, lower, upper);
    }

    void set_cost(std::span<const double> cost) override { vertex_.lp.set_cost(cost); }

    [[nodiscard]] Basis basis() const override {
        if (!has_basis_) return {};
        const auto first_row = vertex_.statuses.begin() + vertex_.lp.column_count();
        return {{vertex_.statuses.begin(), first_row}, {first_row, vertex_.statuses.end()}};
    }

    void set_basis(const Basis& basis) override {
        std::ranges::copy(basis.rows,
                          std::ranges::copy(basis.columns, vertex_.statuses.begin()).out);
        std::ranges::fill(vertex_.edge_weights, 1);
        has_basis_ = true;
        is_factorised_ = false;
    }

    Solution solve(const Limits& limits) override {
        const Stopwatch watch;
        StepMeter meter(vertex_, limits);
        Solution solution = solution_for(optimise(limits.cutoff, meter));
        has_basis_ = true;
        solution.iterations = meter.steps();
        solution.work = vertex_.work() - std::exchange(reported_work_, vertex_.work());
        seconds_ += watch.seconds();
        if (solution.outcome != Outcome::kFailed) return solution;

        Engine& reserve = loaded_reserve();
        Solution second =
            reserve.solve({limits.deadline, limits.cutoff, limits.iterations - solution.iterations,
                           limits.work - solution.work});
        if (const Basis found = reserve.basis(); !found.columns.empty()) set_basis(found);
        std::ranges::fill(vertex_.values, 0);
        second.iterations += solution.iterations;
        second.work += solution.work;
        return second;
    }

    MilpSolution solve_milp(const MilpRequest& request) override {
        return loaded_reserve().solve_milp(request);
    }

    [[nodiscard]] double seconds() const override {
        return seconds_ + (reserve_ ? reserve_->seconds() : 0);
    }

  private:
    /// The two methods take turns, each to mend what the other's shifts and drift have left.
    Outcome optimise(double cutoff, StepMeter& meter) {
        constexpr int kMostTurns = 8;  // Two or three are usual.
        if (!std::exchange(is_factorised_, true)) vertex_.factorise(meter.deadline());
        for (int turn = 0; turn < kMostTurns; ++turn) {
            vertex_.costs = vertex_.lp.cost;
            vertex_.compute_values();
            vertex_.compute_reduced_costs();
            const bool is_feasible = vertex_.is_primal_feasible();
            if (is_feasible && vertex_.is_dual_feasible()) return Outcome::kOptimal;
            const Outcome outcome = is_feasible ? primal_.run(meter) : dual_.run(cutoff, meter);
            if (outcome != Outcome::kOptimal) return outcome;
        }
        return Outcome::kFailed;
    }

    Solution solution_for(Outcome outcome) {
        const ScaledLp& lp = vertex_.lp;
        Solution solution{outcome, std::vector<double>(lp.column_count()),
                          std::vector<double>(lp.rows.size())};
        double sum = 0;  // Shows whether anything has overflowed.
        for (int j = 0; j < lp.column_count(); ++j)
            sum += solution.point[j] = vertex_.values[j] * lp.units[j];
        const bool has_ray = outcome == Outcome::kInfeasible;
        for (const auto& [i, y] : has_ray ? dual_.ray() : vertex_.multipliers_for(lp.cost)) {
            const int v = lp.column_count() + i;
            sum += y;
            // A shifted cost can leave one that leans on a side which the row lacks.
            if (std::isfinite(y > 0 ? lp.lower[v] : lp.upper[v]))
                solution.multipliers[i] = y / lp.units[v];
        }
        if (!std::isfinite(sum) || (has_ray && !(lp.lagrangian_bound(dual_.ray(), {}) > 0)))
            solution.outcome = Outcome::kFailed;
        return solution;
    }

    /// Scaling by powers of two has lost nothing.
    [[nodiscard]] Problem unscaled() const {
        const ScaledLp& lp = vertex_.lp;
        Problem problem;
        for (int j = 0; j < lp.column_count(); ++j) {
            problem.cost.push_back(lp.cost[j] / lp.units[j]);
            problem.lower.push_back(lp.lower[j] * lp.units[j]);
            problem.upper.push_back(lp.upper[j] * lp.units[j]);
        }
        for (int i = 0, v = lp.column_count(); i < lp.rows.size(); ++i, ++v) {
            for (const auto& [j, entry] : lp.rows[i])
                problem.rows.add_entry(j, entry * lp.units[v] / lp.units[j]);
            problem.rows.finish_row(lp.lower[v] * lp.units[v], lp.upper[v] * lp.units[v]);
        }
        return problem;
    }

    Engine& loaded_reserve() {
        if (!reserve_) reserve_ = make_reserve_();
        reserve_->load(unscaled());
        if (has_basis_) reserve_->set_basis(basis());
        return *reserve_;
    }

    EngineFactory make_reserve_;
    std::unique_ptr<Engine> reserve_;
    Vertex vertex_;
    DualSimplex dual_{vertex_};
    PrimalSimplex primal_{vertex_};
    bool has_basis_ = false;
    bool is_factorised_ = false;
    Work reported_work_ = 0;
    double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_native_engine(EngineFactory make_reserve) {
    return std::make_unique<NativeEngine>(std::move(make_reserve));
}

}  // namespace rltasl::lp
