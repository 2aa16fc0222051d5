#include <Eigen/Cholesky>
#include <utility>

#include "local/local_solvers.hpp"
#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// Minimises  f + Σ penalty/2 · dist(g + multiplier/penalty, sides)²  over the box, then updates
/// the multipliers, and so on. Variables and functions are scaled to have sizes near 1.
class AugmentedLagrangian {
  public:
    AugmentedLagrangian(Derivatives& derivatives, const Box& box, Point start)
        : derivatives_(derivatives),
          box_(box),
          x_(std::move(start)),
          units_(x_.size()),
          scales_(derivatives.function_count()),
          multipliers_(derivatives.function_count()),
          weights_(derivatives.function_count()),
          partials_(derivatives.function_count()),
          curvatures_(derivatives.pairs().size()) {
        for (const VariableId j : x_.ids()) x_[j] = box[j].clamp(x_[j]);
        for (int i = 0; i < derivatives.function_count(); ++i) {
            partials_[i].resize(derivatives.variables(i).size());
        }
    }

    LocalSolution solve(const Deadline& deadline, Work budget) {
        // A heuristic must be cheap, so a start that converges slowly is given up.
        constexpr int kMostRounds = 30;
        constexpr int kMostSteps = 30;
        constexpr int kMostStalls = 4;
        constexpr double kStall = 0.8;  // A round stalls if it leaves this share of the violation.
        constexpr double kFeasible = 1e-8;  // A hundredth of the default `feastol`.
        // The usual rule: the penalty grows tenfold unless the violation falls fast.
        constexpr double kFastFall = 0.2;
        constexpr double kPenaltyGrowth = 10;
        constexpr double kLargestPenalty = 1e8;  // Beyond it the Hessian loses half its digits.
        // Gains of the merit, which go as the square of the error. Early multipliers are rough, so
        // early rounds may be too. Without rows, one round is enough.
        constexpr double kFirstAccuracy = 1e-5;
        constexpr double kAccuracyWithoutRows = 1e-12;
        constexpr double kSufficientAccuracy = 1e-11;
        constexpr double kFinestAccuracy = 1e-24;
        constexpr double kSharpening = 1e-3;
        double least_violation = kInfinity;
        double accuracy =
            derivatives_.function_count() == 1 ? kAccuracyWithoutRows : kFirstAccuracy;
        for (int round = 0, stalls = 0;
             round < kMostRounds && work_ < budget && stalls < kMostStalls; ++round) {
            rescale(round == 0);
            int steps = 0;
            while (steps < kMostSteps && !deadline.reached() && descend(accuracy)) ++steps;
            if (deadline.reached()) break;
            merit(x_);
            const double worst = worst_violation();
            if (worst <= kFeasible && accuracy <= kSufficientAccuracy) break;
            // Multipliers from an unfinished descent mislead, so that gets a second round first.
            if (steps == kMostSteps && round % 2 == 0) continue;
            multipliers_ = weights_;
            if (worst > kFeasible && worst > kFastFall * least_violation) {
                penalty_ = std::min(kPenaltyGrowth * penalty_, kLargestPenalty);
            }
            stalls = worst > kStall * least_violation ? stalls + 1 : 0;
            least_violation = std::min(least_violation, worst);
            accuracy = std::max(accuracy * kSharpening, kFinestAccuracy);
        }
        return {std::move(x_), work_};
    }

  private:
    /// The objective keeps its first scale, to which the multipliers refer.
    void rescale(bool with_objective) {
        constexpr double kReach = 10;  // A wide range is measured by the size of the value instead.
        constexpr double kLeastSlope = 0.1;  // A function that is flat here may not be elsewhere.
        for (const VariableId j : x_.ids()) {
            units_[j] = std::min(box_[j].width(), kReach * std::max(1.0, std::abs(x_[j])));
        }
        derivatives_.move_to(x_);
        for (int i = with_objective ? 0 : 1; i < derivatives_.function_count(); ++i) {
            derivatives_.gradient(i, partials_[i]);
            double largest = 0;
            for (std::size_t k = 0; k < partials_[i].size(); ++k) {
                largest = std::max(
                    largest, std::abs(partials_[i][k]) * units_[derivatives_.variables(i)[k]]);
            }
            scales_[i] = 1 / std::max(largest, kLeastSlope);
        }
    }

    [[nodiscard]] Interval sides(int function) const { return derivatives_.sides(function); }

    [[nodiscard]] double worst_violation() const {
        double worst = 0;
        for (int i = 1; i < derivatives_.function_count(); ++i) {
            worst = std::max(worst, violation(derivatives_.value(i), sides(i)));
        }
        return worst;
    }

    /// Also sets `weights_`, with which the functions' gradients add up to the merit's.
    double merit(const Point& x) {
        derivatives_.move_to(x);
        weights_[0] = scales_[0];
        double sum = scales_[0] * derivatives_.value(0);
        for (int i = 1; i < derivatives_.function_count(); ++i) {
            const double stiffness = penalty_ * scales_[i] * scales_[i];
            const double shifted = derivatives_.value(i) + multipliers_[i] / stiffness;
            const double distance = shifted - sides(i).clamp(shifted);
            weights_[i] = stiffness * distance;
            sum += weights_[i] * distance / 2;
        }
        return sum;
    }

    Point merit_gradient() {
        Point gradient(x_.size(), 0.0);
        for (int i = 0; i < derivatives_.function_count(); ++i) {
            if (!is_active(i)) continue;
            derivatives_.gradient(i, partials_[i]);
            for (std::size_t k = 0; k < partials_[i].size(); ++k) {
                gradient[derivatives_.variables(i)[k]] += weights_[i] * partials_[i][k];
            }
        }
        return gradient;
    }

    [[nodiscard]] bool is_active(int function) const {
        return function == 0 || weights_[function] != 0 || sides(function).is_point();
    }

    /// The lower triangle, in scaled variables.
    Eigen::MatrixXd merit_hessian() {
        Eigen::MatrixXd hessian = Eigen::MatrixXd::Zero(x_.size(), x_.size());
        derivatives_.hessian(weights_, curvatures_);
        for (std::size_t k = 0; k < curvatures_.size(); ++k) {
            const auto [a, b] = derivatives_.pairs()[k];
            hessian(index(a), index(b)) = curvatures_[k] * units_[a] * units_[b];
        }
        for (int i = 1; i < derivatives_.function_count(); ++i) {
            if (!is_active(i)) continue;
            const std::vector<VariableId>& variables = derivatives_.variables(i);
            for (std::size_t b = 0; b < variables.size(); ++b) {
                const double factor =
                    penalty_ * scales_[i] * scales_[i] * partials_[i][b] * units_[variables[b]];
                for (std::size_t a = b; factor != 0 && a < variables.size(); ++a) {
                    hessian(index(variables[a]), index(variables[b])) +=
                        factor * partials_[i][a] * units_[variables[a]];
                }
            }
            constexpr Work kWorkPerEntry = 1e-3;  // An estimate for a scattered addition.
            work_ += kWorkPerEntry * static_cast<double>(variables.size() * variables.size());
        }
        return hessian;
    }

    /// Newton's direction in the variables that are free to move, shifted to be one of descent.
    /// Variables that it would push through their bounds are held there, and it is found again.
    Point direction(const Point& gradient) {
        constexpr double kAtBound = 1e-9;  // In units. So little room allows no useful step.
        constexpr int kMostAttempts = 3;   // Each costs a factorisation.
        const Eigen::MatrixXd hessian = merit_hessian();
        const auto is_blocked = [&](VariableId j, double move) {
            const double room = move > 0 ? box_[j].upper - x_[j] : x_[j] - box_[j].lower;
            return room <= kAtBound * units_[j];
        };
        std::vector<int> free;
        for (const VariableId j : x_.ids()) {
            if (!is_blocked(j, -gradient[j])) free.push_back(index(j));
        }
        Point move(x_.size(), 0.0);
        for (int attempt = 0; attempt < kMostAttempts && !free.empty(); ++attempt) {
            Eigen::VectorXd pull(free.size());
            for (int k = 0; k < pull.size(); ++k) {
                pull[k] = -gradient.items()[free[k]] * units_.items()[free[k]];
            }
            const Eigen::VectorXd step = solve_shifted(hessian(free, free), pull);
            std::ranges::fill(move, 0.0);
            for (int k = 0; k < pull.size(); ++k) {
                move.items()[free[k]] = step[k] * units_.items()[free[k]];
            }
            if (std::erase_if(
                    free, [&](int j) { return is_blocked(VariableId{j}, move.items()[j]); }) == 0) {
                break;
            }
        }
        return move;
    }

    Eigen::VectorXd solve_shifted(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& pull) {
        // The shift grows as in Ipopt's correction of the inertia (Wächter and Biegler, 2006).
        constexpr double kFirstShift = 1e-4;
        constexpr double kShiftGrowth = 8;
        constexpr double kLargestShift = 1e20;
        constexpr double kShiftPerSlope = 0.01;  // Bounds the step where the merit is flat.
        // Estimates for allocating, copying and Cholesky's factorisation.
        constexpr Work kSetUp = 2;
        constexpr Work kWorkPerSquare = 2e-3;
        constexpr Work kWorkPerCube = 5e-5;
        const auto size = static_cast<double>(pull.size());
        for (; shift_ < kLargestShift; shift_ = std::max(shift_ * kShiftGrowth, kFirstShift)) {
            work_ += kSetUp + kWorkPerSquare * size * size + kWorkPerCube * size * size * size;
            const double shift = shift_ + kShiftPerSlope * pull.lpNorm<Eigen::Infinity>();
            const Eigen::LLT<Eigen::MatrixXd> factor(
                matrix + shift * Eigen::MatrixXd::Identity(pull.size(), pull.size()));
            if (factor.info() == Eigen::Success) return factor.solve(pull);
        }
        return Eigen::VectorXd::Zero(pull.size());
    }

    /// Takes one step. Returns false once a step gains less than `accuracy`.
    bool descend(double accuracy) {
        // As in Levenberg and Marquardt's method, the shift fades while steps succeed, and grows
        // faster than that after one had to be cut short.
        constexpr double kShiftDecay = 4;
        constexpr double kLeastShift = 1e-10;
        constexpr double kShiftGrowth = 16;
        constexpr double kLeastRaisedShift = 1e-6;
        constexpr double kBacktracking = 3;
        constexpr int kMostAttempts = 15;          // The last step is 2e-7 of the first.
        constexpr double kArmijo = 1e-4;           // The usual share of the predicted gain.
        constexpr double kRounding = 1e-14;        // Of the merit: some tens of ulps.
        constexpr double kShareOfRounding = 1e-3;  // The gradient sees gains that the merit cannot.
        const double before = merit(x_);
        const Point gradient = merit_gradient();
        shift_ = std::max(shift_ / kShiftDecay, kLeastShift);
        const Point move = direction(gradient);
        Point trial = x_;
        double length = 1;
        for (int attempt = 0; attempt < kMostAttempts; ++attempt, length /= kBacktracking) {
            double predicted = 0;
            for (const VariableId j : x_.ids()) {
                trial[j] = box_[j].clamp(x_[j] + length * move[j]);
                predicted -= gradient[j] * (trial[j] - x_[j]);
            }
            const double rounding = kRounding * (1 + std::abs(before));
            if (predicted >= 0 && merit(trial) <= before - kArmijo * predicted + rounding) {
                x_ = std::move(trial);
                if (attempt > 1) shift_ = std::max(shift_ * kShiftGrowth, kLeastRaisedShift);
                return predicted > std::max(accuracy, kShareOfRounding * rounding) || attempt > 0;
            }
        }
        return false;
    }

    /// With slopes near 1, the first round then misses the rows by about a hundredth.
    static constexpr double kFirstPenalty = 100;

    Derivatives& derivatives_;
    const Box& box_;
    Point x_;
    Point units_;
    std::vector<double> scales_;
    std::vector<double> multipliers_;
    std::vector<double> weights_;
    std::vector<std::vector<double>> partials_;
    std::vector<double> curvatures_;
    double penalty_ = kFirstPenalty;
    double shift_ = 0;
    Work work_ = 0;
};

}  // namespace

LocalSolution solve_by_newton(Derivatives& derivatives, const Box& box, Point start,
                              const Deadline& deadline, Work budget) {
    const Work before = derivatives.work();
    LocalSolution solution =
        AugmentedLagrangian(derivatives, box, std::move(start)).solve(deadline, budget);
    solution.work += derivatives.work() - before;
    return solution;
}

}  // namespace rltasl
