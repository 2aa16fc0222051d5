#include "relations/univariate.hpp"

#include "model/feasibility.hpp"

namespace rltasl {

bool Univariate::holds(Members members, const Point& point, double tolerance) const {
    const double x = point[members[1]];
    const Interval values = range({x, x});
    return !values.is_empty() && violation(point[members[0]], values) <= tolerance;
}

bool Univariate::holds_with_zeros(Members /*members*/,
                                  const std::function<bool(VariableId)>& /*is_zero*/) const {
    return false;
}

void Univariate::deduce(Members members, const Box& box, std::vector<Deduction>& deductions) const {
    const VariableId y = members[0];
    const VariableId x = members[1];
    // Ranges that miss each other are left to the caller, who allows for rounded data.
    const Interval allowed = domain();
    const Interval within{allowed.clamp(box[x].lower), allowed.clamp(box[x].upper)};
    const Interval values = range(within);
    deductions.push_back({y, values});
    if (values.is_empty()) return;
    const Interval wanted = blurred(box[y], kDataBlur);
    const Interval sources =
        preimage({values.clamp(wanted.lower), values.clamp(wanted.upper)}, within);
    const bool misses = intersection(wanted, values).is_empty();
    deductions.push_back({x, sources.is_empty() && misses ? within : sources});
}

}  // namespace rltasl
