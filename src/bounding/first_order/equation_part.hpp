#pragma once

#include <Eigen/Core>
#include <vector>

#include "bounding/first_order/layout.hpp"

namespace rltasl {

/// The linear equations times products, in the splitting. For each product m that the layout
/// lists, the vector m·(1, s) must be orthogonal to the equations' normals. Its state t has that
/// vector for a column.
class EquationPart {
  public:
    EquationPart(const Layout& layout, const Kernels& kernels)
        : layout_(layout), kernels_(kernels), projection_(layout.multiples.columns.size()) {}

    /// The columns of `normals` are orthonormal, with a row for each of the moment matrix's.
    /// A feasible v = (1, s) lies at most `error`·|v| along them.
    void prepare(const Eigen::MatrixXd& normals, double error);

    /// t += relaxation·(Az − w), then projects t to a new w, and adds Aᵀ(2w − t) to b.
    void step(const Floats& z, float relaxation, float* t, Floats& b);

    [[nodiscard]] const Floats& projection() const { return projection_; }

    /// Adds Aᵀy to `reduced`, for y = step·(t − w), and takes from its constant what the error of
    /// the normals may cost. Returns the sum of the magnitudes that went in.
    double add_multipliers(const float* t, double step, std::vector<double>& reduced) const;

    /// y in the basis of the normals, of which there are `count`: a column for each product.
    [[nodiscard]] Eigen::MatrixXd along_normals(const float* t, double step,
                                                Eigen::Index count) const;

  private:
    const Layout& layout_;
    const Kernels& kernels_;
    Eigen::MatrixXd normals_;
    double error_ = 0;
    Eigen::MatrixXf projector_;
    Floats projection_;
};

}  // namespace rltasl
