#include "search/solve.hpp"

#include <array>
#include <new>

#include "exact/polynomial_judge.hpp"
#include "lp/engines/engines.hpp"
#include "search/run_search.hpp"

namespace rltasl {
namespace {

Limits limits_of(const Options& options, const std::atomic<bool>* interrupt) {
    constexpr double kMebibyte = 1 << 20;
    constexpr double kShareOfMemory =
        0.8;  // The rest is for the system, and for writing the answer.
    return {.deadline = Deadline(options.time_limit, interrupt),
            .nodes = options.node_limit,
            .work = options.work_limit * kWorkPerUserUnit,
            .memory = options.memory_limit > 0
                          ? static_cast<double>(options.memory_limit) * kMebibyte
                          : kShareOfMemory * available_bytes()};
}

lp::EngineFactory engine_of(const Options& options) {
    constexpr std::array kMethods{lp::Method::kAuto, lp::Method::kDual, lp::Method::kPrimal,
                                  lp::Method::kBarrier};  // In the order of LpMethod.
    return lp::find_engine(options.lp_solver, options.lp_library,
                           kMethods[static_cast<int>(options.lp_method)]);
}

Goals goals_of(const Options& options, Sense sense, std::atomic<bool>& stop) {
    const auto minimised = [sense](std::optional<double> value) {
        return value && sense == Sense::kMaximise ? std::optional(-*value) : value;
    };
    return {minimised(options.cutoff), minimised(options.objective_stop), &stop,
            static_cast<std::size_t>(options.solutions)};
}

}  // namespace

Result solve(const Model& model, const Options& options, const Monitor& monitor) {
    const ExactModel exact(model);
    return solve_translation(exact, PolynomialJudge(exact), options, monitor);
}

Result solve_translation(const ExactModel& model, const Judge& judge, const Options& options,
                         const Monitor& monitor, Proof* proof, const Persistence& persistence) {
    const Stopwatch watch;
    std::atomic<bool> is_at_target = false;
    Limits limits = limits_of(options, monitor.interrupt);
    limits.deadline = limits.deadline.or_once(is_at_target);
    Result result;
    try {
        result = run_search(model, judge, options,
                            {engine_of(options), limits, monitor, kInfinity, false, proof,
                             persistence, goals_of(options, model.sense, is_at_target)})
                     .result;
    } catch (const std::bad_alloc&) {
        result.status =
            Status::kMemoryLimit;  // Before the tree began, which keeps its own results.
    }
    result.seconds = watch.seconds();
    return result;
}

}  // namespace rltasl
