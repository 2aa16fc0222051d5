// How time and memory grow on sparse bilinear models of many variables.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <random>

#include "bounding/simplex/linear_relaxation.hpp"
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
        LinearRelaxation relaxation(lifted, {}, lp::find_engine("clp")());
        relaxation.build(reduced.box(), nullptr);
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
    while (state.KeepRunning()) benchmark::DoNotOptimize(solve(model, options));
}
BENCHMARK(with_a_limit_of_ten_seconds)
    ->Arg(10'000)
    ->Arg(100'000)
    ->Unit(benchmark::kSecond)
    ->Iterations(1);

}  // namespace
}  // namespace rltasl
