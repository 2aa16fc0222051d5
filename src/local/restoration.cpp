// The method of Levenberg and Marquardt on the rows' violations r. A step minimises
//     |r + J·d|²/(damping·|r|) + Σ d²/mobility,
// where an unknown near a bound has little mobility, as in Coleman and Li's affine scaling. With
// the factor |r| it converges quadratically even where rows are dependent (Fan and Yuan, 2005).

#include <utility>

#include "local/local_solvers.hpp"
#include "local/scaled_problem.hpp"

namespace rltasl {
namespace {

class Restoration {
  public:
    explicit Restoration(ScaledProblem& problem)
        : problem_(problem),
          variables_(problem.variable_count()),
          rows_(problem.row_count()),
          system_(variables_, rows_, problem.jacobian_places()),
          now_(move_to(problem.values())) {}

    void solve(double tolerance, const Deadline& deadline, Work budget) {
        // Some steps that leave most of the violation are near a local minimum of it.
        constexpr int kStepsPerRound = 10;
        constexpr double kStall = 0.8;
        constexpr int kMostSteps = 100;  // A start that converges more slowly is given up.
        if (!system_.is_affordable()) return;
        double mark = now_.size;
        for (int steps = 1; steps <= kMostSteps && problem_.worst_violation() > tolerance &&
                            work() < budget && !deadline.reached() && step(deadline);
             ++steps) {
            if (steps % kStepsPerRound != 0) continue;
            if (now_.size > kStall * std::exchange(mark, now_.size)) return;
        }
    }

    [[nodiscard]] Work work() const { return work_ + system_.work(); }

  private:
    using Vector = Eigen::VectorXd;

    struct Iterate {
        Vector unknowns;
        Vector violations;
        double size;
    };

    /// Clamps the variables, and gives each slack its best value.
    Iterate move_to(Vector v) {
        const std::vector<Interval>& ranges = problem_.ranges();
        for (int k = 0; k < variables_; ++k) v[k] = ranges[k].clamp(v[k]);
        problem_.move_to(v);
        const Vector values = problem_.values();
        for (int k = variables_; k < v.size(); ++k) v[k] = ranges[k].clamp(values[k]);
        // Estimates for the vectors that a trial allocates and passes over.
        constexpr Work kSetUp = 2;
        constexpr Work kWorkPerUnknown = 0.05;
        work_ += kSetUp + kWorkPerUnknown * static_cast<double>(v.size());
        Vector violations = (values - v).tail(rows_);
        const double size = violations.norm();
        return {std::move(v), std::move(violations), size};
    }

    /// The distance to the nearer bound, with the violation added unless that bound is ahead.
    [[nodiscard]] Vector mobilities(const Vector& gradient) const {
        const double worst = now_.violations.lpNorm<Eigen::Infinity>();
        Vector mobility(gradient.size());
        for (int k = 0; k < gradient.size(); ++k) {
            const double down = now_.unknowns[k] - problem_.ranges()[k].lower;
            const double up = problem_.ranges()[k].upper - now_.unknowns[k];
            mobility[k] = std::min(
                {1.0, down + (gradient[k] < 0 ? worst : 0), up + (gradient[k] > 0 ? worst : 0)});
        }
        return mobility;
    }

    /// Returns whether it lowered the violation.
    bool step(const Deadline& deadline) {
        // The damping grows faster than it fades, so that fewer factorisations are wasted.
        constexpr double kGrowth = 10;
        constexpr double kDecay = 5;
        constexpr int kMostAttempts = 8;
        constexpr double kLeastMobility = 1e-20;  // Only keeps the diagonal finite,
        constexpr double kLeastSoftness = 1e-14;  // and this the pivots off 0.
        const Vector mobility = mobilities(problem_.linearise(now_.violations, entries_));
        Vector diagonal = (mobility.array() + kLeastMobility).inverse();
        bool has_gained = false;
        for (int attempt = 0; attempt < kMostAttempts && !has_gained && !deadline.reached();
             ++attempt) {
            diagonal.tail(rows_) =
                -mobility.tail(rows_).array() - std::max(damping_ * now_.size, kLeastSoftness);
            has_gained = system_.factorise(entries_, diagonal, deadline) && follow_chords();
            damping_ *= has_gained ? 1 / kDecay : kGrowth;
        }
        problem_.move_to(now_.unknowns);
        return has_gained;
    }

    /// Several steps on one factorisation. The first may lose what the others regain, as it does
    /// along a curved row.
    bool follow_chords() {
        constexpr int kMostChords = 3;  // Together they cost about as much as a factorisation.
        const double before = now_.size;
        Iterate trial = now_;
        Vector pull = Vector::Zero(variables_ + rows_);
        double last = kInfinity;
        for (int chord = 0; chord < kMostChords; ++chord) {
            pull.tail(rows_) = -trial.violations;
            const Vector move = system_.solve(pull);
            if (!move.allFinite()) break;
            trial = move_to(trial.unknowns + move);
            if (!(trial.size < std::exchange(last, trial.size))) break;
            if (trial.size < before) now_ = trial;
        }
        return now_.size < before;
    }

    /// Small beside the scaled slopes of about 1.
    static constexpr double kFirstDamping = 1e-2;

    ScaledProblem& problem_;
    int variables_;
    int rows_;
    NewtonSystem system_;
    Work work_ = 0;
    Iterate now_;
    std::vector<double> entries_;
    double damping_ = kFirstDamping;
};

}  // namespace

LocalSolution restore_feasibility(Derivatives& derivatives, const Box& box, Point start,
                                  double tolerance, const Deadline& deadline, Work budget) {
    const Work before = derivatives.work();
    ScaledProblem problem(derivatives, box, std::move(start));
    if (problem.variable_count() == 0) return {problem.point()};
    Restoration restoration(problem);
    restoration.solve(tolerance, deadline, budget);
    return {problem.point(), restoration.work() + derivatives.work() - before};
}

}  // namespace rltasl
