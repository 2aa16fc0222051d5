#pragma once

#include <memory>
#include <span>
#include <vector>

#include "bounding/simplex/exact_bound.hpp"
#include "bounding/simplex/race.hpp"
#include "rlt/lifting.hpp"
#include "support/work.hpp"

namespace rltasl {

struct CertifiedSolution {
    lp::Outcome claim = lp::Outcome::kFailed;  ///< The engine's word, which proves nothing.
    double bound = -kInfinity;                 ///< Proved. +infinity means infeasible.
    LiftedPoint point{};                       ///< Empty unless the engine has one of use.
    std::vector<double> multipliers{};         ///< For the rows as they were added, or empty.
    std::vector<double> reduced_costs{};       ///< Of the columns after the constant, or empty.
    Grounds grounds{};                         ///< In the engine's scale.
};

/// An LP over a lifting's columns. It keeps numbers that an engine cannot take away from it, and
/// proves each bound itself.
class CertifiedLp {
  public:
    /// A linear function. Its first column must be the constant.
    struct Form {
        std::span<const ColumnId> columns;
        std::span<const double> coefficients;
        double error = 0;  ///< How far its values may be from those of the true function.
        std::span<const double> slope_errors{};  ///< Further errors of the coefficients, or none.
    };

    /// `true_slopes` is asked only about forms that came with errors on their slopes.
    CertifiedLp(std::unique_ptr<lp::Engine> engine, TrueSlopes true_slopes)
        : engine_(std::move(engine)), true_slopes_(std::move(true_slopes)) {}

    /// Values of an LP that are this near count as one: a hundred times the engines' tolerances.
    static constexpr double kAgreement = 1e-5;

    /// The smallest superset of `range` that an engine can take.
    [[nodiscard]] static Interval for_engine(Interval range);

    /// Starts a new LP with no rows, in which the columns after the constant have `ranges`.
    void reset(std::vector<Interval> ranges);

    /// Keeps a column's range from the engine, until the next `reset`.
    void withhold_range(ColumnId column);

    void tighten_range(ColumnId column, Interval range);
    void set_objective(const Form& objective);

    /// Adds the row `form` in `sides`, divided by at least `divisor`.
    ///
    /// Some models are feasible only within a tolerance. So if the LP's verdict hinges on less than
    /// the rows' `leeway`, it is solved again with the rows wider by that much.
    void add_row(const Form& form, Interval sides, double divisor = 1, double leeway = 0);

    /// Whether that has ever happened.
    [[nodiscard]] bool has_used_leeway() const { return has_used_leeway_; }

    /// An engine lets even a fixed column stray by its tolerance, and times a big M that can hide a
    /// row's violation. Returns whether it has in `solution`. In later LPs, such terms are then on
    /// the sides, at some cost to warm starts.
    [[nodiscard]] bool finds_big_ms_in_the_way(const CertifiedSolution& solution);

    /// The basis may lack the last rows, which are then basic.
    void set_basis(lp::Basis basis);

    [[nodiscard]] Race& race() { return race_; }
    [[nodiscard]] const Race& race() const { return race_; }
    [[nodiscard]] lp::Basis basis() const { return engine_->basis(); }
    [[nodiscard]] const lp::Problem& problem() const { return problem_; }
    [[nodiscard]] std::span<const Interval> ranges() const { return ranges_; }
    [[nodiscard]] std::span<const double> row_errors() const { return row_errors_; }
    [[nodiscard]] const lp::Rows& slope_errors() const { return slope_errors_; }
    [[nodiscard]] Interval range(ColumnId column) const { return ranges_[index(column) - 1]; }

    /// What the engine's row is multiplied by, and what its cost is divided by.
    [[nodiscard]] double row_scale(int i) const { return row_scales_[i]; }
    [[nodiscard]] double cost_scale() const { return cost_scale_; }

    [[nodiscard]] CertifiedSolution solve(lp::Limits limits);

    /// Whether the LP has a wide column, and its last solve proved plainly less than the engine's
    /// claim of an optimum or of infeasibility.
    [[nodiscard]] bool is_unproved() const { return is_unproved_; }

    /// Exact multipliers are sought less often once that has failed. This undoes that.
    void forget_failures() { futile_exact_work_ = 0; }

    /// Between values of the objective and of the engine's cost. The way back rounds down.
    [[nodiscard]] double to_engine(double objective) const;
    [[nodiscard]] double from_engine(double objective) const;
    [[nodiscard]] double cost_at(std::span<const double> point) const;

    /// Empty unless the engine's values are all there, and finite.
    [[nodiscard]] LiftedPoint lifted_point(const std::vector<double>& values) const;

    /// All the work done so far.
    [[nodiscard]] Work work() const { return work_; }
    [[nodiscard]] double engine_seconds() const { return engine_->seconds(); }

  private:
    /// Hands `keep` the errors of the form's slopes on wide columns, and returns all other error.
    template <typename Keep>
    [[nodiscard]] double split_errors(const Form& form, Keep keep) const;

    [[nodiscard]] CertifiedSolution solve_as_scaled(lp::Limits limits);
    [[nodiscard]] bool is_affordable(Work futile) const;
    [[nodiscard]] double least_big_m(const Form& form) const;
    void synchronise();
    [[nodiscard]] lp::Solution run(const lp::Limits& limits);
    [[nodiscard]] double worth_of_leeway(std::span<const double> multipliers) const;
    void use_leeway();
    [[nodiscard]] TrueSlopes scaled_true_slopes() const;
    template <typename Predicate>
    [[nodiscard]] LagrangianBound prove(const InexactProblem& problem,
                                        std::span<const double> multipliers,
                                        std::span<const double> point, const lp::Limits& limits,
                                        Predicate will_do);
    [[nodiscard]] CertifiedSolution certify_ray(std::span<const double> ray,
                                                const lp::Limits& limits);
    [[nodiscard]] CertifiedSolution certify(const lp::Solution& solution, const lp::Limits& limits);

    std::unique_ptr<lp::Engine> engine_;
    TrueSlopes true_slopes_;
    Race race_;
    lp::Problem problem_;
    std::vector<Interval> ranges_;
    std::vector<double> row_errors_;
    lp::Rows slope_errors_;
    std::vector<double> cost_errors_;
    std::vector<double> row_scales_;
    std::vector<double> leeways_;
    bool has_used_leeway_ = false;
    std::vector<int> big_m_rows_;  ///< Those that still hold a fixed column with a big M.
    bool moves_big_ms_ = false;
    double constant_ = 0;  ///< The objective is at least constant_ + cost_scale_ · cost·x.
    double cost_scale_ = 1;
    static constexpr int kNotLoaded = -1;
    int loaded_rows_ = kNotLoaded;
    bool has_wide_column_ = false;
    bool is_unproved_ = false;
    Work work_ = 0;
    Work futile_exact_work_ = 0;    ///< The part that went on exact multipliers in vain.
    Work futile_scaling_work_ = 0;  ///< And on solving again in other units.
};

}  // namespace rltasl
