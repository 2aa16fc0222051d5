#include "search/incumbent.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// The greatest common divisor of the coefficients, if only integer variables occur; otherwise 0.
double objective_step(const Model& model) {
    for (const double scale : {1.0, 16.0, 1e4}) {
        std::int64_t divisor = 0;
        const auto is_on_grid = [&](const Term& term) {
            if (term.monomial.degree() == 0) return true;
            const double scaled = std::abs(term.coefficient * scale);
            const auto is_small_integer = [&](VariableId j) {
                return model.variables[j].is_integer &&
                       (scale < 1e4 || model.variables[j].bounds.magnitude() <= 1e3);
            };
            if (scaled > 1e12 ||
                std::abs(scaled - std::round(scaled)) > (scale < 1e4 ? 0 : 4 * kEpsilon * scaled)) {
                return false;
            }
            divisor = std::gcd(divisor, std::llround(scaled));
            return std::ranges::all_of(term.monomial, is_small_integer);
        };
        if (std::ranges::all_of(model.objective.terms(), is_on_grid)) {
            return static_cast<double>(divisor) / scale;
        }
    }
    return 0;
}

/// The part of a step that is left for rounding errors.
constexpr double kStepMargin = 1e-3;

}  // namespace

Incumbent::Incumbent(const Model& original, const Model& reduced, const Postsolve& postsolve,
                     const Options& options, double ceiling)
    : original_(original),
      reduced_(reduced),
      postsolve_(postsolve),
      options_(options),
      step_(objective_step(reduced)),
      value_(ceiling) {}

bool Incumbent::offer(Point candidate, std::string_view source) {
    for (const VariableId j : candidate.ids()) {
        const Variable& variable = reduced_.variables[j];
        candidate[j] =
            variable.bounds.clamp(variable.is_integer ? std::round(candidate[j]) : candidate[j]);
    }
    if (!(reduced_.objective.value(candidate) < value_)) return false;
    Point original = postsolve_.restore(candidate);
    return consider(std::move(original), std::move(candidate), source);
}

bool Incumbent::offer_original(Point candidate, std::string_view source) {
    return consider(std::move(candidate), std::nullopt, source);
}

bool Incumbent::consider(Point original, std::optional<Point> reduced, std::string_view source) {
    std::optional<Point> point =
        checked_point(original_, std::move(original), options_.feasibility_tolerance);
    if (!point) return false;
    const double value =
        (original_.sense == Sense::kMinimise ? 1 : -1) * original_.objective.value(*point);
    bool gained = false;
    {
        const std::scoped_lock lock(mutex_);
        if (value >= value_) return false;
        gained = value_ - value > 1e-6 * std::abs(value) + 1e-9 || !exists_;
        value_ = value;
        exists_ = true;
        original_point_ = std::move(point);
        reduced_point_ = std::move(reduced);
    }
    if (gained && on_improvement) on_improvement(source);
    return gained;
}

double Incumbent::ceiling() const {
    const double value = value_;
    // The value may be off the grid, since a point is feasible only within a tolerance.
    return step_ > 0 && value < kInfinity
               ? std::min(value, rounded_up(value) - (1 - 2 * kStepMargin) * step_)
               : value;
}

double Incumbent::cutoff() const {
    const double value = value_;
    if (value == kInfinity) return value;
    // A little inside the gap, so that rounding cannot leave the reported one outside.
    const double gap =
        0.999 * std::max(options_.absolute_gap, options_.relative_gap * std::abs(value));
    // Any bound past the step below is rounded up to the gap.
    const double past_a_step = rounded_up(value - gap) - (1 - 2 * kStepMargin) * step_;
    return std::min(rounded_up(past_a_step) >= value - gap ? past_a_step : value - gap, ceiling());
}

double Incumbent::rounded_up(double bound) const {
    const double constant = reduced_.objective.constant();
    if (step_ == 0 || !(std::abs(bound) + std::abs(constant) < 1e11 * step_)) return bound;
    return std::max(bound, constant + step_ * std::ceil((bound - constant) / step_ - kStepMargin));
}

std::optional<Point> Incumbent::original_point() const {
    const std::scoped_lock lock(mutex_);
    return original_point_;
}

std::optional<Point> Incumbent::reduced_point() const {
    const std::scoped_lock lock(mutex_);
    return reduced_point_;
}

}  // namespace rltasl
