#include <algorithm>
#include <utility>

#include "heuristics/dive.hpp"
#include "heuristics/heuristic.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// Dives on the model's own rows, where an LP says too little of them. It starts at a local minimum
/// without integrality, and after each rounding moves back to the rows.
class LocalDivingHeuristic final : public Heuristic {
  public:
    explicit LocalDivingHeuristic(HeuristicContext& shared)
        : shared_(shared),
          context_(shared.context),
          applies_(shared.has_continuous_products()),
          is_convex_(applies_ && context_.lifted.analysis.of<nonconvex_variables>().empty()) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.02, .most_share = 0.3};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        constexpr Work kMoment = 5e4;  // Most small models are solved by then.
        // With a point in hand, a dive must not take longer than the search so far.
        const Work wait = context_.incumbent.exists() ? kOverdraft : kMoment;
        // An LP is true to a convex model, so there this only serves to find a first point.
        return applies_ && request.search_work > wait &&
               !(context_.incumbent.exists() && is_convex_);
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        LocalSearch& search = shared_.local_search();
        const Deadline& deadline = context_.limits.deadline;
        const Box box = context_.model().box();
        LocalSolution top = search.solve(box, shared_.next_start(request.point), deadline);
        if (!search.holds(top.point)) return {top.work};
        const Work budget = std::min(allowance, kOverdraft) + kOverdraft;
        // Restoring is ten times as quick, and minimising leads to other points.
        const bool minimises = ++dives_ % 2 == 0;
        Dive dive(shared_, [&](const Box& smaller, const Point& from) -> Dive::Relaxed {
            LocalSolution next = minimises ? search.solve(smaller, from, deadline, budget)
                                           : search.restore(smaller, from, deadline, budget);
            if (!search.holds(next.point)) return {std::nullopt, next.work};
            return {std::move(next.point), next.work};
        });
        const std::optional<Point> point = dive.run(box, std::move(top.point), budget);
        return shared_.offer(point, "dive", top.work + dive.work());
    }

  private:
    /// Half a second: a dive that stops halfway is wasted.
    static constexpr Work kOverdraft = 5e5;

    HeuristicContext& shared_;
    const Context& context_;
    bool applies_;
    bool is_convex_;
    int dives_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_local_diving_heuristic(HeuristicContext& shared) {
    if (!shared.context.model().has_integers()) return nullptr;
    return std::make_unique<LocalDivingHeuristic>(shared);
}

}  // namespace rltasl
