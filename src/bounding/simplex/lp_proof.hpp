#pragma once

#include "bounding/simplex/linear_relaxation.hpp"
#include "proof/proof_case.hpp"

namespace rltasl {

/// The multipliers of a solved LP, as a combination of a proof's facts.
class LpProof {
  public:
    /// The relaxation must still have the rows that were solved. Its cost is the model's objective,
    /// or else `cost`, which is in the frame's coordinates.
    LpProof(const LinearRelaxation& relaxation, const SafeSolution& solution,
            const ModelFacts& facts, std::optional<ExactPolynomial> cost = {});

    /// A bound that rests on enclosures of multipliers needs exact ones. This finds them, and gives
    /// the solution the bound and the reduced costs that they prove.
    void make_exact(SafeSolution& solution, const Deadline& deadline);

    [[nodiscard]] const Combination& combination() const { return combination_; }

  private:
    [[nodiscard]] bool eliminate(const Evaluation& evaluation, std::span<Number* const> weights,
                                 bool is_ray, SafeSolution& solution);
    [[nodiscard]] bool refine(const Evaluation& evaluation, std::span<Number* const> weights,
                              std::span<const double> start, const Deadline& deadline) const;
    [[nodiscard]] bool conclude(const Evaluation& evaluation, bool is_ray, SafeSolution& solution);
    [[nodiscard]] bool cancel(const Evaluation& evaluation, std::span<Number* const> weights,
                              std::vector<double>& freedom) const;

    Work lp_work_;
    Combination combination_;
    ExactPolynomial cost_;
    bool has_objective_;                 ///< Then it is the first row, and its weight stays.
    std::map<Monomial, int> cancelled_;  ///< Columns whose slope must be 0, with their places.
    Box ranges_;                         ///< Of the coordinates, if there are such columns.
};

}  // namespace rltasl
