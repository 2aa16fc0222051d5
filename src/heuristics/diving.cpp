#include <algorithm>
#include <utility>

#include "heuristics/dive.hpp"
#include "heuristics/heuristic.hpp"

namespace rltasl {
namespace {

/// Dives on the node's relaxation.
class DivingHeuristic final : public Heuristic {
  public:
    explicit DivingHeuristic(HeuristicContext& shared) : shared_(shared) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.03, .most_share = 0.3};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return request.is_fractional && request.bounder != nullptr;
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        // A dive that stops halfway is wasted, so it may overdraw by some LPs, or half a second.
        constexpr double kExtraLps = 20;
        constexpr Work kLargestOverdraft = 5e5;
        const Work budget = allowance + std::min(kExtraLps * request.bound.work, kLargestOverdraft);
        const Context& context = shared_.context;
        std::shared_ptr<const WarmStart> warm_start = request.bound.warm_start;
        Dive dive(shared_, [&](const Box& box, const Point&) -> Dive::Relaxed {
            Bound next = request.bounder->bound({.box = box,
                                                 .effort = Effort::kDive,
                                                 .warm_start = warm_start.get(),
                                                 .cutoff = context.incumbent.cutoff(),
                                                 .deadline = context.limits.deadline,
                                                 .work = budget});
            if (!next.point || next.value >= context.incumbent.cutoff())
                return {std::nullopt, next.work};
            warm_start = std::move(next.warm_start);
            return {std::move(next.point), next.work};
        });
        const std::optional<Point> point = dive.run(request.box, request.point, budget);
        return shared_.offer(point, "dive", dive.work());
    }

  private:
    HeuristicContext& shared_;
};

}  // namespace

std::unique_ptr<Heuristic> make_diving_heuristic(HeuristicContext& shared) {
    const Context& context = shared.context;
    if (!context.model().has_integers() || context.plan.relaxation.solves_milps) return nullptr;
    return std::make_unique<DivingHeuristic>(shared);
}

}  // namespace rltasl
