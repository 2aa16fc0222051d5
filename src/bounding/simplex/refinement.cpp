#include "bounding/simplex/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "lp/equilibration.hpp"
#include "lp/simplex/native_engine.hpp"

namespace rltasl {
namespace {

// These sizes are in the correction LP, where the largest violation is 1.

/// Far above an engine's tolerance, and too small to harm a bound more than the violations do.
constexpr double kWantedMargin = 1e-2;

/// A form that is left with less than this has no margin: ten times an engine's tolerance.
constexpr double kNoMargin = 1e-6;

/// An unknown that is left with less than this is what rounding has made of zero.
constexpr double kLeftOfZero = 1e-9;

/// No correction is expected to go this far, so the LP is not told of limits beyond it.
constexpr double kOutOfReach = 1e7;

lp::Rows rounded_forms(const SignSystem& system) {
    lp::Rows rows;
    for (const SignCondition& condition : system.conditions) {
        for (const auto& [i, a] : condition.form.entries) rows.add_entry(i, a.nearest());
        rows.finish_row(0, 0);
    }
    return rows;
}

class Refinement {
  public:
    Refinement(const SignSystem& system, std::span<const double> start)
        : system_(system),
          values_(start.begin(), start.end()),
          forms_(system.conditions.size()),
          units_(rounded_forms(system), static_cast<int>(start.size())) {
        drop_wrong_signs();
    }

    [[nodiscard]] const std::vector<Number>& values() const { return values_; }

    /// Works out the forms, as it must before the first step. Returns whether it may go on.
    [[nodiscard]] bool evaluate_forms(Allowance& allowance) {
        constexpr Work kWorkPerEntry = 1.5;  // A product and a sum of short fractions.
        for (std::size_t c = 0; c < forms_.size(); ++c) {
            const Equation<Number>& form = system_.conditions[c].form;
            Number sum = form.constant;
            for (const auto& [i, a] : form.entries) sum = sum + a * values_[i];
            forms_[c] = sum.nearest() / units_.row_units[c];
            if (!std::isfinite(forms_[c]) ||
                !allowance.spend(kWorkPerEntry * std::ssize(form.entries)))
                return false;
        }
        return true;
    }

    /// Moves the values. Returns the conditions that are then left to solve as equations.
    [[nodiscard]] std::optional<std::vector<int>> step(Allowance& allowance) {
        violation_ = largest_violation();
        if (violation_ == 0) return std::vector<int>{};
        std::vector<int> conditions;
        const lp::Problem problem = correction_lp(conditions);
        const std::unique_ptr<lp::Engine> engine = lp::make_native_engine();
        engine->load(problem);
        const lp::Solution solution =
            engine->solve({.deadline = allowance.deadline(), .work = allowance.left()});
        if (!allowance.spend(solution.work) || solution.outcome != lp::Outcome::kOptimal)
            return std::nullopt;
        move_by(solution.point);
        if (!evaluate_forms(allowance)) return std::nullopt;
        std::vector<int> tight;
        for (const int c : conditions) {
            if (room(c) < kNoMargin) tight.push_back(c);
        }
        return tight;
    }

  private:
    void drop_wrong_signs() {
        for (std::size_t i = 0; i < values_.size(); ++i) {
            if (!values_[i].is_finite() || !system_.signs[i].allow(values_[i] > 0 ? 1 : -1))
                values_[i] = 0;
        }
    }

    [[nodiscard]] double largest_violation() const {
        double largest = 0;
        for (std::size_t c = 0; c < forms_.size(); ++c) {
            if (!system_.conditions[c].signs.allow(forms_[c] > 0 ? 1 : -1))
                largest = std::max(largest, std::abs(forms_[c]));
        }
        return largest;
    }

    /// +1 or -1 if the form may have that sign, and 0 for an equation.
    [[nodiscard]] double direction(int c) const {
        const Signs signs = system_.conditions[c].signs;
        return signs.may_be_positive ? 1 : signs.may_be_negative ? -1 : 0;
    }

    /// By how much an inequality holds, in the correction LP's measure.
    [[nodiscard]] double room(int c) const { return direction(c) * forms_[c] / violation_; }

    /// Each unknown has a column for its rise and one for its fall. Each inequality has one for the
    /// part of its margin that it goes without. `conditions` gets those that have a row.
    [[nodiscard]] lp::Problem correction_lp(std::vector<int>& conditions) const {
        constexpr double kCostOfLeavingZero = 10;  // Such a multiplier's row may be far from tight.
        constexpr double kCostOfNoMargin = 1e4;    // Above that of the moves that buy a margin.
        lp::Problem problem;
        const auto add_column = [&](double cost, double upper) {
            problem.cost.push_back(cost);
            problem.lower.push_back(0);
            problem.upper.push_back(upper < kOutOfReach ? upper : kInfinity);
        };
        for (std::size_t i = 0; i < values_.size(); ++i) {
            const double size =
                std::abs(values_[i].nearest()) / (units_.column_units[i] * violation_);
            for (const int sign : {1, -1}) {
                add_column(size == 0 ? kCostOfLeavingZero : 1,
                           system_.signs[i].allow(sign) ? kInfinity : size);
            }
        }
        for (int c = 0; c < std::ssize(forms_); ++c) {
            if (room(c) > kOutOfReach) continue;
            conditions.push_back(c);
            const bool is_equation = direction(c) == 0;
            const double sign = is_equation ? 1 : direction(c);
            for (const auto& [i, a] : system_.conditions[c].form.entries) {
                const double entry =
                    std::clamp(sign * a.nearest() * units_.column_units[i] / units_.row_units[c],
                               -lp::kLargestNumber, lp::kLargestNumber);
                problem.rows.add_entry(2 * i, entry);
                problem.rows.add_entry(2 * i + 1, -entry);
            }
            const double side = -sign * forms_[c] / violation_;
            if (is_equation) {
                problem.rows.finish_row(side, side);
            } else {
                problem.rows.add_entry(problem.column_count(), 1);
                problem.rows.finish_row(side + kWantedMargin, kInfinity);
                add_column(kCostOfNoMargin, kWantedMargin);
            }
        }
        return problem;
    }

    void move_by(std::span<const double> columns) {
        for (std::size_t i = 0; i < values_.size(); ++i) {
            const double unit = units_.column_units[i] * violation_;
            const double move = columns[2 * i] - columns[2 * i + 1];
            if (move == 0) continue;
            values_[i] = values_[i] + move * unit;
            if (std::abs(values_[i].nearest()) < kLeftOfZero * unit) values_[i] = 0;
        }
        drop_wrong_signs();
    }

    const SignSystem& system_;
    std::vector<Number> values_;
    std::vector<double> forms_;  ///< Their values, each in its unit.
    lp::Equilibration units_;    ///< So that violations compare.
    double violation_ = 0;
};

}  // namespace

std::optional<RationalVector> solution_near(const SignSystem& system, std::span<const double> start,
                                            Allowance& allowance) {
    constexpr int kMostRounds = 5;  // Each gains seven digits or more, and one is usual.
    Refinement refinement(system, start);
    if (!refinement.evaluate_forms(allowance)) return std::nullopt;
    for (int round = 0; round < kMostRounds; ++round) {
        const std::optional<std::vector<int>> tight = refinement.step(allowance);
        if (!tight) break;
        auto solution = exact_solution(system, *tight, refinement.values(), allowance);
        if (solution) return solution;
    }
    return std::nullopt;
}

Allowance allowance_for_exactness(const Deadline& deadline, Work work) {
    // A bound that is otherwise missing is worth a second, and many times the cost of its LP.
    constexpr Work kLeast = 1e6;
    constexpr double kTimesTheLp = 50;
    return {deadline, kLeast + kTimesTheLp * work};
}

}  // namespace rltasl
