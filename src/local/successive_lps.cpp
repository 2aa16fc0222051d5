// Successive linear programming (Griffith and Stewart, 1961). Each step minimises the linearised
// objective, and before that the linearised violations, within a limit on each nonlinear variable's
// move. A limit shrinks when its variable turns back. Where the optimum is a vertex of the
// linearisation, as it mostly is in pooling and blending, this is Newton's method. In a multilinear
// model, some steps hold enough variables to make the LP exact, as in Haverly's alternation.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "local/local_solvers.hpp"
#include "local/scaled_problem.hpp"
#include "lp/simplex/native_engine.hpp"

namespace rltasl {
namespace {

class SuccessiveLps {
  public:
    explicit SuccessiveLps(ScaledProblem& problem)
        : problem_(problem),
          variables_(problem.variable_count()),
          rows_(problem.row_count()),
          engine_(lp::make_native_engine()),
          now_(problem.values()),
          last_moves_(variables_),
          limits_(variables_, kInfinity),
          partners_(variables_),
          queue_(variables_) {
        // Of a variable's unit. On public models, 0.3 led to worse points.
        constexpr double kFirstLimit = 0.1;
        for (const auto& [a, b] :
             std::span(problem.places()).subspan(problem.jacobian_places().size())) {
            limits_[a] = limits_[b] = kFirstLimit;
            partners_[a].push_back(b);
            partners_[b].push_back(a);
            is_multilinear_ = is_multilinear_ && a != b;
        }
        std::iota(queue_.begin(), queue_.end(), 0);
    }

    /// Ends at the best feasible iterate, if there is one.
    void solve(const Deadline& deadline, Work budget) {
        iterate(deadline, budget);
        if (best_.size() > 0) problem_.move_to(best_);
    }

    [[nodiscard]] Work work() const { return work_; }

  private:
    void iterate(const Deadline& deadline, Work budget) {
        constexpr int kMostSteps = 50;     // The limits of swinging variables are tiny by then.
        constexpr double kNear = 1e-6;     // A violation that restoring mends at no cost.
        constexpr double kSettled = 1e-6;  // A change of the objective, relatively.
        // The first steps are exact, to reach the rows, and then every so many, to return to them.
        constexpr int kPeriod = 4;
        constexpr int kMostStalls = 6;
        constexpr double kStall = 0.95;  // A step stalls if it leaves this share of the violation.
        double objective = kInfinity;
        double best_objective = kInfinity;
        double least_violation = kInfinity;
        for (int steps = 0, stalls = 0; steps < kMostSteps && stalls < kMostStalls; ++steps) {
            const bool is_exact =
                is_multilinear_ && (steps < kPeriod || (steps + 1) % kPeriod == 0);
            if (work_ >= budget || deadline.reached()) return;
            if (!step(is_exact, {.deadline = deadline, .work = budget - work_})) return;
            const double before = std::exchange(objective, problem_.move_to(now_));
            now_ = problem_.values();
            if (problem_.worst_violation() <= kNear) {
                if (objective < best_objective) {
                    best_objective = objective;
                    best_ = now_;
                }
                if (!is_exact && std::abs(objective - before) <= kSettled * std::abs(objective))
                    return;
            }
            if (is_exact) continue;
            // What the LP itself could not mend.
            stalls = violation_ > kNear && violation_ > kStall * least_violation ? stalls + 1 : 0;
            least_violation =
                violation_ > kNear ? std::min(least_violation, violation_) : kInfinity;
        }
    }

    /// Limits that free no two factors of a product, so that the LP is exact. Those that have been
    /// held longest go first.
    [[nodiscard]] std::vector<double> alternate() {
        std::vector<double> limits(variables_, kInfinity);
        for (const int k : queue_) {
            if (limits[k] == 0) continue;
            for (const int partner : partners_[k]) limits[partner] = 0;
        }
        std::stable_partition(queue_.begin(), queue_.end(), [&](int k) { return limits[k] == 0; });
        return limits;
    }

    /// The columns are the moves, and then for each row the part of its violation that stays.
    [[nodiscard]] lp::Problem linearisation(std::span<const double> limits) {
        constexpr double kPenalty = 100;  // Beside the scaled slopes, which are at most 1.
        lp::Problem lp;
        const Eigen::VectorXd slopes = problem_.objective_gradient();
        const std::vector<Interval>& ranges = problem_.ranges();
        const auto add_column = [&](double cost, Interval range) {
            lp.cost.push_back(cost);
            lp.lower.push_back(range.lower);
            lp.upper.push_back(range.upper);
        };
        const auto room_of = [&](int k, double limit) {
            const auto to = [&](double end) {
                const double room = std::clamp(end - now_[k], -limit, limit);
                return std::abs(room) < lp::kLargestNumber ? room : std::copysign(kInfinity, room);
            };
            return Interval{to(ranges[k].lower), to(ranges[k].upper)};
        };
        for (int k = 0; k < variables_; ++k) add_column(slopes[k], room_of(k, limits[k]));
        std::ignore = problem_.linearise(Eigen::VectorXd::Zero(rows_), entries_);
        const std::span<const NewtonSystem::Place> places = problem_.jacobian_places();
        for (std::size_t k = variables_, next = 0; k < ranges.size(); ++k) {
            for (; next < places.size() && places[next].row == static_cast<int>(k); ++next)
                lp.rows.add_entry(places[next].column, entries_[next]);
            const Interval room = room_of(static_cast<int>(k), kInfinity);
            const double miss = room.clamp(0);
            lp.rows.add_entry(lp.column_count(), miss > 0 ? 1 : -1);
            lp.rows.finish_row(room.lower, room.upper);
            add_column(kPenalty, {0, std::abs(miss)});
        }
        return lp;
    }

    /// Whether an engine can take its numbers. Near a function's pole it cannot.
    [[nodiscard]] bool is_tame(const lp::Problem& lp) const {
        const auto is_small = [](double value) { return std::abs(value) < lp::kLargestNumber; };
        const auto is_finite = [](double value) { return std::isfinite(value); };
        return std::ranges::all_of(lp.rows.values, is_small) &&
               std::ranges::all_of(lp.cost, is_small) && std::ranges::all_of(now_, is_small) &&
               std::ranges::all_of(std::span(lp.upper).subspan(variables_), is_finite);
    }

    /// Returns false if the LP has no optimum.
    bool step(bool is_exact, const lp::Limits& limits) {
        constexpr double kShrinking = 0.4;  // Faster than the growth, so that a swing dies down.
        constexpr double kGrowth = 1.5;
        constexpr Work kWorkPerEntry = 0.03;  // An estimate for writing the LP.
        const lp::Problem lp = linearisation(is_exact ? alternate() : limits_);
        if (!is_tame(lp)) return false;
        const lp::Basis basis = engine_->basis();
        engine_->load(lp);
        // With half of the factors held, most of the last basis would have to go.
        if (!basis.columns.empty() && !is_exact) engine_->set_basis(basis);
        const lp::Solution solution = engine_->solve(limits);
        work_ += solution.work + kWorkPerEntry * static_cast<double>(lp.rows.values.size());
        if (solution.outcome != lp::Outcome::kOptimal) return false;
        for (int k = 0; k < variables_; ++k) {
            const double move = solution.point[k];
            now_[k] = problem_.ranges()[k].clamp(now_[k] + move);
            if (is_exact || std::isinf(limits_[k]) || move == 0) continue;
            if (move * std::exchange(last_moves_[k], move) < 0) {
                limits_[k] *= kShrinking;
            } else if (std::abs(move) >= limits_[k]) {
                limits_[k] *= kGrowth;
            }
        }
        violation_ = std::reduce(solution.point.begin() + variables_, solution.point.end());
        return true;
    }

    ScaledProblem& problem_;
    int variables_;
    int rows_;
    std::unique_ptr<lp::Engine> engine_;
    Eigen::VectorXd now_;  ///< The variables, and the rows' values.
    std::vector<double> last_moves_;
    std::vector<double> limits_;
    std::vector<std::vector<int>> partners_;  ///< In products.
    std::vector<int> queue_;
    bool is_multilinear_ = true;
    Eigen::VectorXd best_;
    std::vector<double> entries_;
    double violation_ = 0;  ///< Of the last LP's rows.
    Work work_ = 0;
};

}  // namespace

LocalSolution solve_by_successive_lps(Derivatives& derivatives, const Box& box, Point start,
                                      const Deadline& deadline, Work budget) {
    const Work before = derivatives.work();
    ScaledProblem problem(derivatives, box, std::move(start));
    if (problem.variable_count() == 0) return {problem.point()};
    SuccessiveLps method(problem);
    method.solve(deadline, budget);
    return {problem.point(), method.work() + derivatives.work() - before};
}

}  // namespace rltasl
