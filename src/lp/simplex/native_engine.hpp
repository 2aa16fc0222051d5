#pragma once

#include "lp/simplex/dual_simplex.hpp"
#include "lp/simplex/primal_simplex.hpp"
#include "lp/simplex/working_lp.hpp"

namespace rltasl::lp {

/// The solver's own simplex method, made for many short solves of LPs that change a little.
class NativeEngine : public Engine {
  public:
    void load(const Problem& problem) override { working_.load(problem); }
    void reload(const Problem& problem, std::span<const int> origins) override {
        working_.replace_rows(problem.rows, origins);
    }
    void append_rows(const Rows& rows, int first) override { working_.append_rows(rows, first); }
    void set_column_bounds(int column, double lower, double upper) override {
        working_.set_column_bounds(column, lower, upper);
    }
    void set_cost(std::span<const double> cost) override { working_.set_cost(cost); }
    [[nodiscard]] Basis basis() const override { return working_.basis(); }
    void set_basis(const Basis& basis) override { working_.set_basis(basis); }
    [[nodiscard]] double seconds() const override { return seconds_; }

    /// After a failure it tries again in other units, and then from the basis of the slacks.
    [[nodiscard]] Solution solve(const Limits& limits) override;
    [[nodiscard]] Solution solve_once(const Limits& limits);

  private:
    [[nodiscard]] Outcome optimise(double cutoff, StepMeter& meter);
    [[nodiscard]] Solution solution_for(Outcome outcome);

    Vertex vertex_;
    WorkingLp working_{vertex_};
    DualSimplex dual_{vertex_};
    PrimalSimplex primal_{vertex_};
    Work reported_work_ = 0;
    double seconds_ = 0;
};

[[nodiscard]] std::unique_ptr<Engine> make_native_engine();

}  // namespace rltasl::lp
