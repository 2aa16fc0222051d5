#include <algorithm>
#include <utility>

#include "heuristics/heuristic.hpp"
#include "local/flip_search.hpp"

namespace rltasl {
namespace {

/// Flips binaries one at a time, from a point drawn with the relaxation's odds.
class FlipHeuristic final : public Heuristic {
  public:
    explicit FlipHeuristic(HeuristicContext& shared)
        : shared_(shared), model_(shared.context.model()), search_(model_) {}

    [[nodiscard]] bool applies() const { return search_.applies(); }
    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.03, .most_share = 0.5};
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        constexpr Work kShortestRun = 200;  // Setting up the slopes takes about as long.
        constexpr Work kLongestRun = 1e5;   // A tenth of a second.
        return flip(shared_.random_point_near(request.box, request.point),
                    std::clamp(allowance, kShortestRun, kLongestRun));
    }

    [[nodiscard]] bool suffices(const HeuristicRequest& request) const override {
        constexpr double kYoungTree = 30;  // In nodes. A dive would cost as much as all of it.
        const bool others_cost_too_much = shared_.context.incumbent.exists() &&
                                          request.search_work < kYoungTree * request.bound.work;
        return (model_.constraints.empty() || others_cost_too_much) &&
               std::ranges::all_of(model_.variables, &Variable::is_integer);
    }

    std::optional<Found> start(const Point& point) override {
        // Time to set up, and then some sweeps for each variable, as far as a thousand.
        constexpr Work kSetUp = 300;
        constexpr Work kWorkPerFlip = 0.1;
        constexpr int kMostSweeps = 1000;
        // Among rows, the relaxation soon leads to better points than a long walk does.
        constexpr Work kMostWithRows = 4e4;
        const int size = point.size();
        const Work sweeps = std::min(kWorkPerFlip * size * std::min(size, kMostSweeps),
                                     model_.constraints.empty() ? kInfinity : kMostWithRows);
        return flip(point, kSetUp + sweeps + shared_.context.lifted.lifting.size());
    }

  private:
    Found flip(Point start, Work budget) {
        const Work before = search_.work();
        const std::optional<Point> point = search_.search(std::move(start), budget, shared_.random,
                                                          shared_.context.limits.deadline);
        return shared_.offer(point, "flips", search_.work() - before);
    }

    HeuristicContext& shared_;
    const Model& model_;
    FlipSearch search_;
};

}  // namespace

std::unique_ptr<Heuristic> make_flip_heuristic(HeuristicContext& shared) {
    auto heuristic = std::make_unique<FlipHeuristic>(shared);
    return heuristic->applies() ? std::move(heuristic) : nullptr;
}

}  // namespace rltasl
