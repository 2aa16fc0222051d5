#include "repair/repair.hpp"

#include <algorithm>
#include <utility>

#include "exact/polynomial_judge.hpp"
#include "model/feasibility.hpp"
#include "repair/iterate.hpp"

namespace rltasl {

std::optional<Point> Repair::tidied(Point candidate) const {
    const Box box = choices_of(candidate);
    for (const VariableId j : box.ids()) {
        if (box[j].is_empty()) return std::nullopt;
        candidate[j] = box[j].clamp(candidate[j]) + 0.0;  // Never -0.
    }
    recompute_definitions(model_, candidate);
    const bool sets_hold = std::ranges::all_of(model_.relations, [&](const Relation& relation) {
        return relation.handler->as_function() != nullptr ||
               relation.handler->holds(relation.members, candidate, 0);
    });
    return sets_hold ? std::optional(std::move(candidate)) : std::nullopt;
}

std::optional<Repaired> Repair::projected(const Point& point) const {
    const Box box = choices_of(point);
    if (!deadline_.reached()) {
        std::optional<Repaired> repaired = project(criteria_, box, point, deadline_);
        if (repaired || !deadline_.reached()) return repaired;
    }
    // A search that is stopped still gets the point that it was about to hand in.
    constexpr double kSecondsOfGrace = 0.3;
    return project(criteria_, box, point, Deadline(kSecondsOfGrace));
}

std::optional<FeasiblePoint> Repair::assessed(Point point) const {
    const std::optional<std::vector<Residual>> residuals = criteria_.judge.residuals(point);
    const double violation = residuals ? largest_violation(*residuals) : kInfinity;
    if (violation > criteria_.tolerance) return std::nullopt;
    const std::optional<double> value = criteria_.value_of(point);
    if (!value) return std::nullopt;
    return FeasiblePoint{std::move(point), *value, violation};
}

bool Repair::holds(const Point& point) const {
    const std::optional<Iterate> at = iterate_at(criteria_.judge, choices_of(point), point);
    return at && at->holds();
}

Box Repair::choices_of(const Point& point) const {
    Box box = model_.box();
    for (const VariableId j : box.ids()) {
        if (!model_.variables[j].is_integer) continue;
        box[j] = whole_range(box[j]);
        const double value = box[j].clamp(std::round(point[j]));
        if (!box[j].is_empty()) box[j] = {value, value};
    }
    for (const auto& [handler, members] : model_.relations) {
        if (handler->as_function() == nullptr) handler->fix_choices(members, point, box);
    }
    return box;
}

}  // namespace rltasl
