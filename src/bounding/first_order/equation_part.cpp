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

Eigen::MatrixXd EquationPart::along_normals(const float* t, double step, Eigen::Index count) const {
    const auto& [positions, stride, columns, weight] = layout_.multiples;
    if (projection_.empty()) return Eigen::MatrixXd::Zero(count, stride);
    // A row of the state is a column of this.
    const Eigen::Map<const Eigen::MatrixXf> state(t, stride, normals_.rows());
    return weight * step * (state.cast<double>() * normals_).transpose();
}

double EquationPart::add_multipliers(const float* t, double step,
                                     std::vector<double>& reduced) const {
    const std::vector<std::int32_t>& columns = layout_.multiples.columns;
    if (projection_.empty()) return 0;
    // The multipliers are put together from the normals, so that they lie in their span.
    const Eigen::MatrixXd along = along_normals(t, step, normals_.cols());
    const Eigen::MatrixXd y = along.transpose() * normals_.transpose();
    for (std::size_t k = 0; k < columns.size(); ++k) reduced[columns[k]] += y.data()[k];
    const double size = along.cwiseAbs().sum();
    reduced[0] -= error_ * size;
    return size * layout_.order;
}

}  // namespace rltasl
