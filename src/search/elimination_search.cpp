#include "search/elimination_search.hpp"

#include <algorithm>
#include <new>

#include "bounding/buckets/bucket_elimination.hpp"

namespace rltasl {
namespace {

std::optional<BucketElimination> affordable_plan(const Model& model, const Options& options,
                                                 const Limits& limits) {
    if (!options.presolve || options.fixed_tree || options.bounder != BounderChoice::kAuto ||
        options.integers != IntegerHandling::kAuto || limits.reached(0, 0)) {
        return std::nullopt;
    }
    auto plan = BucketElimination::plan(model, limits.memory / 2);
    // By the option and not by the clock, so that runs repeat.
    const Work allowed = std::min(limits.work, 0.7e6 * options.time_limit);
    return plan && plan->work() <= allowed ? std::move(plan) : std::nullopt;
}

}  // namespace

SearchOutcome eliminate_or_search(const Model& model, const Options& options, const Limits& limits,
                                  Incumbent& incumbent,
                                  const std::function<SearchOutcome(Work)>& search_tree) {
    const std::optional<BucketElimination> plan = affordable_plan(model, options, limits);
    if (!plan) return search_tree(limits.work);

    // A tree may be far quicker, and it leaves a point and a bound in case time runs out.
    constexpr Work kMoment = 2e4;
    SearchOutcome outcome;
    Result& result = outcome.result;
    if (plan->work() > kMoment) {
        outcome = search_tree(plan->work() / 4);
        if (result.status != Status::kNodeLimit || result.nodes >= limits.nodes) return outcome;
    }

    std::optional<BucketElimination::Minimum> minimum;
    try {
        minimum = plan->run(limits.deadline);
    } catch (const std::bad_alloc&) {
        // The tree needs less.
    }
    outcome.work += plan->work();
    result.bound = result.bound.value_or(model.objective.range(model.box()).lower);
    if (minimum) {
        incumbent.offer(std::move(minimum->point), "tables");
        result.bound = std::max(result.bound, std::optional(incumbent.rounded_up(minimum->bound)));
        result.root_bound = result.root_bound ? result.root_bound : result.bound;
        result.nodes = std::max<std::int64_t>(result.nodes, 1);
    }
    const bool is_closed = incumbent.value() < kInfinity && result.bound >= incumbent.cutoff();
    if (is_closed) {
        result.status = incumbent.exists() ? Status::kOptimal : Status::kInfeasible;
        result.hints.clear();
    } else if (const std::optional<Status> limit = limits.reached(0, 0)) {
        result.status = *limit;
    } else {
        return search_tree(limits.work);
    }
    return outcome;
}

}  // namespace rltasl
