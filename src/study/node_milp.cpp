#include "study/node_milp.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// A term that varies by less than this is below the feasibility tolerance of any engine.
constexpr double kFaint = 1e-8;

/// An engine scales up a row whose terms hardly vary, until its rounding errors pass for
/// infeasibility. So such terms move to the sides. Nothing if all of them are constant anyway.
std::optional<lp::Rows> without_faint_terms(const lp::Rows& rows, std::span<const double> errors,
                                            std::span<const Interval> ranges) {
    lp::Rows clear;
    bool is_needed = false;
    for (int i = 0; i < rows.size(); ++i) {
        Interval moved{-errors[i], errors[i]};
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const Interval range = ranges[rows.columns[k]];
            const double variation = times(std::abs(rows.values[k]), range.width());
            if (variation > kFaint) {
                clear.add_entry(rows.columns[k], rows.values[k]);
            } else {
                moved = moved + rows.values[k] * range;
                is_needed = is_needed || variation > 0;
            }
        }
        const Interval sides = SafeLp::for_engine(Interval{rows.lower[i], rows.upper[i]} - moved);
        clear.finish_row(sides.lower, sides.upper);
    }
    if (!is_needed) return std::nullopt;
    return clear;
}

/// Whether an engine's tolerances could hide something that matters: a tiny entry in a wide
/// column, or a cost that `solution` has left unused.
bool is_too_fine_for_an_engine(const SafeLp& lp, const SafeSolution& solution) {
    constexpr double kTiny = 1e-8;  // HiGHS drops entries below 1e-9, and others are no better.
    const lp::Rows& rows = lp.problem().rows;
    for (std::size_t k = 0; k < rows.values.size(); ++k) {
        const double size = std::abs(rows.values[k]);
        if (size < kTiny && size * lp.ranges()[rows.columns[k]].width() > kFaint) return true;
    }
    const double value = lp.cost_at(std::span(solution.point.items()).subspan(1));
    return value - lp.to_engine(solution.bound) > SafeLp::kAgreement * (1 + std::abs(value));
}

/// The LP's columns at a point of the model; empty if that lies outside the box.
std::vector<double> columns_at(const LinearRelaxation& relaxation, Point point) {
    for (const VariableId j : point.ids()) {
        const Axis& axis = relaxation.frame()[j];
        point[j] = (point[j] - axis.offset) / axis.scale;
        if (!relaxation.lp().range(Lifting::column(j)).contains(point[j])) return {};
    }
    LiftedPoint lifted;
    relaxation.lifted().lifting.lift(point, lifted);
    return {lifted.begin() + 1, lifted.end()};
}

}  // namespace

bool suits_a_milp_engine(const LinearRelaxation& relaxation, const SafeSolution& solution) {
    constexpr double kLargest = 1e5;  // Times a tolerance of 1e-6, that is already a tenth.
    if (solution.bound == -kInfinity || solution.point.empty()) return false;
    if (is_too_fine_for_an_engine(relaxation.lp(), solution)) return false;
    const LiftedModel& lifted = relaxation.lifted();
    for (const VariableId j : lifted.model.variables.ids()) {
        const bool is_integer = lifted.model.variables[j].is_integer;
        if (is_integer && !relaxation.frame()[j].range.is_finite()) return false;
    }
    for (const ColumnId column : lifted.lifting.columns()) {
        if (!lifted.lifting.is_product(column)) continue;
        const Interval range = relaxation.lp().range(column);
        const double size = range.is_finite() ? range.magnitude() : solution.point[column];
        if (std::abs(size) > kLargest) return false;
    }
    return std::ranges::all_of(relaxation.lp().problem().rows.values,
                               [](double value) { return std::abs(value) <= kLargest; });
}

SafeSolution solve_as_milp(const LinearRelaxation& relaxation, lp::MilpEngine& engine,
                           const BoundRequest& request, const std::optional<Point>& start,
                           double gap, Work& work) {
    const SafeLp& lp = relaxation.lp();
    lp::MilpRequest milp{.deadline = request.deadline,
                         .cutoff = lp.to_engine(request.cutoff),
                         .absolute_gap = gap / lp.cost_scale()};
    const Model& model = relaxation.lifted().model;
    for (const VariableId j : model.variables.ids()) {
        if (model.variables[j].is_integer) milp.integer_columns.push_back(index(j));
    }
    if (start) milp.start = columns_at(relaxation, *start);
    lp::Problem problem = lp.problem();
    if (auto rows = without_faint_terms(problem.rows, lp.row_errors(), lp.ranges()))
        problem.rows = std::move(*rows);
    engine.load(problem);
    const lp::MilpSolution solution = engine.solve_milp(milp);
    work += static_cast<double>(solution.nodes + 50) * (100 + problem.rows.size());
    // Undoing the scaling rounds down, which must not keep a node that was cut off alive.
    return {.claim = solution.outcome,
            .bound = solution.outcome == lp::Outcome::kCutoff ? request.cutoff
                                                              : lp.from_engine(solution.bound),
            .point = lp.lifted_point(solution.point)};
}

}  // namespace rltasl
