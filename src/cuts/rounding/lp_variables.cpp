#include "cuts/rounding/lp_variables.hpp"

#include <algorithm>

#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// Beyond this, an engine's tolerance blurs whole numbers.
constexpr double kLargestWholeCoefficient = 1e6;

/// As in propagation, an end that just misses a whole number is put down to rounded data.
Interval whole_part(Interval range) {
    return {std::ceil(range.lower - kIntegrality), std::floor(range.upper + kIntegrality)};
}

}  // namespace

LpVariables::LpVariables(const LiftedModel& lifted, const LpView& lp) : lp_(lp) {
    const auto stays_integer = [&](VariableId j) {
        return lifted.model.variables[j].is_integer && lp.frame[j].scale == 1 &&
               lp.frame[j].offset == std::round(lp.frame[j].offset);
    };
    variables_.reserve(column_count() + rows().size());
    for (int j = 0; j < column_count(); ++j) {
        const ColumnId column{j + 1};
        const bool is_integer = std::ranges::all_of(lifted.lifting.monomial(column), stays_integer);
        variables_.push_back(
            {is_integer ? whole_part(lp.ranges[j]) : lp.ranges[j], lp.point[column], is_integer});
    }
    for (int i = 0; i < rows().size(); ++i) variables_.push_back(activity_of(i));
}

LpVariable LpVariables::activity_of(int i) const {
    const double error = lp_.row_errors[i];
    LpVariable activity{
        .range = Interval{rows().lower[i], rows().upper[i]} + Interval{-error, error},
        .is_integer = lp_.slope_errors.starts[i] == lp_.slope_errors.starts[i + 1]};
    double squares = 0;
    for (int k = rows().starts[i]; k < rows().starts[i + 1]; ++k) {
        const LpVariable& column = variables_[rows().columns[k]];
        const double a = rows().values[k];
        activity.value += a * column.value;
        activity.is_integer = activity.is_integer && column.is_integer &&
                              std::abs(a) < kLargestWholeCoefficient && a == std::trunc(a);
        squares += a * a;
    }
    activity.length = std::sqrt(squares);
    if (activity.is_integer) activity.range = whole_part(activity.range);
    return activity;
}

}  // namespace rltasl
