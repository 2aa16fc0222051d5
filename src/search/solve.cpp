#include "search/solve.hpp"

#include <new>

#include "search/run_search.hpp"

namespace rltasl {

Result solve(const Model& model, const Options& options, const Monitor& monitor) {
    const ExactModel exact(model);
    return solve_translation(exact, judge_of(exact), options, monitor);
}

Result solve_translation(const ExactModel& model, const Judge& judge, const Options& options,
                         const Monitor& monitor) {
    const Stopwatch watch;
    const Limits limits = Limits::from(options, monitor.interrupt);
    Result result;
    try {
        result =
            run_search(model, judge, options,
                       {lp::find_engine(options.lp_solver, options.lp_library), limits, monitor})
                .result;
    } catch (const std::bad_alloc&) {
        result.status =
            Status::kMemoryLimit;  // Before the tree began, which keeps its own results.
    }
    result.seconds = watch.seconds();
    return result;
}

}  // namespace rltasl
