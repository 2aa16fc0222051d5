#include "heuristics/corners.hpp"

#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {

void offer_corners(const Model& model, Incumbent& incumbent) {
    constexpr double kPlausible = 1e-6;  // The default `feastol`. The incumbent has the last word.
    if (model.constraints.empty()) return;
    for (const double far : {0.0, -kInfinity, kInfinity}) {
        Point point;
        for (const Variable& variable : model.variables) {
            const double end = variable.bounds.clamp(far);
            point.push_back(std::isfinite(end) ? end : variable.bounds.clamp(0));
        }
        if (rows_seem_to_hold(model, point, kPlausible))
            incumbent.offer(std::move(point), "corner");
    }
}

}  // namespace rltasl
