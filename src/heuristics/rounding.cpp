#include "heuristics/heuristic.hpp"

namespace rltasl {
namespace {

/// Rounds a fractional point with propagation, and solves locally for what is left.
class RoundingHeuristic final : public Heuristic {
  public:
    explicit RoundingHeuristic(HeuristicContext& shared) : shared_(shared) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.05, .most_share = 0.5};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return request.is_fractional;
    }

    Found run(const HeuristicRequest& request, Work /*allowance*/) override {
        return shared_.solve_locally(shared_.next_start(request.point));
    }

  private:
    HeuristicContext& shared_;
};

}  // namespace

std::unique_ptr<Heuristic> make_rounding_heuristic(HeuristicContext& shared) {
    if (!shared.context.model().has_integers()) return nullptr;
    return std::make_unique<RoundingHeuristic>(shared);
}

}  // namespace rltasl
