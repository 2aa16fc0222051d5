#include <algorithm>

#include "heuristics/heuristic.hpp"

namespace rltasl {
namespace {

/// Solves locally from points whose integers are whole already.
class LocalHeuristic final : public Heuristic {
  public:
    explicit LocalHeuristic(HeuristicContext& shared) : shared_(shared) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.03, .most_share = 0.5};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return !request.is_fractional;
    }

    Found run(const HeuristicRequest& request, Work /*allowance*/) override {
        const Point start = shared_.next_start(request.point);
        const bool is_better = shared_.context.incumbent.offer(start, "local");
        const Found found = shared_.solve_locally(start);
        return {found.work, is_better || found.improved};
    }

    /// Without the user's hint it is better to wait for the relaxation's point.
    std::optional<Found> start(const Point& point) override {
        constexpr int kSmall = 60;    // So few variables that the solve costs nothing.
        constexpr int kLarge = 1000;  // So many that the wait is long.
        const Model& model = shared_.context.model();
        const bool is_given = std::ranges::any_of(
            model.variables, [](const Variable& variable) { return variable.start.has_value(); });
        const bool is_worth_it =
            !model.has_integers() && (point.size() <= kSmall || point.size() >= kLarge);
        if (shared_.context.plan.is_neighbourhood || !(is_given || is_worth_it))
            return std::nullopt;
        return shared_.solve_locally(point);
    }

  private:
    HeuristicContext& shared_;
};

}  // namespace

std::unique_ptr<Heuristic> make_local_heuristic(HeuristicContext& shared) {
    return std::make_unique<LocalHeuristic>(shared);
}

}  // namespace rltasl
