#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "domain/activity.hpp"
#include "domain/rows.hpp"

namespace rltasl {

enum class Tightening { kDone, kEmpty };

/// Narrows a variable's range to `range`, rounded for an integer. Ranges that miss each other by
/// no more than rounded data can explain meet in a point. Returns kEmpty if they miss by more.
[[nodiscard]] Tightening narrow(const Variable& variable, Interval& current, Interval range);

/// The ranges of `box` that are not those of `reference`.
[[nodiscard]] std::vector<Deduction> differences_between(const Box& box, const Box& reference);

/// Why a range has changed.
struct Reason {
    static constexpr int kObjective = -1;   ///< With the ceiling.
    static constexpr int kDecision = -2;    ///< Of a split, a rounding or a probe.
    static constexpr int kRelaxation = -3;  ///< By its reduced costs, or by OBBT.
    static constexpr int kOptimality = -4;  ///< No optimum is lost, but other points may be.
    static constexpr int kProbing = -5;     ///< It follows in each case of a probe.

    int source = kDecision;   ///< Or a constraint; past those come the relations.
    std::uint32_t visit = 0;  ///< Changes that one reading of a row has shown share it.
};

struct Change {
    VariableId variable;
    Reason reason;
    Interval range;  ///< The new one.
};

/// What a row has shown.
struct Inference {
    Reason reason;
    std::optional<Deduction> deduction{};  ///< Without one, the row cannot hold in the box.
};

/// The ranges of a model's variables, with the trail of the changes that have led to them and the
/// activities of the linear rows. It starts at the model's own bounds.
class Domain {
  public:
    /// A place in the trail.
    enum class Mark : std::size_t {};

    explicit Domain(std::shared_ptr<const DomainRows> rows);

    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] Interval operator[](VariableId j) const { return box_[j]; }
    [[nodiscard]] const DomainRows& rows() const { return *rows_; }
    [[nodiscard]] const Model& model() const { return rows_->model; }

    /// Takes in a range that has been deduced, as `narrow` does. kEmpty changes no range.
    [[nodiscard]] Tightening tighten(VariableId j, Interval range, Reason reason);

    /// The same with no rounding and no allowance, as a decision needs.
    [[nodiscard]] Tightening intersect(VariableId j, Interval range, Reason reason = {});
    [[nodiscard]] Tightening intersect(std::span<const Deduction> decisions);

    /// Notes why no point is left, until the next `backtrack`.
    Tightening refute(Inference conflict);

    [[nodiscard]] Mark mark() const { return Mark{trail_.size()}; }
    void backtrack(Mark mark);

    /// The span lasts until the next change.
    [[nodiscard]] std::span<const Change> since(Mark mark) const {
        return std::span(trail_).subspan(static_cast<std::size_t>(mark));
    }

    [[nodiscard]] Box box_at(Mark mark) const;

    /// What the rows have shown since then: the ends that have moved, and last any conflict.
    [[nodiscard]] std::vector<Inference> inferences_since(Mark mark) const;

    /// Of a linear row.
    [[nodiscard]] const Activity& activity(int row) {
        if (!stale_.empty()) update_activities();
        return activities_[row];
    }

    /// The same, summed anew. That sheds its drift, and the widths that its terms no longer have.
    const Activity& fresh_activity(int row);

    [[nodiscard]] Work work() const;

  private:
    void record(VariableId j, Interval range, Reason reason);
    void set(VariableId j, Interval range);
    void update_activities();

    std::shared_ptr<const DomainRows> rows_;
    Box box_;

    // The activities wait until they are read, as most changes on the way between two nodes cancel.
    std::vector<Activity> activities_;
    Box counted_;                    ///< The box that they are for.
    std::vector<VariableId> stale_;  ///< Where that may differ. It has room for all variables.
    IndexedVector<VariableId, std::uint8_t> is_stale_;

    std::vector<Change> trail_;
    std::vector<Interval> replaced_;  ///< For each change of the trail.
    std::optional<Inference> conflict_;
    std::size_t terms_read_ = 0;
};

/// Takes a domain back to where it was, at the end of a scope.
class Excursion {
  public:
    explicit Excursion(Domain& domain) : domain_(domain), start_(domain.mark()) {}
    Excursion(const Excursion&) = delete;
    Excursion& operator=(const Excursion&) = delete;
    ~Excursion() { domain_.backtrack(start_); }

    [[nodiscard]] Domain::Mark start() const { return start_; }

  private:
    Domain& domain_;
    Domain::Mark start_;
};

}  // namespace rltasl
