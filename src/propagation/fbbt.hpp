#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "propagation/interval_sum.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

enum class Tightening { kDone, kEmpty };

/// Narrows a variable's range to `range`, rounded for an integer. Ranges that miss each other by
/// no more than rounded data can explain meet in a point. Returns kEmpty if they miss by more.
[[nodiscard]] Tightening narrow(const Variable& variable, Interval& current, Interval range);

/// What one visit to a row has shown.
struct Inference {
    static constexpr int kObjective = -1;

    int source = kObjective;  ///< Or a constraint; past those come the relations.
    int visit = 0;
    std::optional<Deduction> deduction{};  ///< Without one, the row cannot hold in the box.
};

/// Feasibility-based bound tightening (FBBT): carries ranges through the constraints and the
/// objective by interval arithmetic until little changes.
class Fbbt {
  public:
    static constexpr int kAnyLength = std::numeric_limits<int>::max();

    /// Constraints with more than `longest` products are left out, since intervals say little of
    /// them. The model must minimise, and outlive this. Past the deadline, rows may go unvisited.
    explicit Fbbt(const Model& model, int longest = kAnyLength, const Deadline& deadline = {});

    /// Shrinks `box` without losing a feasible point whose objective is at most `ceiling`.
    [[nodiscard]] Tightening tighten(Box& box, double ceiling);

    /// The same for a box that has been through this before, and since changed only in `changed`.
    [[nodiscard]] Tightening tighten(Box& box, double ceiling, std::span<const VariableId> changed);

    /// Narrows one variable to `range` and propagates that. If no point is left, it restores the
    /// box and returns false.
    bool try_to_narrow(Box& box, VariableId j, Interval range, double ceiling = kInfinity);

    /// The same for many at once, so that a long row is not read for each.
    bool try_to_narrow(Box& box, std::span<const Deduction> ranges, double ceiling = kInfinity);

    /// The ranges that would change, that of `j` among them, if it had `value`. Nothing if no point
    /// would be left. The box ends as it was.
    [[nodiscard]] std::optional<std::vector<Deduction>> probe(Box& box, VariableId j, double value);

    /// Whether the last call changed the box.
    [[nodiscard]] bool has_narrowed() const { return !trail_.empty(); }

    /// Why it did, or why no point was left.
    [[nodiscard]] const std::vector<Inference>& inferences() const { return inferences_; }
    [[nodiscard]] Work work() const { return work_; }

  private:
    struct Row {
        IntervalSum body;
        Interval sides;
        int source;
        const Relation* relation = nullptr;  ///< If set, it takes the place of the two.
        bool is_queued = false;

        [[nodiscard]] Work work_per_visit() const;
    };

    void enqueue(int row);
    void undo(Box& box) const;
    [[nodiscard]] Tightening run(Box& box, double ceiling);
    [[nodiscard]] Tightening apply(Box& box, Inference inference);

    const Model& model_;
    Deadline deadline_;
    std::vector<Row> rows_;  ///< The objective first.
    IndexedVector<VariableId, std::vector<int>> rows_of_;
    IndexedVector<VariableId, bool> is_fine_;
    std::vector<int> queue_;
    std::vector<Deduction> deductions_;
    std::vector<std::pair<VariableId, Interval>> trail_;  ///< The ranges that this run replaced.
    std::vector<Inference> inferences_;
    Work work_per_pass_ = 0;  ///< Over all the rows.
    Work work_ = 0;
};

}  // namespace rltasl
