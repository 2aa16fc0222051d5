#include "bounding/simplex/lp_layout.hpp"

#include <algorithm>

#include "structure/convexity.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// An engine drops a tiny entry, however wide its column is. So such a continuous variable is
/// measured in a unit that puts its coefficients on both sides of 1.
Point scales_for_faint_columns(const Model& model) {
    constexpr double kFaintEntry = 1e-8;  // HiGHS drops what is below 1e-9.
    Box sizes(model.variables.size(), {kInfinity, 0});
    for (const Constraint& row : model.constraints) {
        for (const auto& [coefficient, monomial] : row.body.terms()) {
            if (monomial.degree() != 1) continue;
            const double size = std::abs(coefficient);
            sizes[monomial[0]] = hull(sizes[monomial[0]], {size, size});
        }
    }
    Point scales(sizes.size(), 1.0);
    for (const VariableId j : scales.ids()) {
        const Variable& variable = model.variables[j];
        if (variable.is_integer || sizes[j].lower >= kFaintEntry) continue;
        constexpr double kLargestSpread = 1e6;  // Beyond it the large entries would do the harm.
        constexpr double kLargestUnit = 1e100;  // Only keeps the unit finite.
        const auto [smallest, largest] = sizes[j];
        const double unit = std::min({1 / std::sqrt(smallest * largest), kLargestSpread / largest,
                                      variable.bounds.magnitude(), kLargestUnit});
        if (unit > 1 && smallest * variable.bounds.width() > kFaintEntry) {
            scales[j] = std::ldexp(1.0, std::ilogb(unit));
        }
    }
    return scales;
}

template <bool relies_on_tangents>
LpLayout lay_out(const LiftedModel& lifted, const Deadline& deadline) {
    const Lifting& lifting = lifted.lifting;
    LpLayout layout{.highest_degree = IndexedVector<VariableId, int>(lifting.variable_count(), 1),
                    .linear_scales = scales_for_faint_columns(lifted.model)};
    const auto& needs = lifted.analysis.of<needs_of>();
    DeadlinePoll poll(deadline);
    for (const ColumnId column : lifting.maximal_products(std::numeric_limits<int>::max())) {
        if (poll.reached_at(LpLayout::kWorkPerFactor * layout.first_factor.back())) return layout;
        const Monomial& product = lifting.monomial(column);
        for (const VariableId j : product) {
            layout.highest_degree[j] = std::max(layout.highest_degree[j], product.degree());
            layout.has_bounded_products &= lifted.model.variables[j].bounds.is_finite();
        }
        if (relies_on_tangents && needs[column] != Need::kBoundFactors) continue;
        layout.products.push_back(column);
        layout.first_factor.push_back(layout.first_factor.back() +
                                      layout.j_sets.emplace_back(lifting, column).size());
    }
    if (deadline.reached()) return layout;
    std::vector<ColumnId> all;
    for (const ColumnId column : lifting.columns()) all.push_back(column);
    layout.whole_shift = TaylorShift(lifting, std::move(all));
    return layout;
}

}  // namespace

const LpLayout& LpLayout::of(const LiftedModel& lifted, bool relies_on_tangents,
                             const Deadline& deadline) {
    return relies_on_tangents ? lifted.analysis.of<lay_out<true>>(deadline)
                              : lifted.analysis.of<lay_out<false>>(deadline);
}

}  // namespace rltasl
