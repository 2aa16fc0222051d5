#pragma once

#include <limits>

// The tolerances that several parts share. `feastol` and the gaps are the user's, and in the plan.

namespace rltasl {

/// The share by which a term may differ from what the user meant: its coefficient, a few bounds and
/// a side have each been rounded to the nearest double.
constexpr double kDataBlur = 4 * std::numeric_limits<double>::epsilon();

/// Ranges that miss each other by no more than this, relatively, are put down to rounded data. It
/// is a tenth of the default `feastol`, so the point where they meet is acceptable.
constexpr double kDataError = 1e-7;

/// People type about six digits, so no rounding of theirs explains a larger share of a row's terms.
constexpr double kTypedDigits = 1e-5;

/// A value this near to a whole number counts as one: the usual tolerance of MILP engines.
constexpr double kIntegrality = 1e-6;

/// The most that one step of presolve may charge to a row, in the measure of `feastol`: a
/// thousandth of its default, so that the points of the presolved model stay acceptable.
constexpr double kLargestCharge = 1e-9;

/// On a column that reaches beyond this, the rounding of a slope can cost more than 1e-9 of it.
constexpr double kWideColumn = 1e7;

}  // namespace rltasl
