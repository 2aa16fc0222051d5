#pragma once

#include <array>
#include <vector>

#include "lp/engine.hpp"
#include "lp/simplex/basis_factors.hpp"
#include "lp/simplex/scaled_lp.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl::lp {

/// A basis of a scaled LP, with its primal and dual solution: what both simplex methods move.
class Vertex {
  public:
    /// How far a reduced cost may have the wrong sign. A proved bound loses that times the range.
    static constexpr double kDualTolerance = 1e-8;

    ScaledLp lp;

    // For each variable.
    std::vector<BasisStatus> statuses;
    std::vector<double> values;
    std::vector<double> costs;  ///< The LP's own, unless the dual method has shifted them.
    std::vector<double> reduced_costs;
    std::vector<double> tolerances;

    /// For a basic one, the squared norm of its row of the inverse, or a guess at that.
    std::vector<double> edge_weights;

    /// Takes in the variables that `lp` has gained. Those that have no status yet are basic.
    void extend();

    /// Forgets the LP.
    void clear();

    /// Like `extend` for new rows alone, which also go into the factors. Those must have room.
    void extend_factors();

    /// Gives the factors the basis that the statuses name, by undoing exchanges and then making up
    /// to `most` new ones. Returns false if that does not suffice.
    [[nodiscard]] bool update_factors(int most);

    /// Factorises the basis that the statuses name, and mends them if they name none. If the
    /// deadline comes first, it settles for a basis that is quick to factorise.
    void factorise(const Deadline& deadline);

    /// Puts the nonbasic variables at their bounds, and solves for the others.
    void compute_values();
    void compute_reduced_costs();

    // The same from what has changed, while that is much quicker and loses few digits.
    void update_values();
    void update_reduced_costs();  ///< It also brings back the LP's own costs.

    /// The multipliers of the rows for the given costs. They last until the next transposed solve.
    [[nodiscard]] std::span<const Entry> multipliers_for(std::span<const double> some_costs);

    /// The row of the inverse for a basic variable, which lasts as long.
    [[nodiscard]] std::span<const Entry> inverse_row(int basic);

    /// The product of that with the columns of the nonbasic variables. As one of those rises by 1,
    /// the basic one falls by its entry.
    [[nodiscard]] std::span<const Entry> tableau_row(std::span<const Entry> weights);

    /// Adds multiples of a variable's column to the right sides of the next solve.
    void add_column(int variable, Pair multiples);

    /// Moves the reduced costs along the tableau's row so that `entering` has none, and exchanges
    /// the two. The solves must be as BasisFactors::replace needs them.
    void exchange(int leaving, BasisStatus where_to, Entry entering, std::span<const Entry> row);

    /// How far a variable is above its upper bound, or negatively below its lower one. 0 if that is
    /// within its tolerance.
    [[nodiscard]] double excess(int variable) const {
        const double value = values[variable];
        const double beyond =
            value - std::min(std::max(value, lp.lower[variable]), lp.upper[variable]);
        return std::abs(beyond) > tolerances[variable] ? beyond : 0;
    }

    /// How fast a quantity with that slope rises as the variable leaves its bound; 0 if it falls.
    /// A status is too hard to predict, so this has no branch.
    [[nodiscard]] double rise(int variable, double slope) const {
        static constexpr std::array<double, 4> kUp{0, 1, 0, 1};  // In the order of BasisStatus.
        static constexpr std::array<double, 4> kDown{0, 0, -1, -1};
        const auto status = static_cast<std::size_t>(statuses[variable]);
        const auto moves = static_cast<std::size_t>(lp.lower[variable] != lp.upper[variable]);
        return std::max(kUp[moves * status] * slope, kDown[moves * status] * slope);
    }

    /// The rate at which the cost falls as the variable leaves its bound.
    [[nodiscard]] double gain(int variable) const {
        return rise(variable, -reduced_costs[variable]);
    }

    [[nodiscard]] bool is_basic(int variable) const {
        return statuses[variable] == BasisStatus::kBasic;
    }
    [[nodiscard]] bool is_primal_feasible() const;
    [[nodiscard]] bool is_dual_feasible() const;
    [[nodiscard]] BasisFactors& factors() { return factors_; }

    /// Counts entries that a caller has visited.
    void charge(std::size_t entries) { operations_ += static_cast<double>(entries); }

    /// All that has been done so far.
    [[nodiscard]] Work work() const;

  private:
    void put_at_a_bound(int variable);
    void follow_bound(int variable);

    /// 1 or 0, without a branch.
    [[nodiscard]] double if_basic(int variable) const {
        static constexpr std::array<double, 4> kFactors{1, 0, 0, 0};
        return kFactors[static_cast<std::size_t>(statuses[variable])];
    }
    [[nodiscard]] double activity(int row) const;
    [[nodiscard]] double operations() const { return operations_ + factors_.operations(); }

    BasisFactors factors_;
    std::vector<int> tight_rows_;
    std::vector<int> basic_columns_;
    std::vector<double> sums_;  ///< By column. Zero between calls of `tableau_row`.
    std::vector<Entry> tableau_row_;
    double operations_ = 0;
    double values_due_at_ = 0;  ///< In operations: when they are to be computed anew.
    bool are_reduced_costs_due_ = true;
};

/// Counts the steps of one solve, and tells when it has used up its limits.
class StepMeter {
  public:
    StepMeter(const Vertex& vertex, const Limits& limits, const Problem& problem);

    /// Counts a step, unless none may be taken.
    [[nodiscard]] bool take_step();

    /// Whether the work or the time has run out.
    [[nodiscard]] bool is_spent() { return work() >= limits_.work || poll_.reached_at(work()); }

    [[nodiscard]] const Deadline& deadline() const { return limits_.deadline; }
    [[nodiscard]] int steps() const { return steps_; }
    [[nodiscard]] Work work() const { return vertex_.work() - work_before_; }

    /// What to report once no step may be taken.
    [[nodiscard]] Outcome outcome() const {
        return steps_ >= cycling_ ? Outcome::kFailed : Outcome::kLimit;
    }

  private:
    const Vertex& vertex_;
    const Limits& limits_;
    DeadlinePoll poll_{limits_.deadline};
    Work work_before_;
    int cycling_;
    int steps_ = 0;
};

/// Whether a pivot has come out alike from its row and from its column.
[[nodiscard]] inline bool do_pivots_agree(double from_row, double from_column) {
    constexpr double kAgreement = 1e-6;  // Relative. The factors have then lost ten digits.
    return std::abs(from_row - from_column) <= kAgreement * std::abs(from_column);
}

}  // namespace rltasl::lp
