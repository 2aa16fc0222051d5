#include <algorithm>
#include <utility>

#include "heuristics/heuristic.hpp"
#include "local/jump_search.hpp"

namespace rltasl {
namespace {

/// Feasibility jump, from the incumbent and from the relaxation's point by turns.
class JumpHeuristic final : public Heuristic {
  public:
    explicit JumpHeuristic(HeuristicContext& shared) : shared_(shared), context_(shared.context) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.01, .most_share = 0.2};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        constexpr Work kMoment = 2e4;  // Most small models are solved by then.
        return request.search_work > kMoment;
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        constexpr Work kShortestRun = 2e3;  // Weights need some time to tell.
        constexpr Work kLongestRun = 2e5;
        const std::optional<Point> best =
            ++runs_ % 2 == 0 ? context_.incumbent.reduced_point() : std::nullopt;
        return jump(best ? *best : shared_.random_point_near(request.box, request.point),
                    std::clamp(allowance, kShortestRun, kLongestRun));
    }

    /// Only a large model keeps the user waiting for its first LP.
    std::optional<Found> start(const Point& /*point*/) override {
        constexpr int kLarge = 3000;      // In terms.
        constexpr Work kWorkPerTerm = 2;  // Some hundred visits to each.
        int terms = context_.model().objective.size();
        for (const Constraint& row : context_.model().constraints) terms += row.body.size();
        if (terms < kLarge || context_.plan.is_neighbourhood) return std::nullopt;
        return jump(Point(context_.model().variables.size(), 0.0), kWorkPerTerm * terms);
    }

  private:
    Found jump(Point start, Work budget) {
        if (!search_) search_.emplace(context_.model());
        const Work before = search_->work();
        const std::optional<Point> point =
            search_->search(std::move(start), context_.incumbent.value(), budget, shared_.random,
                            context_.limits.deadline);
        const bool improved = point && context_.incumbent.offer(*point, "jumps");
        return {search_->work() - before, improved};
    }

    HeuristicContext& shared_;
    const Context& context_;
    std::optional<JumpSearch> search_;
    int runs_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_jump_heuristic(HeuristicContext& shared) {
    const Model& model = shared.context.model();
    if (model.constraints.empty() || !model.has_integers() || !model.relations.empty())
        return nullptr;
    return std::make_unique<JumpHeuristic>(shared);
}

}  // namespace rltasl
