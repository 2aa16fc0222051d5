#pragma once

#include <deque>
#include <span>
#include <vector>

#include "bounding/first_order/gram_system.hpp"
#include "bounding/first_order/layout.hpp"
#include "proof/proof.hpp"

namespace rltasl {

/// The model's constraints G in the splitting. They break the diagonal form of the linear system,
/// so the Woodbury identity brings them in through the small matrix I + G D⁻¹ Gᵀ.
/// Its state t has one number for each constraint.
class RowPart {
  public:
    RowPart(const LiftedModel& lifted, const Layout& layout, const Kernels& kernels);

    /// Rewrites the rows for a centred frame, and leaves out those that its box always satisfies.
    /// Returns false if the box cannot satisfy one.
    [[nodiscard]] bool prepare(const Frame& frame, std::span<float> t);

    /// Must follow `prepare`, and each change of D.
    void factorise(const Floats& inverse, const Deadline& deadline);

    /// Turns z = D⁻¹b into the solution of the whole system, and then updates t.
    void step(float relaxation, const Floats& inverse, std::span<float> t, Floats& z);

    void project(std::span<const float> t, std::span<float> w) const;

    /// Adds Gᵀy to `lagrangian` and takes y·w from its constant, for y = step·(t − w).
    /// Returns the sum of the magnitudes that went in.
    double add_multipliers(std::span<const float> t, double step,
                           std::vector<double>& lagrangian) const;

    /// Adds the same multiples of the rows to a proof's combination.
    void add_rows(std::span<const float> t, double step, const ModelFacts& facts,
                  Combination& combination) const;

    /// Adds the row for which `prepare` has returned false.
    void add_violated_row(const ModelFacts& facts, Combination& combination) const;

    /// About the number of operations in a step.
    [[nodiscard]] double size() const { return entries_ + system_.size(); }

    /// The same for `factorise`.
    [[nodiscard]] double factorisation_size() const;

  private:
    /// Scaled so that g D⁻¹ gᵀ = 1 for the layout's D, with constant columns moved to the sides.
    struct Row {
        const LiftedPolynomial* body;
        Interval model_sides;
        std::vector<double> exact;
        Floats values;  ///< If dense, for every column up to the last one used; else as `exact`.
        bool is_dense;
        Interval sides;
        double scale = 1;
    };

    /// Successive active rows that are dense and of one size, or a single sparse one.
    struct Group {
        int first;
        int count;
    };

    enum class Verdict { kActive, kRedundant, kInfeasible };

    [[nodiscard]] Verdict rewrite(const Frame& frame, int i);
    void group_active_rows();

    /// Writes the products of x with the first `count` active rows.
    void multiply(const Floats& x, int count, float* products) const;

    /// x −= Σ factors[k]·(active row k).
    void subtract(const Floats& factors, Floats& x) const;
    [[nodiscard]] GramSystem::SparseRows sparse_rows() const;
    [[nodiscard]] int active_count() const { return static_cast<int>(active_.size()); }

    const Layout& layout_;
    const Kernels& kernels_;
    std::deque<LiftedPolynomial> equations_;  ///< They stand in for two-valued rows.
    std::vector<Row> rows_;
    std::vector<int> active_;
    std::vector<const float*> active_values_;
    std::vector<Group> groups_;
    std::pair<int, double> violated_;  ///< With the sign of a multiplier for its violated side.
    int entries_ = 0;
    GramSystem system_;
    Floats mu_;
    Floats scratch_;  ///< One float for each column.
};

}  // namespace rltasl
