#pragma once

#include <vector>

#include "domain/interval_sum.hpp"
#include "model/model.hpp"
#include "support/work.hpp"

namespace rltasl {

/// A model's rows as propagation reads them. They never change, so threads can share them.
struct DomainRows {
    static constexpr int kAnyLength = std::numeric_limits<int>::max();

    struct Slope {
        VariableId variable;
        double value;
    };

    struct Row {
        IntervalSum body;
        Interval sides;
        int source;                          ///< As in a Reason.
        const Relation* relation = nullptr;  ///< If set, it takes the place of body and sides.
        std::vector<Slope> slopes{};         ///< Empty unless the body is linear.
        double constant = 0;                 ///< Of a linear body.

        [[nodiscard]] Work work_per_visit() const;
    };

    struct Occurrence {
        int row;
        double slope;  ///< 0 in a row that is not linear.
    };

    /// Rows with more than `longest` products are left out, since intervals say little of them.
    /// The model must minimise, and outlive this.
    explicit DomainRows(const Model& model, int longest = kAnyLength);

    const Model& model;
    std::vector<Row> rows;  ///< The objective first.
    IndexedVector<VariableId, std::vector<Occurrence>> occurrences;
    IndexedVector<VariableId, bool> is_fine;
    Work work_per_pass = 0;
};

}  // namespace rltasl
