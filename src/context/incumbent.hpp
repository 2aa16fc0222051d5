#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string_view>

#include "context/gap.hpp"
#include "context/point_pool.hpp"
#include "presolve/reduction.hpp"
#include "repair/repair.hpp"

namespace rltasl {

/// What the user asks of the points. Values are in the sense of minimising.
struct Goals {
    std::optional<double> cutoff{};     ///< Worse points are ignored.
    std::optional<double> target{};     ///< A point as good as this ends the search.
    std::atomic<bool>* stop = nullptr;  ///< The flag by which it does so.
    std::size_t solutions = 0;          ///< How many points are to be listed.
};

/// The best point so far, shared by all threads. Values are in the sense of minimising.
class Incumbent {
  public:
    /// `judge` has the last word on points of `original`. All the references must outlive this.
    /// Points of value `ceiling` or more are of no interest.
    Incumbent(const ExactModel& original, const Judge& judge, const Presolved& presolved,
              const Plan& plan, double ceiling, const Deadline& deadline = {});

    /// Must come before any offer. Points are told apart by the first `own_variables` values.
    void pursue(const Goals& goals, int own_variables);

    /// Whether a value is as good as a goal, in the digits that a user sees.
    [[nodiscard]] bool meets(double value, std::optional<double> goal) const {
        return goal && value < *goal + gap_.last_digit(*goal);
    }

    /// Has a point of the presolved model repaired, and keeps it if it is then feasible and better.
    /// Returns whether it gained more than a hair.
    bool offer(Point candidate, std::string_view source);

    /// The same for a point of the original model.
    bool offer_original(Point candidate, std::string_view source);

    [[nodiscard]] bool exists() const { return exists_; }

    /// Whether it exists, and is feasible without the help of any tolerance.
    [[nodiscard]] bool is_feasible() const {
        return exists_ && !only_proposes_ && !has_admitted_a_miss_;
    }

    [[nodiscard]] double value() const { return value_; }

    /// No point above this is better.
    [[nodiscard]] double ceiling() const { return ceiling_; }

    /// A bound that reaches this is within the requested gap. It never rises.
    [[nodiscard]] double cutoff() const { return cutoff_; }

    /// Raises a bound to the next value that the objective can take.
    [[nodiscard]] double rounded_up(double bound) const { return gap_.rounded_up(bound); }

    [[nodiscard]] const Gap& gap() const { return gap_; }
    [[nodiscard]] const ExactModel& original() const { return original_; }
    [[nodiscard]] const Repair& repair() const { return repair_; }
    [[nodiscard]] std::optional<Point> original_point() const;
    [[nodiscard]] std::optional<Point> reduced_point() const;

    /// Points of the original model, from the best one on.
    [[nodiscard]] std::vector<FeasiblePoint> best_points() const;

    /// What judging and repairing the offers has taken.
    [[nodiscard]] Work work() const { return work_; }

    /// Called with the source of each better point, by the thread that offered it.
    std::function<void(std::string_view)> on_improvement;

    /// Asked whether a point that misses some rows may count. If it is not set, none does.
    std::function<bool(const Repaired&)> admits_miss;

    /// Whether one has counted.
    [[nodiscard]] bool has_admitted_a_miss() const { return has_admitted_a_miss_; }

  private:
    bool consider(Point original, std::optional<Point> reduced, std::string_view source);
    [[nodiscard]] std::optional<FeasiblePoint> believed(const Point& point);
    bool keep(FeasiblePoint found, std::optional<Point> reduced, std::string_view source);

    const ExactModel& original_;
    const Presolved& presolved_;
    Repair repair_;
    double tolerance_;
    bool only_proposes_;      ///< Whether another search will judge its points again.
    Work work_per_pass_ = 0;  ///< Of evaluating all rows in floating point.
    Gap gap_;
    Goals goals_;
    double first_value_;  ///< No point from here up is kept.

    mutable std::mutex mutex_;
    std::atomic<double> value_;
    std::atomic<double> ceiling_;
    std::atomic<double> cutoff_;
    std::atomic<double> threshold_;        ///< Nor, by now, from here up.
    std::atomic<double> repair_cost_ = 0;  ///< What repair has added to the best value.
    std::atomic<Work> work_ = 0;
    std::atomic<bool> exists_ = false;
    std::atomic<bool> has_admitted_a_miss_ = false;
    PointPool pool_;
    std::optional<Point> reduced_point_;
};

}  // namespace rltasl
