#include "heuristics/heuristic.hpp"

namespace rltasl {
namespace {

/// Rounds a fractional point with propagation, and solves locally for what is left.
class RoundingHeuristic final : public Heuristic {
  public:
    explicit RoundingHeuristic(Workshop& workshop) : workshop_(workshop) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.05, .most_share = 0.5};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return request.is_fractional;
    }

    Found run(const HeuristicRequest& request, Work /*allowance*/) override {
        return workshop_.solve_locally(workshop_.next_start(request.point));
    }

  private:
    Workshop& workshop_;
};

}  // namespace

std::unique_ptr<Heuristic> make_rounding_heuristic(Workshop& workshop) {
    if (!workshop.context.model().has_integers()) return nullptr;
    return std::make_unique<RoundingHeuristic>(workshop);
}

}  // namespace rltasl
