// A primal-dual interior method on an augmented Lagrangian. With slacks s and estimates λ of the
// multipliers, each round takes Newton steps on
//     minimise  f − μ·Σ log(distance to a bound) + δ·|y|²/2   subject to  g − s + δ·(λ − y) = 0,
// with the filter line search of Wächter and Biegler (2006). Then λ moves to y, and μ or δ shrinks.
// That problem is always feasible, so the model may have dependent rows or no interior.

#include <utility>

#include "local/local_solvers.hpp"
#include "local/scaled_problem.hpp"

namespace rltasl {
namespace {

class InteriorMethod {
  public:
    explicit InteriorMethod(ScaledProblem& problem)
        : problem_(problem),
          rows_(problem.row_count()),
          system_(problem.variable_count(), rows_, problem.places()),
          v_(problem.values()),
          y_(Vector::Zero(rows_)),
          estimates_(y_),
          compliance_(rows_) {
        constexpr double kFar = 1e12;   // A bound further off is as good as none.
        constexpr double kPush = 0.01;  // Off the bounds, as in Ipopt.
        for (int k = 0; k < v_.size(); ++k) {
            const Interval range = problem.ranges()[k];
            const double push = kPush * std::min(1.0, range.width());
            v_[k] = Interval{range.lower + push, range.upper - push}.clamp(v_[k]);
            if (range.is_point()) continue;
            if (range.lower > v_[k] - kFar) walls_.push_back({k, 1, range.lower});
            if (range.upper < v_[k] + kFar) walls_.push_back({k, -1, range.upper});
        }
        for (Wall& wall : walls_) wall.multiplier = mu_ / wall.distance(v_);
    }

    void solve(const Deadline& deadline, Work budget) {
        budget_ = budget;
        constexpr int kMostSteps = 300;   // A heuristic gives up on a start that converges slowly.
        constexpr double kLeast = 1e-10;  // Of μ and δ: well below the violation that is allowed.
        constexpr double kFeasible = 1e-8;  // A hundredth of the default `feastol`.
        // The usual rule of augmented Lagrangians: ten times stiffer unless the residual halves.
        constexpr double kLag = 0.5;
        constexpr double kStiffening = 10;
        constexpr double kBarrierDecay = 5;  // Ipopt's linear rate.
        // A residual that hardly falls for some rounds of a stiff problem is locally infeasible.
        constexpr double kStall = 0.9;
        constexpr double kStiff = 1e-6;
        constexpr int kMostStalls = 4;
        if (!system_.is_affordable()) return;
        double last_residual = kInfinity;
        for (int stalls = 0; steps_ < kMostSteps && stalls < kMostStalls && !must_stop(deadline);) {
            run_round(deadline);
            problem_.move_to(v_);
            const bool is_feasible = problem_.worst_violation() <= kFeasible;
            if (is_feasible && mu_ <= kLeast) return;
            estimates_ = y_;

            const double residual = residuals(v_).lpNorm<Eigen::Infinity>();
            const bool lags = !is_feasible && residual > kLag * last_residual;
            stalls = lags && residual > kStall * last_residual && delta_ <= kStiff ? stalls + 1 : 0;
            if (lags) delta_ = std::max(delta_ / kStiffening, kLeast);
            if (!lags || residual < mu_) mu_ = std::max(mu_ / kBarrierDecay, kLeast);
            last_residual = residual;
        }
    }

    [[nodiscard]] Work work() const { return work_ + system_.work(); }

  private:
    using Vector = Eigen::VectorXd;

    /// Keeps the barrier from driving an unknown with one bound to infinity.
    static constexpr double kDamping = 1e-3;

    /// Small beside the scaled slopes of about 1.
    static constexpr double kFirstMu = 1e-2;

    /// Soft rows allow long first steps, but a chain of n equations gives way to the objective
    /// unless δ is below 1/n².
    static double first_delta(const ScaledProblem& problem) {
        constexpr double kShortestChain = 10;
        constexpr double kLongestChain = 1000;  // Stiffer rows cost the factorisation its digits.
        const auto equations = std::ranges::count_if(problem.ranges(), &Interval::is_point);
        return std::pow(std::clamp(static_cast<double>(equations), kShortestChain, kLongestChain),
                        -2);
    }

    /// One finite bound of an unknown.
    struct Wall {
        int unknown;
        double side;  ///< 1 for a lower bound, −1 for an upper one.
        double position;
        double multiplier = 0;

        [[nodiscard]] double distance(const Vector& v) const {
            return side * (v[unknown] - position);
        }
    };

    struct Standing {
        double objective;
        double infeasibility;
    };

    /// These two need the problem to have been moved to `v`.
    [[nodiscard]] Vector residuals(const Vector& v) const {
        return (problem_.values() - v).tail(rows_);
    }
    [[nodiscard]] Vector mismatches(const Vector& v, const Vector& y) const {
        return residuals(v) + delta_ * (estimates_ - y);
    }

    Standing move_to(const Vector& v, const Vector& y) {
        double objective = problem_.move_to(v) + delta_ / 2 * y.squaredNorm();
        for (const Wall& wall : walls_) {
            objective += mu_ * (kDamping * wall.distance(v) - std::log(wall.distance(v)));
        }
        constexpr Work kWorkPerUnknown = 0.02;  // An estimate, mostly for the logarithms.
        work_ += 1 + kWorkPerUnknown * static_cast<double>(v.size());
        return {objective, mismatches(v, y).lpNorm<1>()};
    }

    [[nodiscard]] bool passes_filter(Standing trial) const {
        // The margins of the filter are Ipopt's.
        constexpr double kInfeasibilityMargin = 1e-5;
        constexpr double kObjectiveMargin = 1e-8;
        constexpr double kRounding = 1e-13;  // Of the objective: some hundreds of ulps.
        // A ceiling on the infeasibility, lest a falling objective excuse any amount of it.
        constexpr double kLargestGrowth = 1e3;
        constexpr double kLeastReference = 0.1;
        const auto is_beaten = [&](Standing old) {
            const double rounding = kRounding * (1 + std::abs(old.objective));
            return trial.infeasibility < (1 - kInfeasibilityMargin) * old.infeasibility ||
                   trial.objective <=
                       old.objective - kObjectiveMargin * old.infeasibility + rounding;
        };
        return std::isfinite(trial.objective) &&
               trial.infeasibility <=
                   kLargestGrowth * std::max(kLeastReference, filter_.front().infeasibility) &&
               std::ranges::all_of(filter_, is_beaten);
    }

    [[nodiscard]] bool must_stop(const Deadline& deadline) const {
        return work() >= budget_ || deadline.reached();
    }

    void run_round(const Deadline& deadline) {
        constexpr int kMostSteps = 15;    // Trades a round's accuracy against fresh estimates.
        constexpr double kAccuracy = 10;  // As in Ipopt.
        filter_.clear();
        for (int own = 0; own < kMostSteps && !must_stop(deadline); ++own) {
            if (step(deadline) <= kAccuracy * mu_) return;
        }
    }

    /// Returns how far the conditions of optimality were from holding, or 0 if there is no step.
    double step(const Deadline& deadline) {
        ++steps_;
        filter_.push_back(move_to(v_, y_));
        const Vector mismatch = mismatches(v_, y_);
        Vector gradient = problem_.differentiate(y_, entries_);
        Vector stationarity = gradient;
        Vector diagonal = Vector::Zero(v_.size());
        double error = mismatch.lpNorm<Eigen::Infinity>();
        for (const Wall& wall : walls_) {
            const double distance = wall.distance(v_);
            gradient[wall.unknown] += wall.side * mu_ * (kDamping - 1 / distance);
            stationarity[wall.unknown] -= wall.side * wall.multiplier;
            diagonal[wall.unknown] += wall.multiplier / distance;
            error = std::max(error, std::abs(wall.multiplier * distance - mu_));
        }

        // The slacks are eliminated: each moves by (dy − gradient)·compliance.
        constexpr double kLeastCurvature = 1e-12;  // For a slack without a wall.
        for (int i = 0; i < rows_; ++i) {
            const int slack = problem_.variable_count() + i;
            const bool is_equation = problem_.ranges()[slack].is_point();
            compliance_[i] = is_equation ? 0 : 1 / (diagonal[slack] + kLeastCurvature);
            if (is_equation) stationarity[slack] = 0;
        }
        diagonal.tail(rows_) = -delta_ - compliance_.array();
        Vector pull = -gradient;
        pull.tail(rows_) = -mismatch - compliance_.cwiseProduct(gradient.tail(rows_));
        // Estimates for the vectors that a step allocates and passes over.
        constexpr Work kSetUp = 3;
        constexpr Work kWorkPerUnknown = 0.1;
        constexpr Work kWorkPerEntry = 0.01;
        work_ += kSetUp + kWorkPerUnknown * static_cast<double>(v_.size()) +
                 kWorkPerEntry * static_cast<double>(entries_.size());
        if (!system_.factorise(entries_, diagonal, deadline)) return 0;
        Vector dv = system_.solve(pull);
        const Vector dy = dv.tail(rows_);
        dv.tail(rows_) = compliance_.cwiseProduct(dy - gradient.tail(rows_));
        if (!dv.allFinite()) return 0;
        advance(dv, dy, mismatch);
        return std::max(error, stationarity.lpNorm<Eigen::Infinity>());
    }

    /// Second-order corrections: takes a trial, to which the problem has been moved, back to the
    /// mismatches that the linearisation promised. Returns whether it then passes.
    bool correct(Vector& v, Vector& y, const Vector& promised, double reach) {
        constexpr int kMostCorrections = 2;  // Each costs a solve.
        for (int k = 0; k < kMostCorrections; ++k) {
            Vector pull = Vector::Zero(v.size());
            pull.tail(rows_) = promised - mismatches(v, y);
            if (!pull.allFinite()) return false;
            Vector dv = system_.solve(pull);
            y += dv.tail(rows_);
            dv.tail(rows_).array() *= compliance_.array();
            v += dv;
            for (const Wall& wall : walls_) {
                const double least = (1 - reach) * wall.distance(v_);
                if (wall.distance(v) < least) v[wall.unknown] = wall.position + wall.side * least;
            }
            if (passes_filter(move_to(v, y))) return true;
        }
        return false;
    }

    /// Backtracks from the longest step that keeps clear of the bounds.
    void advance(const Vector& dv, const Vector& dy, const Vector& mismatch) {
        constexpr double kClearance = 0.01;  // Ipopt's rule: 0.99 of the way, or 1 − μ.
        constexpr int kMostAttempts = 12;    // The last step is 1/2048 of the first.
        // As in Ipopt, a multiplier is held within a wide band around the central path.
        constexpr double kLeastRatio = 1e-6;
        constexpr double kLargestRatio = 1e6;
        const double reach = 1 - std::min(kClearance, mu_);
        const auto multiplier_step = [&](const Wall& wall) {
            return (mu_ - wall.multiplier * wall.side * dv[wall.unknown]) / wall.distance(v_) -
                   wall.multiplier;
        };
        double length = 1;
        double dual_length = 1;
        for (const Wall& wall : walls_) {
            const double approach = -wall.side * dv[wall.unknown];
            if (approach > 0) length = std::min(length, reach * wall.distance(v_) / approach);
            const double fall = -multiplier_step(wall);
            if (fall > 0) dual_length = std::min(dual_length, reach * wall.multiplier / fall);
        }
        for (int attempt = 0; attempt < kMostAttempts; ++attempt, length /= 2) {
            Vector v = v_ + length * dv;
            Vector y = y_ + length * dy;
            if (!passes_filter(move_to(v, y)) &&
                (attempt > 0 || !correct(v, y, (1 - length) * mismatch, reach))) {
                if (attempt == 0) system_.damp();
                continue;
            }
            for (Wall& wall : walls_) {
                const double central = mu_ / wall.distance(v);
                wall.multiplier = std::clamp(wall.multiplier + dual_length * multiplier_step(wall),
                                             kLeastRatio * central, kLargestRatio * central);
            }
            v_ = v;
            y_ = y;
            return;
        }
        filter_.clear();
    }

    ScaledProblem& problem_;
    int rows_;
    NewtonSystem system_;
    Vector v_;  ///< The unknowns.
    Vector y_;
    Vector estimates_;
    Vector compliance_;  ///< Of the slacks, in the last factorisation.
    std::vector<Wall> walls_;
    std::vector<Standing> filter_;
    std::vector<double> entries_;
    double mu_ = kFirstMu;
    double delta_ = first_delta(problem_);
    int steps_ = 0;
    Work budget_ = 0;
    Work work_ = 0;
};

}  // namespace

LocalSolution solve_by_interior_method(Derivatives& derivatives, const Box& box, Point start,
                                       const Deadline& deadline, Work budget) {
    const Work before = derivatives.work();
    ScaledProblem problem(derivatives, box, std::move(start));
    if (problem.variable_count() == 0) return {problem.point()};
    InteriorMethod method(problem);
    method.solve(deadline, budget);
    return {problem.point(), method.work() + derivatives.work() - before};
}

}  // namespace rltasl
