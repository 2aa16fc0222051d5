#include <array>
#include <utility>
#include "presolve/reduction.hpp"
#include "propagation/fbbt.hpp"

namespace rltasl {

/// Tries each binary at 0 and at 1, and keeps the bounds that both cases imply.
bool probe_binaries(Reduction& reduction) {
    constexpr Work kBudget = 1e5;      // A tenth of a second.
    constexpr int kMostProducts = 50;  // A row with more is slow to propagate, and says little.
    constexpr Work kCopyingPerVariable = 0.005;  // An estimate for two copies and their hull.
    ExactModel& model = reduction.model;
    if (!reduction.plan.propagates || model.constraints.empty() || !model.has_integers())
        return false;
    const Model view = rounded(model);
    Fbbt fbbt(view, kMostProducts);
    Box box = model.box();
    Work copying = 0;
    for (const VariableId b : box.ids()) {
        if (fbbt.work() + copying > kBudget || reduction.deadline.reached()) break;
        if (!model.is_binary(b) || box[b].is_point() || !reduction.is_removable(b)) continue;
        copying += kCopyingPerVariable * box.size();
        std::vector<Box> cases;
        for (const double value : {0.0, 1.0}) {
            Box trial = box;
            trial[b] = {value, value};
            if (fbbt.tighten(trial, kInfinity, std::array{b}) == Tightening::kDone) {
                cases.push_back(std::move(trial));
            }
        }
        if (cases.empty()) {
            reduction.is_infeasible = true;
            return false;
        }
        for (const VariableId j : box.ids()) box[j] = hull(cases.front()[j], cases.back()[j]);
    }
    return reduction.adopt(box);
}

}  // namespace rltasl
