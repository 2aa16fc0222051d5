#pragma once

#include <optional>
#include <random>
#include <vector>

#include "lp/simplex/candidates.hpp"
#include "lp/simplex/ratio_test.hpp"

namespace rltasl::lp {

/// The dual simplex method, with steepest edges (Forrest and Goldfarb, 1992). It shifts costs to
/// start from any basis and to break ties, so its optimum is one for the shifted costs.
class DualSimplex {
  public:
    /// The vertex must outlive this.
    explicit DualSimplex(Vertex& vertex) : vertex_(vertex) {}

    /// Needs the vertex's factors, values and reduced costs. kCutoff holds for the LP's own costs.
    [[nodiscard]] Outcome run(double cutoff, StepMeter& meter);

    /// After kInfeasible, the weights of the rows that show it.
    [[nodiscard]] const std::vector<Entry>& ray() const { return ray_; }

  private:
    struct Leaving {
        int variable;
        std::span<const Entry> inverse_row;
    };

    void make_dual_feasible();
    void perturb();
    [[nodiscard]] double perturbation_of(int variable);
    void shift_cost(int variable, double shift);
    void refresh(const Deadline& deadline);
    void note_value(int variable);
    [[nodiscard]] std::optional<Leaving> choose_leaving(StepMeter& meter);
    [[nodiscard]] bool pivot(const Leaving& leaving, Entry entering, std::span<const Entry> row);
    void flip(std::span<const int> variables);

    Vertex& vertex_;
    BoundFlippingRatioTest ratio_test_;
    Candidates infeasible_;
    double objective_ = 0;      ///< For the shifted costs.
    bool has_shifted_ = false;  ///< In this run, by more than the tolerance.
    int stalls_ = 0;            ///< Degenerate steps in a row.
    std::vector<Entry> ray_;
    std::minstd_rand random_;
};

}  // namespace rltasl::lp
