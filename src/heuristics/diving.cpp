#include <algorithm>
#include <utility>

#include "heuristics/heuristic.hpp"
#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// Rounds a few integers, solves the relaxation again, and so on, until the point is integral.
class Dive {
  public:
    /// `lean`, from 0 to 0.5, is how much it prefers rounding up.
    Dive(Workshop& workshop, Bounder& bounder, double lean)
        : context_(workshop.context), bounder_(bounder), fbbt_(workshop.fbbt), lean_(lean) {}

    /// Gives the last relaxation's point, which is still fractional if the budget ran out, or
    /// nothing at a dead end.
    [[nodiscard]] std::optional<Point> run(Box box, Bound bound, Work budget) {
        constexpr int kBatches = 8;  // Rounding an eighth at a time keeps the LPs few.
        budget_ = budget;
        while (bound.point && work_ < budget && !context_.limits.deadline.reached()) {
            std::vector<Rounding> choices = roundings(*bound.point);
            if (choices.empty()) break;
            const std::span batch = std::span(choices).first(1 + choices.size() / kBatches);
            if (batch.size() > 1 && descend(box, bound, batch)) continue;
            if (descend(box, bound, batch.first(1))) continue;
            batch[0].is_up = !batch[0].is_up;
            if (!descend(box, bound, batch.first(1))) return std::nullopt;
        }
        return bound.point;
    }

    [[nodiscard]] Work work() const { return work_; }

  private:
    struct Rounding {
        VariableId variable;
        double value;
        bool is_up;
        double distance;

        [[nodiscard]] Interval range() const {
            return is_up ? Interval{std::ceil(value), kInfinity}
                         : Interval{-kInfinity, std::floor(value)};
        }
    };

    /// The surest first.
    [[nodiscard]] std::vector<Rounding> roundings(const Point& point) const {
        std::vector<Rounding> choices;
        for (const VariableId j : point.ids()) {
            if (!context_.model().variables[j].is_integer || is_whole(point[j])) continue;
            const double up = std::ceil(point[j]) - point[j];
            const double down = 1 - up + lean_;
            choices.push_back({j, point[j], up < down, std::min(up, down)});
        }
        std::ranges::stable_sort(choices, {}, &Rounding::distance);
        return choices;
    }

    /// Applies the first rounding and as many others as fit. Changes nothing if that is cut off.
    bool descend(Box& box, Bound& bound, std::span<const Rounding> roundings) {
        constexpr Work kWorkPerStep = 3;  // So that steps which need no LP are counted too.
        const Incumbent& incumbent = context_.incumbent;
        Box smaller = box;
        work_ += kWorkPerStep;
        for (const Rounding& rounding : roundings) {
            const bool fits = fbbt_.try_to_narrow(smaller, rounding.variable, rounding.range(),
                                                  incumbent.ceiling());
            if (!fits && &rounding == roundings.data()) return false;
        }
        Bound next = bounder_.bound({.box = smaller,
                                     .effort = Effort::kDive,
                                     .warm_start = bound.warm_start.get(),
                                     .cutoff = incumbent.cutoff(),
                                     .deadline = context_.limits.deadline,
                                     .work = budget_});
        work_ += next.work;
        if (next.value >= incumbent.cutoff()) return false;
        box = std::move(smaller);
        bound = std::move(next);
        return true;
    }

    const Context& context_;
    Bounder& bounder_;
    Fbbt& fbbt_;
    double lean_;
    Work budget_ = 0;
    Work work_ = 0;
};

class DivingHeuristic final : public Heuristic {
  public:
    explicit DivingHeuristic(Workshop& workshop) : workshop_(workshop) {}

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
        Dive dive(workshop_, *request.bounder, 0.5 * uniform(workshop_.random));
        const Work budget = allowance + std::min(kExtraLps * request.bound.work, kLargestOverdraft);
        const std::optional<Point> point = dive.run(request.box, request.bound, budget);
        return workshop_.offer(point, "dive", dive.work());
    }

  private:
    Workshop& workshop_;
};

}  // namespace

std::unique_ptr<Heuristic> make_diving_heuristic(Workshop& workshop) {
    if (!workshop.context.model().has_integers()) return nullptr;
    return std::make_unique<DivingHeuristic>(workshop);
}

}  // namespace rltasl
