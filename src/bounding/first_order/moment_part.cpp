#include "bounding/first_order/moment_part.hpp"

#include <algorithm>

#include "model/feasibility.hpp"

namespace rltasl {

MomentPart::MomentPart(const LiftedModel& lifted, const Layout& layout, const Kernels& kernels)
    : lifted_(lifted),
      layout_(layout),
      kernels_(kernels),
      vectors_(layout.moment_columns.size()),
      images_(layout.moment_columns.size()),
      values_(layout.order),
      basis_{layout.order, layout.stride, 0, 0, vectors_.data(), images_.data(), values_.data(), 1},
      positive_part_(layout.moment_columns.size()) {}

void MomentPart::find_normals(const Frame& frame) {
    normals_.resize(layout_.order, 0);
    normal_error_ = 0;
    equations_.clear();
    std::vector<double> coefficients;
    for (const int i : layout_.equations) {
        const LiftedPolynomial& row = lifted_.rows[i];
        const double side = lifted_.model.constraints[i].sides.lower;
        const double error =
            row.rewrite(frame, coefficients) + data_error({side, side}, row.inexactness());
        coefficients[0] -= side;
        Eigen::VectorXd normal = Eigen::VectorXd::Zero(layout_.order);
        for (int k = 0; k < row.size(); ++k) {
            normal[layout_.positions[index(row.columns()[k])]] = coefficients[k];
        }
        Equation equation{i, normal, error};
        const double length = normal.norm();
        const double inherited = (normals_.transpose() * normal).norm() * normal_error_;
        for (int pass = 0; pass < 2; ++pass) normal -= normals_ * (normals_.transpose() * normal);
        // An equation that nearly depends on the others, or is mostly rounding, is left to the
        // rows.
        constexpr double kRounding = 1e-14;  // Of the projections: some tens of ulps.
        // Of its length. Less magnifies errors a thousandfold.
        constexpr double kLeastNewShare = 1e-3;
        constexpr double kLargestError = 1e-7;  // About the rounding of float, in which it is used.
        const double own_error = (error + inherited + kRounding * length) / normal.norm();
        if (!(normal.norm() > kLeastNewShare * length && own_error < kLargestError)) continue;
        if (normals_.cols() + 1 == layout_.order) break;
        normal_error_ = std::hypot(normal_error_, own_error);
        equations_.push_back(std::move(equation));
        normals_.conservativeResize(Eigen::NoChange, normals_.cols() + 1);
        normals_.rightCols(1) = normal.normalized();
    }
}

void MomentPart::prepare(const Frame& frame, std::span<const float> eigenvectors) {
    find_normals(frame);
    std::ranges::fill(vectors_, 0.0F);
    basis_.excluded = static_cast<int>(normals_.cols());
    for (int i = 0; i < basis_.excluded; ++i) {
        for (int k = 0; k < layout_.order; ++k) {
            vectors_[i * layout_.stride + k] = static_cast<float>(normals_(k, i));
        }
    }
    // Vectors of zeros become random ones.
    constexpr int kFirstVectors = 8;  // A small start, as each one costs in every iteration.
    const int given = static_cast<int>(eigenvectors.size()) / layout_.stride;
    basis_.count = std::min(layout_.order, basis_.excluded + (given > 0 ? given : kFirstVectors));
    std::copy_n(eigenvectors.begin(), std::min(given, tracked()) * layout_.stride,
                vectors_.begin() + std::ptrdiff_t{1} * basis_.excluded * layout_.stride);
    refresh();
}

void MomentPart::step(const Floats& z, float relaxation, float* t, Floats& b) {
    const int size = static_cast<int>(positive_part_.size());
    kernels_.step_gathered(size, layout_.moment_columns.data(), z.data(), positive_part_.data(),
                           relaxation, t);
    reproject(t);
    const float weight = layout_.moment_weight;
    for (int j = 1; j < layout_.order; ++j) {
        b[layout_.moment_columns[j]] += 2 * weight * (2 * positive_part_[j] - t[j]);
    }
    // From the diagonal on, a row's products are consecutive columns.
    for (int i = 1; i < layout_.order; ++i) {
        const int diagonal = i * layout_.stride + i;
        float* sums = &b[layout_.moment_columns[diagonal]];
        const float* w = &positive_part_[diagonal];
        const float* state = t + diagonal;
        sums[0] += weight * (2 * w[0] - state[0]);
        for (int k = 1; k < layout_.order - i; ++k) sums[k] += 2 * weight * (2 * w[k] - state[k]);
    }
}

std::span<const float> MomentPart::eigenvectors() const {
    return std::span(vectors_).subspan(std::size_t{1} * basis_.excluded * layout_.stride,
                                       std::size_t{1} * tracked() * layout_.stride);
}

double MomentPart::add_multipliers(const float* t, double step,
                                   std::vector<double>& reduced) const {
    double mass = 0;
    for (int i = 0; i < layout_.order; ++i) {
        for (int j = i; j < layout_.order; ++j) {
            const int k = i * layout_.stride + j;
            const double y = (i == j ? step : 2 * step) * (double{t[k]} - positive_part_[k]);
            reduced[layout_.moment_columns[k]] += y;
            mass += std::abs(y);
        }
    }
    return mass;
}

Eigen::MatrixXd MomentPart::slack_of(const float* t) const {
    Eigen::MatrixXd slack(layout_.order, layout_.order);
    for (int i = 0; i < layout_.order; ++i) {
        for (int j = i; j < layout_.order; ++j) {
            const int k = i * layout_.stride + j;
            slack(j, i) = slack(i, j) = double{positive_part_[k]} - t[k];
        }
    }
    return slack;
}

Eigen::MatrixXd MomentPart::factor() const {
    if (!has_factor_) return Eigen::MatrixXd::Zero(layout_.order, layout_.order);
    return factor_.triangularView<Eigen::Lower>();
}

Eigen::MatrixXd MomentPart::along_normals(const float* t) const {
    const Eigen::MatrixXd along = normals_.transpose() * slack_of(t);
    return 2 * along - (along * normals_) * normals_.transpose();
}

double MomentPart::deficit(const float* t) {
    const int order = layout_.order;
    Eigen::MatrixXd slack = slack_of(t);
    has_factor_ = false;
    const double norm = slack.norm();
    if (norm == 0) return 0;
    if (!std::isfinite(norm)) return kInfinity;
    if (normals_.cols() > 0) {
        slack -= (slack * normals_) * normals_.transpose();
        slack -= normals_ * (normals_.transpose() * slack);
    }
    // Success in floating point proves it up to about order·epsilon·norm (Rump, 2006).
    const double rounding = (4 * order * order * kEpsilon + 3 * normal_error_) * norm;
    // The search starts below the last deficit, so that it can fall. Coarse steps save
    // factorisations, and overshoot by at most their ratio.
    constexpr double kRetreat = 8;
    constexpr double kGrowth = 4;
    constexpr double kLeastShift = 1e-9;  // Of the norm, and far below the rounding of float.
    for (double shift = std::max(last_deficit_ / kRetreat, kLeastShift * norm);; shift *= kGrowth) {
        factor_ = slack;
        factor_.diagonal().array() += shift;
        has_factor_ = Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(factor_).info() == Eigen::Success;
        if (has_factor_ || shift > norm) {
            last_deficit_ = shift;
            return shift + rounding;
        }
    }
}

}  // namespace rltasl
