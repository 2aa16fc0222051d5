#pragma once

#include <Eigen/Cholesky>
#include <algorithm>
#include <span>
#include <vector>

#include "bounding/first_order/layout.hpp"

namespace rltasl {

/// The moment matrix M = (1, s)(1, s)ᵀ in the splitting. It must be positive semidefinite, and
/// Ma = 0 for each linear equation a·(1, s) = 0, which is that equation times every variable.
/// Its state t is a matrix of the layout's order and stride.
class MomentPart {
  public:
    MomentPart(const LiftedModel& lifted, const Layout& layout, const Kernels& kernels);

    /// Starts on a centred frame from the eigenvectors that `eigenvectors()` gave, or from none.
    void prepare(const Frame& frame, std::span<const float> eigenvectors);

    /// t += relaxation·(M(z) − w), then projects t to a new w, and adds Mᵀ(2w − t) to b.
    void step(const Floats& z, float relaxation, float* t, Floats& b);

    /// Improves the projection of an unchanged state.
    void reproject(const float* t) {
        kernels_.track_positive_part(t, basis_, positive_part_.data());
    }

    /// Removes the drift of many steps.
    void refresh() { kernels_.orthonormalise(basis_); }

    [[nodiscard]] const Floats& projection() const { return positive_part_; }
    [[nodiscard]] std::span<const float> eigenvectors() const;
    [[nodiscard]] int tracked() const { return basis_.count - basis_.excluded; }

    /// coefficients·(1, s) is within `error` of a row less its side.
    struct Equation {
        int row;
        Eigen::VectorXd coefficients;
        double error;
    };

    /// Those that the normals come from, in their order.
    [[nodiscard]] const std::vector<Equation>& equations() const { return equations_; }
    [[nodiscard]] const Eigen::MatrixXd& normals() const { return normals_; }
    [[nodiscard]] double normal_error() const { return normal_error_; }

    /// Whether the variable is in an equation that the projection relies on.
    [[nodiscard]] bool is_in_equation(VariableId j) const {
        return std::ranges::binary_search(layout_.multiples.positions,
                                          layout_.positions[index(Lifting::column(j))]);
    }

    /// Adds Mᵀy to `reduced`, for y = step·(t − w). Returns the sum of its magnitudes.
    double add_multipliers(const float* t, double step, std::vector<double>& reduced) const;

    /// The projection is inexact, so w − t may fall short of semidefinite. This proves, by
    /// Cholesky's method in double, that vᵀ(w − t)v ≥ −δ·|v|² for each v = (1, s) that satisfies
    /// the equations, and returns δ.
    [[nodiscard]] double deficit(const float* t);

    // As quadratic forms, w − t + δ·I = L·Lᵀ + N·B at the last `deficit`, for the normals N.
    [[nodiscard]] Eigen::MatrixXd factor() const;
    [[nodiscard]] Eigen::MatrixXd along_normals(const float* t) const;

  private:
    void find_normals(const Frame& frame);
    [[nodiscard]] Eigen::MatrixXd slack_of(const float* t) const;

    const LiftedModel& lifted_;
    const Layout& layout_;
    const Kernels& kernels_;

    std::vector<Equation> equations_;
    Eigen::MatrixXd normals_;  ///< Orthonormal columns that span the equations.
    double normal_error_ = 0;  ///< How far a feasible v can lie along them.
    Floats vectors_;
    Floats images_;
    Floats values_;
    Eigenbasis basis_;
    Floats positive_part_;
    Eigen::MatrixXd factor_;
    bool has_factor_ = false;
    double last_deficit_ = 0;
};

}  // namespace rltasl
