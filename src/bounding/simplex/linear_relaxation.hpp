#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "bounding/bounder.hpp"
#include "bounding/simplex/lp_layout.hpp"
#include "bounding/simplex/safe_lp.hpp"
#include "cuts/separator.hpp"
#include "support/plan.hpp"

namespace rltasl {

struct ExactModel;

/// The RLT relaxation of a model as an LP that follows a box: the model's rows and the lines of its
/// functions, then bound factors and cuts.
class LinearRelaxation {
  public:
    /// `lifted` must outlive this, as must `exact`: the model of which its own is the rounding, or
    /// null. If the deadline comes first, it must not be used.
    LinearRelaxation(const LiftedModel& lifted, const RelaxationPlan& plan,
                     std::unique_ptr<lp::Engine> engine, const Deadline& deadline = {},
                     const ExactModel* exact = nullptr);
    LinearRelaxation(const LinearRelaxation&) = delete;
    LinearRelaxation& operator=(const LinearRelaxation&) = delete;
    virtual ~LinearRelaxation() = default;

    /// Brings the LP to `box`, with the rows and the basis of `start` unless that is null. Only the
    /// ranges that differ from the last box's, and the rows that rest on them, are written again.
    /// Past the deadline it leaves out bound factors, of which there can be millions, and the
    /// functions' lines.
    virtual void sync(const Box& box, const WarmStart* start, const Deadline& deadline,
                      bool may_be_rough);

    /// Has the next `sync` write everything, as it must after the LP has been changed by hand.
    void discard() { is_written_ = false; }

    /// From now on, the rows get no leeway for data that were rounded to a few digits.
    void assume_feasibility() {
        if (!std::exchange(is_feasible_, true)) discard();
    }

    /// What `sync` needs to carry on from here on a smaller box, without rows that have long
    /// idled.
    [[nodiscard]] std::shared_ptr<const WarmStart> warm_start() const;

    /// One that has just those of the cuts whose monomials are in the lifting.
    [[nodiscard]] static std::shared_ptr<const WarmStart> warm_start_with(
        std::span<const StoredCut> cuts, const Lifting& lifting);

    /// The one that was stored, with the pool of `ancestor`. That one, if it does not fit.
    [[nodiscard]] std::shared_ptr<const WarmStart> restored(
        const StoredStart& start, std::shared_ptr<const WarmStart> ancestor) const;

    /// Adds the bound factors that `point` violates most, and returns their number.
    int add_violated_bound_factors(const LiftedPoint& point);

    /// Adds a constraint that holds for the feasible points of the box, if `point` violates it
    /// enough. The lifting must hold its monomials.
    bool add_cut(const Constraint& cut, const LiftedPoint& point, FactRef fact = {});

    /// Whether `add_cut` would take it.
    [[nodiscard]] bool wants_cut(const Constraint& cut, const LiftedPoint& point);

    /// Notes that the last `count` cuts rest on integrality.
    void mark_integer_cuts(int count);

    /// A warm start without those of them that hold a wide column; null if the LP has none.
    [[nodiscard]] std::shared_ptr<const WarmStart> without_wide_integer_cuts() const;

    /// Keeps the LP's cuts for all the boxes that inherit from this one, even if they idle for
    /// long.
    void pool_cuts();

    /// Brings back those of them that `point` violates, and returns their number.
    int add_violated_pooled_cuts(const LiftedPoint& point);

    /// Adds the row objective ≤ ceiling. No warm start may be taken before the next `sync`.
    void bound_objective(double ceiling);

    /// Turns a point of the LP into the model's coordinates.
    [[nodiscard]] LiftedPoint to_original(LiftedPoint point) const;

    /// A sum of the engine's rows, in the terms of a proof. Each cut must have come with its fact.
    [[nodiscard]] Combination combination_of(const lp::RowWeights& weights,
                                             const ModelFacts& facts) const;

    [[nodiscard]] const LiftedModel& lifted() const { return lifted_; }
    [[nodiscard]] const RelaxationPlan& plan() const { return plan_; }
    [[nodiscard]] const Frame& frame() const { return frame_; }
    [[nodiscard]] SafeLp& lp() { return lp_; }
    [[nodiscard]] const SafeLp& lp() const { return lp_; }

  protected:
    [[nodiscard]] const std::vector<JSet>& j_sets() const { return layout_.j_sets; }

    /// Whether all its bound factors are in every LP.
    [[nodiscard]] bool is_permanent(const JSet& factors) const;

  private:
    struct Cut {
        LiftedPolynomial body;
        Interval sides;
        FactRef fact{};
        mutable bool is_pooled = false;  ///< Only the thread that has the root touches it.
        mutable std::shared_ptr<const Constraint> stored{};  ///< A cache, for when no thread runs.
        mutable bool is_for_integers = false;  ///< Set before any other thread sees the cut.

        [[nodiscard]] Constraint in_terms_of(const Lifting& lifting) const;
    };

    using Pool = std::vector<std::shared_ptr<const Cut>>;

    /// A row after the model's: a cut, or else a bound factor, which is rewritten for each box.
    struct ExtraRow {
        std::shared_ptr<const Cut> cut;
        int j_set = 0;
        int choice = 0;
        int idle_nodes = 0;
    };

    struct LpWarmStart final : WarmStart {
        std::vector<ExtraRow> rows;
        lp::Basis basis;
        lp::Iterate iterate;  ///< In place of the basis, after a rough solve.
        std::shared_ptr<const Pool> pool;

        [[nodiscard]] std::size_t bytes() const override;
        [[nodiscard]] std::vector<StoredCut> cuts(const Lifting& lifting) const override;
        [[nodiscard]] std::shared_ptr<const StoredStart> stored(
            const Lifting& lifting) const override;
    };

    /// How a column differs from what it was at the last `sync`.
    enum Change : std::uint8_t {
        kRange = 1,
        kSpan = 2,         ///< The range for which its rows are written.
        kCoordinates = 4,  ///< What it stands for, or the error of writing a row in it.
    };

    [[nodiscard]] Axis axis(VariableId j, Interval range) const;
    void start_over();
    void sync_columns(const Box& box);
    void sync_variable(VariableId j, Interval range);
    void sync_model_rows();
    void sync_lines(const Deadline& deadline);
    void sync_extra_rows(std::span<const ExtraRow> rows);
    [[nodiscard]] bool is_stale(std::span<const ColumnId> columns, bool depends_on_ranges) const;

    /// Places the row that has been written last, or else `forerunner` as it is.
    void place_last(int forerunner) {
        placements_.push_back({lp_.problem().rows.size() - 1, forerunner});
    }
    void keep(int forerunner) { placements_.push_back({forerunner, forerunner}); }
    [[nodiscard]] int next_forerunner() const {
        return is_written_ ? static_cast<int>(placements_.size()) : lp::kNewRow;
    }

    void write_lines(const Graph& graph, bool is_late);
    void add_permanent_bound_factors(const Deadline& deadline);
    void write_cut(const LiftedPolynomial& body, Interval sides);
    void write(const ExtraRow& row);
    void add(ExtraRow row);
    [[nodiscard]] int& place_of_factor(int j_set, int choice) {
        return factor_places_[layout_.first_factor[j_set] + choice];
    }
    [[nodiscard]] double least_violation() const;
    [[nodiscard]] bool is_violated(const Cut& cut, const LiftedPoint& point, double least);
    [[nodiscard]] SafeLp::Form rewritten(const LiftedPolynomial& polynomial);
    [[nodiscard]] std::optional<ExactPolynomial> true_body(int row) const;
    [[nodiscard]] std::optional<Slopes> true_slopes(int row) const;

    const LiftedModel& lifted_;
    const ExactModel* exact_;
    RelaxationPlan plan_;
    bool is_feasible_ = false;
    const LpLayout& layout_;

    SafeLp lp_;
    bool is_written_ = false;
    Box box_;
    Frame frame_;
    Box ranges_;  ///< Of the frame's coordinates.
    Box spans_;   ///< The same, as the frame has them: a binary's is whole even while it is fixed.
    double ceiling_ = kInfinity;
    std::vector<int> line_counts_;  ///< For each function.
    std::size_t first_extra_row_ = 0;
    std::vector<ExtraRow> extra_rows_;
    std::shared_ptr<const Pool> pool_;
    std::vector<int> factor_places_;  ///< Among the extra rows, or lp::kNewRow.

    // Scratch.
    IndexedVector<ColumnId, std::uint8_t> changes_;
    std::uint8_t all_changes_ = 0;
    std::vector<SafeLp::Placement> placements_;
    std::vector<std::pair<const Cut*, int>> cut_places_;
    std::vector<double> coefficients_;
    std::vector<double> slope_errors_;
    std::vector<Ball> enclosures_;
};

/// What a separator may know of the LP, whose solution is `point`. Both must outlive the result.
[[nodiscard]] LpView view_of(const LinearRelaxation& relaxation, const LiftedPoint& point);

}  // namespace rltasl
