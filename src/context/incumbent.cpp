#include "context/incumbent.hpp"

#include <algorithm>
#include <utility>

#include "exact/polynomial_judge.hpp"
#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// In the sense of minimising, with room for the rounding of the auxiliary variables.
double least_value_of(const ExactModel& model, const Point& point) {
    const auto [value, mass] = model.objective.body.estimate(point);
    const Ball minimised = model.sense == Sense::kMinimise ? value : -value;
    return minimised.enclosure().lower - model.objective.body.degree() * kDataBlur * mass;
}

}  // namespace

Incumbent::Incumbent(const ExactModel& original, const Judge& judge, const Presolved& presolved,
                     const Plan& plan, double ceiling, const Deadline& deadline)
    : original_(original),
      presolved_(presolved),
      repair_(original,
              {judge, original.sense, plan.feasibility_tolerance, presolved.objective_size},
              deadline),
      // Engines and local solvers reach only the default, and the repair does the rest.
      tolerance_(std::max(plan.feasibility_tolerance, Plan{}.feasibility_tolerance)),
      only_proposes_(plan.is_neighbourhood),
      gap_(presolved, plan.gaps),
      first_value_(ceiling),
      value_(ceiling),
      ceiling_(gap_.ceiling(ceiling)),
      cutoff_(gap_.cutoff(ceiling)),
      threshold_(ceiling),
      pool_({}, 1) {
    constexpr Work kWorkPerTerm = 0.01;
    original.for_each_row(
        [&](const ExactRow& row) { work_per_pass_ += kWorkPerTerm * row.body.size(); });
}

void Incumbent::pursue(const Goals& goals, int own_variables) {
    goals_ = goals;
    if (goals.solutions > 1) {
        const int count = std::min(own_variables, original_.variables.size());
        pool_ = {std::span(original_.variables.items()).first(count), goals.solutions};
    }
    if (!goals.cutoff) return;
    // The gap does not apply, since the user has no point of that value to fall back on: a node is
    // closed only past the cutoff. But bounds have noise, so a point that is past it by no more
    // than that counts. Otherwise a cutoff at the optimum itself could be settled neither way.
    const double digit = gap_.last_digit(*goals.cutoff);
    const double leeway = std::max(2 * digit, std::min(gap_.absolute(), Gaps{}.absolute));
    threshold_ = value_ = first_value_ = round_up(*goals.cutoff + leeway);
    ceiling_ = gap_.ceiling(value_);
    cutoff_ = std::min(ceiling_.load(), round_up(*goals.cutoff + digit / 2));
}

bool Incumbent::offer(Point candidate, std::string_view source) {
    for (const VariableId j : candidate.ids()) {
        const Variable& variable = presolved_.model.variables[j];
        candidate[j] =
            variable.bounds.clamp(variable.is_integer ? std::round(candidate[j]) : candidate[j]);
    }
    // Heuristics find the same point again and again, and judging it each time would be slow.
    const Ball estimate = presolved_.exact.objective.body.estimate(candidate).value;
    const double least = is_sharp(estimate.enclosure())
                             ? estimate.nearest() + 2e-13 * std::abs(estimate.nearest())
                             : estimate.enclosure().lower;
    if (!(least < threshold_)) return false;
    // So would repairing it, which each time takes back what the violation has gained.
    constexpr double kShareOfGap = 0.01;
    const double reach =
        std::min(2 * repair_cost_ + gap_.last_digit(value_), kShareOfGap * (value_ - cutoff_));
    if (exists_ && goals_.solutions <= 1 && least > value_ - reach) return false;
    Point original = presolved_.postsolve.restore(candidate);
    return consider(std::move(original), std::move(candidate), source);
}

bool Incumbent::offer_original(Point candidate, std::string_view source) {
    return consider(std::move(candidate), std::nullopt, source);
}

bool Incumbent::consider(Point original, std::optional<Point> reduced, std::string_view source) {
    constexpr double kPassesPerRepair = 100;  // Some steps, each with rows in enclosures.
    work_ += work_per_pass_;
    const std::optional<Point> point = repair_.tidied(std::move(original));
    if (!point) return false;
    if (!original_.definitions.empty() && least_value_of(original_, *point) >= threshold_)
        return false;
    // The model as written can magnify an error, as when it divides by a small result.
    if (!is_plausible(original_, *point, tolerance_) &&
        !(reduced && rows_seem_to_hold(presolved_.model, *reduced, tolerance_))) {
        return false;
    }
    work_ += kPassesPerRepair * work_per_pass_;
    std::optional<FeasiblePoint> found =
        only_proposes_ ? repair_.assessed(*point) : believed(*point);
    return found && keep(std::move(*found), std::move(reduced), source);
}

std::optional<FeasiblePoint> Incumbent::believed(const Point& point) {
    std::optional<Repaired> repaired = repair_.projected(point);
    if (!repaired) return std::nullopt;
    if (!repaired->missed_rows.empty()) {
        if (!has_admitted_a_miss_ && (exists_ || !admits_miss || !admits_miss(*repaired)))
            return std::nullopt;
        has_admitted_a_miss_ = true;
    }
    return std::move(repaired->found);
}

bool Incumbent::keep(FeasiblePoint found, std::optional<Point> reduced, std::string_view source) {
    const double value = found.objective;
    bool gained = false;
    {
        const std::scoped_lock lock(mutex_);
        if (value >= threshold_) return false;
        pool_.add(std::move(found));
        threshold_ = std::min(first_value_, pool_.threshold());
        if (value >= value_) return false;
        const double hair = 1e-6 * std::abs(value) + std::min(1e-9, gap_.absolute());
        gained = value_ - value > hair || !exists_;
        value_ = value;
        ceiling_ = gap_.ceiling(value);
        cutoff_ = std::min(cutoff_.load(), gap_.cutoff(value));
        exists_ = true;
        repair_cost_ =
            reduced ? std::max(0.0, value - presolved_.model.objective.value(*reduced)) : 0;
        reduced_point_ = std::move(reduced);
    }
    if (meets(value, goals_.target)) *goals_.stop = true;
    if (gained && on_improvement) on_improvement(source);
    return gained;
}

std::optional<Point> Incumbent::original_point() const {
    const std::scoped_lock lock(mutex_);
    return exists_ ? std::optional(pool_.points().front().point) : std::nullopt;
}

std::vector<FeasiblePoint> Incumbent::best_points() const {
    const std::scoped_lock lock(mutex_);
    return pool_.points();
}

std::optional<Point> Incumbent::reduced_point() const {
    const std::scoped_lock lock(mutex_);
    return reduced_point_;
}

}  // namespace rltasl
