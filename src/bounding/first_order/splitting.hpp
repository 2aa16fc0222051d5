#pragma once

#include <memory>
#include <vector>

#include "bounding/bounder.hpp"
#include "bounding/first_order/equation_part.hpp"
#include "bounding/first_order/moment_part.hpp"
#include "bounding/first_order/row_part.hpp"
#include "bounding/first_order/triangle_part.hpp"
#include "proof/proof_case.hpp"

namespace rltasl {

/// Douglas-Rachford splitting for the RLT relaxation with the moment matrix, on one box at a time:
/// minimise c·z subject to Az in K. With w the projection of the state t on K, an iteration is
///     z = argmin c·z/ρ + ½|Az − (2w − t)|²,    t += kRelaxation·(Az − w),
/// and y = ρ(t − w) are multipliers that give a valid bound at any time.
class Splitting {
  public:
    /// The lifting must hold every product of two nonlinear variables.
    explicit Splitting(const LiftedModel& lifted, const Kernels& kernels = fastest_kernels());

    /// Starts on a centred frame, from `start` unless that is null. Returns false if the
    /// constraints cannot be met there.
    [[nodiscard]] bool prepare(const Frame& frame, const WarmStart* start,
                               const Deadline& deadline = {});

    /// Allocates nothing.
    void iterate();

    /// Moves ρ towards the ratio at which the multipliers and the point have been moving.
    void rebalance();

    /// Drops the idle triangle inequalities, and adds some that the point violates.
    void renew_triangles(const Deadline& deadline = {});

    /// The bound of the present multipliers, were the projection exact.
    [[nodiscard]] double estimate_bound();

    /// A proved bound, or +infinity. It costs several iterations, to sharpen the projection first.
    [[nodiscard]] double prove_bound();

    /// The multipliers of the last `prove_bound`, rounded at a cost of about `allowance`, with the
    /// bound that they then prove.
    [[nodiscard]] Argument argue(const Frame& frame, const Proof& proof, bool is_infeasible,
                                 double allowance) const;

    /// Why `prepare` has returned false.
    [[nodiscard]] Argument argue_infeasible(const Frame& frame, const Proof& proof) const;

    /// Whether the last estimate suggests that the box is infeasible.
    [[nodiscard]] bool looks_infeasible() const { return infeasibility_ > 0; }

    /// c + Gᵀy at the last estimate.
    [[nodiscard]] const std::vector<double>& lagrangian() const { return lagrangian_; }
    [[nodiscard]] const Floats& point() const { return z_; }
    [[nodiscard]] double objective() const;
    [[nodiscard]] const MomentPart& moment() const { return moment_; }
    [[nodiscard]] std::shared_ptr<const WarmStart> warm_start() const;
    [[nodiscard]] Work work_per_iteration() const;

    /// What `prepare` and `renew_triangles` spend on the constraints.
    [[nodiscard]] Work work_per_factorisation() const;

  private:
    struct State;

    static constexpr double kLargestBlock = 16;  ///< The entries of a block of degree 4.

    /// The minimum of reduced·z over the columns' ranges, less a margin for the rounding of sums of
    /// that `mass`, and for that of the cost if it is among them.
    [[nodiscard]] double least_value(const std::vector<double>& reduced, double mass,
                                     bool has_cost) const;
    [[nodiscard]] double margin(double mass) const;
    [[nodiscard]] double add_equations(const ModelFacts& facts, Combination& combination,
                                       std::vector<double>& reduced) const;
    void update_diagonal(const Deadline& deadline);
    void set_step(double step);
    void step_diagonal_parts(float relaxation);
    void project();
    [[nodiscard]] std::span<float> row_state(Floats& state) const;

    const LiftedModel& lifted_;
    const Kernels& kernels_;
    const Layout& layout_;
    RowPart rows_;
    MomentPart moment_;
    EquationPart equations_;
    TrianglePart triangles_;
    /// The state holds the box, the blocks, and then the parts in this order.
    int moment_start_;
    int equation_start_;
    int row_start_;
    int triangle_start_;
    Floats inverse_;  ///< As the layout's, but with the triangles.

    std::vector<double> cost_;
    double cost_error_ = 0;
    double gain_ = 1;  ///< The learnt factor on ρ, which a child inherits.
    double step_ = 1;
    Floats pull_;  ///< c/ρ.
    Floats t_;
    Floats b_;
    Floats z_;
    Floats block_parts_;

    Floats w_;  ///< These three serve `rebalance`.
    Floats last_w_;
    Floats last_dual_;
    bool has_history_ = false;

    std::vector<double> lagrangian_;
    std::vector<double> reduced_;
    double estimate_ = -kInfinity;
    double infeasibility_ = 0;  ///< The estimate for a cost of zero.
};

}  // namespace rltasl
