#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bounding/simplex/exact_bound.hpp"
#include "bounding/simplex/race.hpp"
#include "rlt/lifting.hpp"
#include "support/work.hpp"

namespace rltasl {

struct SafeSolution {
    lp::Outcome claim = lp::Outcome::kFailed;  ///< The engine's word, which proves nothing.
    double bound = -kInfinity;                 ///< Proved. +infinity means infeasible.
    LiftedPoint point{};                       ///< Empty unless the engine has one of use.
    std::vector<double> multipliers{};         ///< For the rows as they were added, or empty.
    std::vector<double> reduced_costs{};       ///< Of the columns after the constant, or empty.
    Grounds grounds{};                         ///< In the engine's scale.
    double estimate = -kInfinity;  ///< The bound, or until that is proved the engine's value.
    std::optional<lp::Solution> unproved{};  ///< The engine's answer, until then.
};

/// An LP over a lifting's columns, which lasts from box to box. It keeps numbers that an engine
/// cannot take away from it, and proves its bounds itself (Neumaier and Shcherbina, 2004).
class SafeLp {
  public:
    /// A linear function. Its first column must be the constant.
    struct Form {
        std::span<const ColumnId> columns;
        std::span<const double> coefficients;
        double error = 0;  ///< How far its values may be from those of the true function.
        std::span<const double> slope_errors{};  ///< Further errors of the coefficients, or none.
        bool depends_on_ranges = false;  ///< Whether wider columns would make `error` larger.
    };

    /// `true_slopes` is asked only about forms that came with errors on their slopes.
    SafeLp(std::unique_ptr<lp::Engine> engine, TrueSlopes true_slopes)
        : engine_(std::move(engine)), true_slopes_(std::move(true_slopes)) {}

    /// Values of an LP that are this near count as one: a hundred times the engines' tolerances.
    static constexpr double kAgreement = 1e-5;

    /// The smallest superset of `range` that an engine can take.
    [[nodiscard]] static Interval for_engine(Interval range);

    /// Starts a new LP with no rows, and with that many free columns after the constant.
    void reset(int column_count);

    void set_range(ColumnId column, Interval range);

    /// Rows that are written from now on hold while the column is at most so large.
    void set_magnitude(ColumnId column, double magnitude) {
        magnitudes_[index(column) - 1] = magnitude;
    }

    /// Keeps a column's range from the engine, until it is set again.
    void withhold_range(ColumnId column) { tell_range(index(column) - 1, {}); }

    void set_objective(const Form& objective);

    /// Adds the row `form` in `sides`, divided by at least `divisor`.
    ///
    /// Some models are feasible only within a tolerance. So if the LP's verdict hinges on less than
    /// the rows' `leeway`, it is solved again with the rows wider by that much.
    void add_row(const Form& form, Interval sides, double divisor = 1, double leeway = 0);

    /// Whether that has ever happened.
    [[nodiscard]] bool has_used_leeway() const { return has_used_leeway_; }

    /// A row of the next arrangement.
    struct Placement {
        int row;
        int forerunner;  ///< The row of the last arrangement that it stands for, or lp::kNewRow.
    };

    /// Keeps only these rows, in this order. The engine loses its basis, but not its factors.
    void arrange_rows(std::span<const Placement> placements);

    /// Whether a row holds only up to the magnitudes that its columns had when it was written.
    [[nodiscard]] bool depends_on_ranges(int i) const { return notes_[i].depends_on_ranges; }

    /// Whether the rows have been fitted to this box, so that another needs a `reset`.
    [[nodiscard]] bool suits_only_this_box() const { return is_widened_ || moves_big_ms_; }

    /// An engine lets even a fixed column stray by its tolerance, and times a big M that can hide a
    /// row's violation. Returns whether it has in `solution`. In later LPs, such terms are then on
    /// the sides, at some cost to warm starts.
    [[nodiscard]] bool finds_big_ms_in_the_way(const SafeSolution& solution);

    /// The basis may lack the last rows, which are then basic.
    void set_basis(const lp::Basis& basis);

    [[nodiscard]] Race& race() { return race_; }
    [[nodiscard]] const Race& race() const { return race_; }
    [[nodiscard]] lp::Basis basis() const { return engine_->basis(); }
    [[nodiscard]] const lp::Problem& problem() const { return problem_; }
    [[nodiscard]] std::span<const Interval> ranges() const { return ranges_; }
    [[nodiscard]] std::span<const double> row_errors() const { return row_errors_; }
    [[nodiscard]] const lp::Rows& slope_errors() const { return slope_errors_; }
    [[nodiscard]] Interval range(ColumnId column) const { return ranges_[index(column) - 1]; }
    [[nodiscard]] double magnitude(ColumnId column) const {
        return column == Lifting::kConstant ? 1 : magnitudes_[index(column) - 1];
    }

    /// What the engine's row is multiplied by, and what its cost is divided by.
    [[nodiscard]] double row_scale(int i) const { return notes_[i].scale; }
    [[nodiscard]] double cost_scale() const { return cost_scale_; }

    /// Solves, but leaves an optimum below the cutoff unproved. That may guide, and nothing more.
    [[nodiscard]] SafeSolution estimate(const lp::Limits& limits);

    /// Proves what `estimate` has left unproved. The LP may have gained rows since.
    [[nodiscard]] SafeSolution proved(SafeSolution solution, const lp::Limits& limits);

    [[nodiscard]] SafeSolution solve(const lp::Limits& limits) {
        return proved(estimate(limits), limits);
    }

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
    struct RowNotes {
        double scale = 1;
        double leeway = 0;
        bool depends_on_ranges = false;
        bool may_hold_big_m = false;
    };

    void tell_range(int j, Interval range);
    [[nodiscard]] bool have_same_entries(int i, int other) const;

    /// Hands `keep` the errors of the form's slopes on wide columns, and returns all other error.
    template <typename Keep>
    [[nodiscard]] double split_errors(const Form& form, Keep keep) const;

    [[nodiscard]] SafeSolution certify_as_scaled(lp::Solution solution, lp::Limits limits);
    [[nodiscard]] bool is_affordable(Work futile) const;
    void synchronise();
    [[nodiscard]] lp::Solution run(lp::Limits limits);
    [[nodiscard]] double worth_of_leeway(std::span<const double> multipliers) const;
    void use_leeway();
    [[nodiscard]] TrueSlopes scaled_true_slopes() const;
    template <typename Predicate>
    [[nodiscard]] LagrangianBound prove(const InexactProblem& problem,
                                        std::span<const double> multipliers,
                                        std::span<const double> point, const lp::Limits& limits,
                                        Predicate will_do);
    [[nodiscard]] SafeSolution certify_ray(std::span<const double> ray, const lp::Limits& limits);
    [[nodiscard]] SafeSolution certify(const lp::Solution& solution, const lp::Limits& limits);

    std::unique_ptr<lp::Engine> engine_;
    TrueSlopes true_slopes_;
    Race race_;
    lp::Problem problem_;
    std::vector<Interval> ranges_;
    std::vector<double> magnitudes_;
    std::vector<double> row_errors_;
    lp::Rows slope_errors_;
    std::vector<double> cost_errors_;
    std::vector<RowNotes> notes_;
    bool has_used_leeway_ = false;
    bool is_widened_ = false;  ///< By the leeway.
    bool moves_big_ms_ = false;
    double constant_ = 0;  ///< The objective is at least constant_ + cost_scale_ · cost·x.
    double cost_scale_ = 1;
    static constexpr int kNotLoaded = -1;
    int loaded_rows_ = kNotLoaded;
    int wide_columns_ = 0;
    bool is_unproved_ = false;
    Work work_ = 0;
    Work futile_exact_work_ = 0;    ///< The part that went on exact multipliers in vain.
    Work futile_scaling_work_ = 0;  ///< And on solving again in other units.

    // Scratch.
    lp::Rows spare_rows_;
    lp::Rows spare_slope_errors_;
    std::vector<double> spare_errors_;
    std::vector<RowNotes> spare_notes_;
    std::vector<int> origins_;
};

}  // namespace rltasl
