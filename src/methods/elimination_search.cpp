#include <algorithm>
#include <new>

#include "bounding/buckets/bucket_elimination.hpp"
#include "methods/tree_method.hpp"

namespace rltasl {
namespace {

std::optional<BucketElimination> affordable_elimination(const Task& task) {
    if (task.limits.reached(0, 0)) return std::nullopt;
    auto elimination =
        BucketElimination::plan(task.model(), task.limits.memory / 2, task.limits.deadline);
    const Work allowed = std::min(task.limits.work, task.plan.elimination_allowance);
    return elimination && elimination->work() <= allowed ? std::move(elimination) : std::nullopt;
}

}  // namespace

/// Bucket elimination, where that is possible and affordable.
std::optional<SearchOutcome> eliminate_buckets(const Task& task) {
    const std::optional<BucketElimination> elimination = affordable_elimination(task);
    if (!elimination) return std::nullopt;
    Incumbent& incumbent = task.incumbent;

    // A tree may be far quicker, and it leaves a point and a bound in case time runs out.
    constexpr Work kMoment = 2e4;         // Less is not worth a second try.
    constexpr double kTreesShare = 0.25;  // So the try costs a quarter more at worst.
    SearchOutcome outcome;
    Result& result = outcome.result;
    if (elimination->work() > kMoment) {
        Task brief = task;
        brief.limits.work = kTreesShare * elimination->work();
        outcome = search_tree(brief);
        if (result.status != Status::kWorkLimit) return outcome;
    }

    std::optional<BucketElimination::Minimum> minimum;
    try {
        minimum = elimination->run(task.limits.deadline);
    } catch (const std::bad_alloc&) {
        // The tree needs less.
    }
    outcome.work += elimination->work();
    result.bound = result.bound.value_or(task.model().objective.range(task.model().box()).lower);
    if (minimum) {
        incumbent.offer(std::move(minimum->point), "tables");
        result.bound = std::max(result.bound, std::optional(incumbent.rounded_up(minimum->bound)));
        result.root_bound = result.root_bound ? result.root_bound : result.bound;
        result.nodes = std::max<std::int64_t>(result.nodes, 1);
    }
    if (incumbent.value() < kInfinity && result.bound >= incumbent.cutoff()) {
        result.status = incumbent.exists() ? Status::kOptimal : Status::kInfeasible;
        result.hints.clear();
        return outcome;
    }
    const std::optional<Status> limit = task.limits.reached(0, 0);
    if (!limit) return std::nullopt;
    result.status = *limit;
    return outcome;
}

}  // namespace rltasl
