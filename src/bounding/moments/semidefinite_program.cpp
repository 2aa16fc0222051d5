// A primal-dual method from an infeasible start, with the direction of Helmberg, Kojima and
// Monteiro and Mehrotra's corrector. With A(y) the blocks and E the equations, it follows
//     S = A(y),    Ey = 0,    Aᵀ(X) + Eᵀλ = cost,    XS = μI.
// The equations enter by a proximal term, which keeps the Newton matrix definite even where they
// depend on each other, as their multiples by monomials do.

#include "bounding/moments/semidefinite_program.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <optional>

#include "bounding/moments/frontal_system.hpp"
#include "model/interval.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

class PathFollower {
  public:
    PathFollower(const SemidefiniteProgram& program, const Deadline& deadline)
        : program_(program),
          deadline_(deadline),
          constant_(static_cast<int>(program.cost.size()) - 1),
          cost_(Vector::Map(program.cost.data(), constant_ + 1)),
          elements_(list_elements()),
          system_(program.group_ends, elements_),
          y_(Vector::Unit(constant_ + 1, constant_)),
          lambda_(Vector::Zero(std::ssize(program.equations))) {
        constexpr double kFirstMultiplier =
            10;  // A start that is too large costs less than a small one.
        const double largest = cost_.head(constant_).lpNorm<Eigen::Infinity>();
        scale_ = largest > 0 ? largest : 1;
        for (const Block& block : program.blocks) {
            const Matrix identity = Matrix::Identity(block.order, block.order);
            cones_.push_back({.x = kFirstMultiplier * scale_ * identity, .s = identity});
            total_order_ += block.order;
        }
    }

    [[nodiscard]] SemidefiniteSolution run(double cutoff) {
        constexpr int kMostIterations = 60;  // Twice the usual.
        constexpr double kLeastGap = 1e-7;   // Of the largest cost. Rounding takes over near here.
        const double beyond_every_value = 2 * cost_.lpNorm<1>();
        double bound = -kInfinity;
        for (int k = 0; k < kMostIterations && bound < cutoff && !deadline_.reached(); ++k) {
            if (!advance()) break;
            bound = std::max(bound, proved_bound());
            if (bound > beyond_every_value) bound = kInfinity;
            if (gap_after(0, 0) < kLeastGap * scale_) break;
        }
        return {bound, {y_.begin(), y_.end()}};
    }

  private:
    using Matrix = Eigen::MatrixXd;
    using Vector = Eigen::VectorXd;
    using Block = SemidefiniteProgram::Block;
    using Entries = std::vector<SemidefiniteProgram::Entry>;

    struct Cone {
        Matrix x;
        Matrix s;
        Matrix inverse{};  ///< Of s.
        Matrix dx{};
        Matrix ds{};
    };

    /// The moments of each block, and then of each equation.
    [[nodiscard]] std::vector<std::vector<int>> list_elements() const {
        std::vector<std::vector<int>> elements;
        const auto add = [&](const Entries& entries) {
            std::vector<int>& moments = elements.emplace_back();
            for (const auto& entry : entries) {
                if (entry.moment == constant_) break;
                if (moments.empty() || moments.back() != entry.moment) {
                    moments.push_back(entry.moment);
                }
            }
        };
        for (const Block& block : program_.blocks) add(block.entries);
        for (const auto& equation : program_.equations) add(equation.entries);
        return elements;
    }

    [[nodiscard]] static Matrix value(const Block& block, const Vector& y) {
        Matrix matrix = Matrix::Zero(block.order, block.order);
        for (const auto& [moment, i, j, coefficient] : block.entries) {
            matrix(i, j) += coefficient * y[moment];
        }
        return matrix;
    }

    [[nodiscard]] static double value(const Entries& equation, const Vector& y) {
        double sum = 0;
        for (const auto& entry : equation) sum += entry.coefficient * y[entry.moment];
        return sum;
    }

    [[nodiscard]] static Matrix product(const Matrix& a, const Matrix& b) { return a * b; }

    [[nodiscard]] static bool is_definite(const Matrix& matrix) {
        return matrix.allFinite() && Eigen::LLT<Matrix>(matrix).info() == Eigen::Success;
    }

    /// Returns false if rounding has stopped all progress, or the deadline has.
    [[nodiscard]] bool advance() {
        constexpr double kStiffness = 1e3;        // Of an equation, over an active block's.
        constexpr double kLargestPenalty = 1e10;  // It leaves six digits for the blocks.
        constexpr double kLeastCentring = 0.05;   // No more than a step can gain.
        const double gap = gap_after(0, 0);
        const double mu = gap / total_order_;
        penalty_ = scale_ * std::min(kStiffness * scale_ / mu, kLargestPenalty);
        if (!factorise()) return false;
        find_direction(0, false);
        const double left =
            gap_after(longest_step(&Cone::x, &Cone::dx), longest_step(&Cone::s, &Cone::ds)) / gap;
        if (deadline_.reached()) return false;
        find_direction(mu * std::clamp(left * left, kLeastCentring, 1.0), true);

        const double dual = longest_step(&Cone::x, &Cone::dx);
        const double primal = longest_step(&Cone::s, &Cone::ds);
        if (dual == 0 || primal == 0) return false;
        for (Cone& cone : cones_) {
            cone.x += dual * cone.dx;
            cone.s += primal * cone.ds;
        }
        lambda_ += dual * d_lambda_;
        y_ += primal * dy_;
        return true;
    }

    [[nodiscard]] bool factorise() {
        constexpr double kGrowth = 100;
        constexpr double kLargestShift = 1e-6;  // Beyond it the directions are of no use.
        for (Cone& cone : cones_) {
            cone.inverse =
                Eigen::LLT<Matrix>(cone.s).solve(Matrix::Identity(cone.s.rows(), cone.s.rows()));
        }
        for (; shift_ < kLargestShift && !deadline_.reached(); shift_ *= kGrowth) {
            system_.clear();
            int element = 0;
            for (; element < std::ssize(cones_); ++element) {
                const std::optional<Matrix> part = hessian(element);
                if (!part) return false;
                system_.add(element, *part);
            }
            for (const auto& equation : program_.equations) {
                Vector row(elements_[element].size());
                for (int k = 0; k < row.size(); ++k) row[k] = equation.entries[k].coefficient;
                system_.add(element++, penalty_ * row * row.transpose());
            }
            if (system_.factorise(shift_, deadline_)) return true;
        }
        return false;
    }

    /// The lower triangle of trace(Aᵢ X Aⱼ S⁻¹), over the moments of a block. Nothing if the
    /// deadline comes first.
    [[nodiscard]] std::optional<Matrix> hessian(int k) {
        constexpr Work kWorkPerEntry = 2e-3;  // An estimate.
        const Entries& entries = program_.blocks[k].entries;
        const std::vector<int>& moments = elements_[k];
        const Cone& cone = cones_[k];
        const auto count = std::ssize(moments);
        Matrix result = Matrix::Zero(count, count);
        Matrix image(cone.x.rows(), cone.x.rows());
        for (int j = 0, first = 0, last = 0; j < count; ++j, first = last) {
            if (poll_.reached_after(kWorkPerEntry * static_cast<double>(entries.size())))
                return std::nullopt;
            while (last < std::ssize(entries) && entries[last].moment == moments[j]) ++last;
            Matrix left(cone.x.rows(), last - first);
            Matrix right(last - first, cone.x.rows());
            for (int e = first; e < last; ++e) {
                left.col(e - first) = entries[e].coefficient * cone.x.col(entries[e].row);
                right.row(e - first) = cone.inverse.col(entries[e].column);
            }
            image.noalias() = left * right;
            for (int e = first, i = j; e < std::ssize(entries); ++e) {
                const auto& [moment, row, column, coefficient] = entries[e];
                if (moment == constant_) break;
                if (moment != moments[i]) ++i;
                result(i, j) += coefficient * image(row, column);
            }
        }
        return result;
    }

    /// Towards XS = target·I. A corrector allows for the product of the last direction's parts.
    void find_direction(double target, bool corrects) {
        dy_ = -cost_;
        for (int k = 0; k < std::ssize(cones_); ++k) {
            Cone& cone = cones_[k];
            Matrix aim = target * Matrix::Identity(cone.x.rows(), cone.x.rows());
            if (corrects) aim -= product(cone.dx, cone.ds);
            cone.ds = value(program_.blocks[k], y_) - cone.s;
            cone.dx = product(aim - product(cone.x, cone.ds), cone.inverse);
            for (const auto& [moment, i, j, coefficient] : program_.blocks[k].entries) {
                dy_[moment] += coefficient * cone.dx(i, j);
            }
        }
        for (int i = 0; i < lambda_.size(); ++i) {
            const Entries& entries = program_.equations[i].entries;
            const double weight = lambda_[i] - penalty_ * value(entries, y_);
            for (const auto& entry : entries) dy_[entry.moment] += weight * entry.coefficient;
        }
        dy_[constant_] = 0;
        system_.solve(dy_);

        for (int k = 0; k < std::ssize(cones_); ++k) {
            Cone& cone = cones_[k];
            const Matrix move = value(program_.blocks[k], dy_);
            const Matrix next = cone.dx - product(product(cone.x, move), cone.inverse);
            cone.dx = 0.5 * (next + next.transpose()) - cone.x;
            cone.ds += move;
        }
        d_lambda_.resize(lambda_.size());
        for (int i = 0; i < lambda_.size(); ++i) {
            const Entries& entries = program_.equations[i].entries;
            d_lambda_[i] = -penalty_ * (value(entries, y_) + value(entries, dy_));
        }
    }

    /// At most 1, and short of the cones' boundary. It is 0 if there is no room.
    [[nodiscard]] double longest_step(Matrix Cone::*point, Matrix Cone::*direction) const {
        constexpr double kShareOfTheWay = 0.95;  // The usual, for this direction.
        constexpr double kRetreat = 0.9;
        constexpr double kShortest = 1e-4;
        double step = 1;
        for (const Cone& cone : cones_) {
            while (!is_definite(cone.*point + step / kShareOfTheWay * cone.*direction)) {
                step *= kRetreat;
                if (step < kShortest) return 0;
            }
        }
        return step;
    }

    /// The trace of XS after steps of these lengths.
    [[nodiscard]] double gap_after(double dual, double primal) const {
        double gap = 0;
        for (const auto& [x, s, inverse, dx, ds] : cones_) {
            gap += dual == 0 && primal == 0 ? x.cwiseProduct(s).sum()
                                            : (x + dual * dx).cwiseProduct(s + primal * ds).sum();
        }
        return gap;
    }

    /// cost·y = r·y + X·A(y) + λ·Ey for the residual r. The last two are as good as non-negative,
    /// and the first is bounded over the moments' ranges.
    [[nodiscard]] double proved_bound() const {
        Vector residual = cost_;
        double loss = 0;
        double mass = cost_.lpNorm<1>();
        auto roundings = static_cast<double>(residual.size());
        for (int k = 0; k < std::ssize(cones_); ++k) {
            const Matrix& x = cones_[k].x;
            if (!is_definite(x)) return -kInfinity;
            // Success in floating point proves it up to about order·epsilon·norm (Rump, 2006).
            const double deficit = 4 * static_cast<double>(x.size()) * kEpsilon * x.norm();
            for (const auto& [moment, i, j, coefficient] : program_.blocks[k].entries) {
                residual[moment] -= coefficient * x(i, j);
                mass += std::abs(coefficient * x(i, j));
                if (i == j) loss += deficit * std::abs(coefficient);
                ++roundings;
            }
        }
        for (int i = 0; i < lambda_.size(); ++i) {
            loss += std::abs(lambda_[i]) * program_.equations[i].error;
            for (const auto& entry : program_.equations[i].entries) {
                residual[entry.moment] -= lambda_[i] * entry.coefficient;
                mass += std::abs(lambda_[i] * entry.coefficient);
                ++roundings;
            }
        }
        const double bound = residual[constant_] - residual.head(constant_).lpNorm<1>() - loss -
                             2 * (roundings + 2) * kEpsilon * (mass + loss);
        return std::isfinite(bound) ? bound : -kInfinity;
    }

    const SemidefiniteProgram& program_;
    const Deadline& deadline_;
    DeadlinePoll poll_{deadline_};
    int constant_;  ///< The moment that is 1.
    Vector cost_;
    std::vector<std::vector<int>> elements_;
    FrontalSystem system_;
    double scale_ = 1;
    int total_order_ = 0;

    std::vector<Cone> cones_;
    Vector y_;
    Vector lambda_;
    Vector dy_;
    Vector d_lambda_;
    double penalty_ = 1;
    double shift_ = 1e-14;  ///< Some tens of ulps at first.
};

}  // namespace

SemidefiniteSolution solve_semidefinite(const SemidefiniteProgram& program, double cutoff,
                                        const Deadline& deadline) {
    return PathFollower(program, deadline).run(cutoff);
}

}  // namespace rltasl
