#include "bounding/first_order/equation_part.hpp"

#include <algorithm>
#include <cmath>

namespace rltasl {

void EquationPart::prepare(const Eigen::MatrixXd& normals, double error) {
    if (projection_.empty()) return;
    const std::vector<int>& positions = layout_.multiples.positions;
    normals_ = normals(positions, Eigen::all);
    error_ = error * std::sqrt(layout_.order);
    projector_ = -normals_.lazyProduct(normals_.transpose()).cast<float>();
    projector_.diagonal().array() += 1;
}

void EquationPart::step(const Floats& z, float relaxation, float* t, Floats& b) {
    if (projection_.empty()) return;
    const auto& [positions, stride, columns, weight] = layout_.multiples;
    const int size = static_cast<int>(columns.size());
    kernels_.step_gathered(size, columns.data(), z.data(), projection_.data(), relaxation, t);
    kernels_.multiply(projector_.data(), static_cast<int>(positions.size()), t, stride,
                      projection_.data());
    for (int k = 0; k < size; ++k) b[columns[k]] += weight * (2 * projection_[k] - t[k]);
}

double EquationPart::add_multipliers(const float* t, double step,
                                     std::vector<double>& reduced) const {
    const auto& [positions, stride, columns, weight] = layout_.multiples;
    if (projection_.empty()) return 0;
    // The multipliers are put together from the normals, so that they lie in their span.
    using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    Rows state(normals_.rows(), stride);
    std::copy_n(t, columns.size(), state.data());
    const Rows along = weight * step * normals_.transpose() * state;
    state.noalias() = normals_ * along;
    for (std::size_t k = 0; k < columns.size(); ++k) reduced[columns[k]] += state.data()[k];
    const double size = along.cwiseAbs().sum();
    reduced[0] -= error_ * size;
    return size * layout_.order;
}

}  // namespace rltasl
