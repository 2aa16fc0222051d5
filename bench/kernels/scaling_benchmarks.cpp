// How time and memory grow on sparse bilinear models of many variables.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <random>

#include "bounding/simplex/simplex_bounder.hpp"
#include "lp/simplex/native_engine.hpp"
#include "presolve/presolve.hpp"
#include "search/solve.hpp"

namespace rltasl {
namespace {

/// Each variable is multiplied by one of its near neighbours, in the objective and in a row.
Model sparse_bilinear_model(int size) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> weight(-1, 1);
    Model model;
    for (int k = 0; k < size; ++k) model.add_continuous(0, 2 + weight(random));
    const auto near = [&](int k) {
        return VariableId{(k + 1 + static_cast<int>(random() % 20)) % size};
    };
    std::vector<Term> objective;
    for (int k = 0; k < size; ++k) {
        const Polynomial x = VariableId{k};
        objective.push_back({weight(random), {VariableId{k}, near(k)}});
        model.add_constraint(-kInfinity, x * near(k) + weight(random) * x + near(k),
                             2 + weight(random));
    }
    model.objective = Polynomial(objective);
    return model;
}

void up_to_the_first_lp(benchmark::State& state) {
    const Model model = sparse_bilinear_model(static_cast<int>(state.range(0)));
    Statistics statistics;
    while (state.KeepRunning()) {
        const Model reduced = presolve(ExactModel(model), {}, {}, statistics).finish().model;
        const LiftedModel lifted(reduced);
        LinearRelaxation relaxation(lifted, {}, lp::make_native_engine());
        relaxation.sync(reduced.box(), nullptr, {}, false);
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}
BENCHMARK(up_to_the_first_lp)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);

void with_a_limit_of_ten_seconds(benchmark::State& state) {
    const Model model = sparse_bilinear_model(static_cast<int>(state.range(0)));
    Options options;
    options.time_limit = 10;
    options.threads = 1;
    std::optional<double> first_point;
    const Monitor monitor{.on_progress = [&](const Progress& now) {
        if (now.best && !first_point) first_point = now.seconds;
    }};
    while (state.KeepRunning())
        state.counters["nodes"] = static_cast<double>(solve(model, options, monitor).nodes);
    state.counters["first_point_s"] = first_point.value_or(kInfinity);
}
BENCHMARK(with_a_limit_of_ten_seconds)
    ->Arg(10'000)
    ->Arg(100'000)
    ->Unit(benchmark::kSecond)
    ->Iterations(1);

/// A plunge of twenty splits below the root, with each node's first LP. The bound is proved for a
/// trial of strong branching, which has a hundred steps at most, and not in a dive.
void a_node_after_the_root(benchmark::State& state, Effort effort) {
    constexpr int kRoundsAtTheRoot = 20;
    const Model model = sparse_bilinear_model(static_cast<int>(state.range(0)));
    const LiftedModel lifted(model);
    Statistics statistics;
    SimplexBounder bounder(lifted, {}, lp::make_native_engine(), statistics);
    Box box = model.box();
    std::shared_ptr<const WarmStart> start;
    const auto solve = [&](Effort own) {
        const Bound bound = bounder.bound({.box = box, .effort = own, .warm_start = start.get()});
        if (bound.warm_start) start = bound.warm_start;
    };
    for (int round = 0; round < kRoundsAtTheRoot; ++round) solve(Effort::kDive);
    for (int depth = 1; state.KeepRunning(); ++depth) {
        box.items()[depth].upper /= 2;
        solve(effort);
    }
}
BENCHMARK_CAPTURE(a_node_after_the_root, in_a_dive, Effort::kDive)
    ->Arg(10'000)
    ->Arg(100'000)
    ->Unit(benchmark::kMillisecond)
    ->Iterations(20);
BENCHMARK_CAPTURE(a_node_after_the_root, in_a_trial, Effort::kStrongBranching)
    ->Arg(10'000)
    ->Arg(100'000)
    ->Unit(benchmark::kMillisecond)
    ->Iterations(20);

}  // namespace
}  // namespace rltasl
