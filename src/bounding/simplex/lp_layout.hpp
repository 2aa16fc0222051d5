#pragma once

#include <vector>

#include "rlt/j_set.hpp"
#include "rlt/lifted_model.hpp"
#include "support/work.hpp"

namespace rltasl {

/// What the LPs of a model have in common, whatever their boxes.
struct LpLayout {
    /// The least that a bound factor takes to list or to write.
    static constexpr Work kWorkPerFactor = 0.2;

    /// The one that all threads share. If it `relies_on_tangents`, convex parts have no J-sets. If
    /// the deadline comes first, it is of no use.
    [[nodiscard]] static const LpLayout& of(const LiftedModel& lifted, bool relies_on_tangents,
                                            const Deadline& deadline);

    std::vector<JSet> j_sets{};
    std::vector<ColumnId> products{};  ///< The last divisor of each, where a pass finds it quickly.
    std::vector<int> first_factor{0};  ///< Numbers the bound factors of all J-sets in one run.
    IndexedVector<VariableId, int> highest_degree{};
    Point linear_scales{};
    TaylorShift whole_shift{};
    bool has_bounded_products = true;
};

}  // namespace rltasl
