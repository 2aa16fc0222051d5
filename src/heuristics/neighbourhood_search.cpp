#include <algorithm>

#include "heuristics/heuristic.hpp"
#include "local/fixing.hpp"

namespace rltasl {
namespace {

/// Presolving a neighbourhood and solving its root take about this long.
constexpr Work kLeastNeighbourhood = 3e4;

/// Half a second. A neighbourhood that needs more is too large.
constexpr Work kMostNeighbourhood = 5e5;

/// Fixes some variables, at the incumbent or else near the relaxation's solution, and gives the
/// rest to a short search of its own. It fixes integers, or a cover of the products, by turns.
class NeighbourhoodHeuristic final : public Heuristic {
  public:
    explicit NeighbourhoodHeuristic(Workshop& workshop)
        : workshop_(workshop),
          context_(workshop.context),
          model_(context_.model()),
          has_integers_(model_.has_integers()),
          has_continuous_products_(
              std::ranges::any_of(context_.lifted.nonlinear_variables,
                                  [&](VariableId j) { return !model_.variables[j].is_integer; })) {}

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.05, .most_share = 0.5};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return (request.bounder != nullptr || has_integers_) &&
               request.search_work > kLeastNeighbourhood;
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        const Work before = work_;
        const std::optional<Point> point = search(
            request.point, std::clamp(allowance, 2 * kLeastNeighbourhood, kMostNeighbourhood));
        return workshop_.offer(point, "subtree", work_ - before);
    }

  private:
    std::optional<Point> search(const Point& relaxed, Work budget) {
        const std::optional<Point> best = context_.incumbent.reduced_point();
        const Point& centre = best ? *best : relaxed;
        ++searches_;
        const bool fixes_cover = !has_integers_ || (has_continuous_products_ && searches_ % 2 == 0);
        const std::vector<VariableId> variables =
            fixes_cover ? choose_cover(best.has_value()) : choose_integers(relaxed, centre);
        const auto [result, work] =
            context_.solve_part(fixed_at(centre, variables, best.has_value(), budget),
                                {.limits = {.deadline = context_.limits.deadline, .work = budget},
                                 .ceiling = context_.incumbent.value(),
                                 .is_neighbourhood = true,
                                 .seed_offset = searches_});
        work_ += work;
        // The share settles where about half of the searches finish.
        constexpr double kShrinking = 0.85;
        constexpr double kGrowth = 0.25;
        const bool finished =
            result.status == Status::kOptimal || result.status == Status::kInfeasible;
        fixed_share_ =
            finished ? kShrinking * fixed_share_ : fixed_share_ + kGrowth * (1 - fixed_share_);
        return result.point;
    }

    std::vector<VariableId> choose_cover(bool has_incumbent) {
        constexpr double kWeightOfAProduct = 0.3;  // Beside a random priority from 0 to 1.
        const Lifting& lifting = context_.lifted.lifting;
        Point priorities(lifting.variable_count());
        for (double& priority : priorities) priority = uniform(workshop_.random);
        // Variables in many products stay free, or those in few, by turns.
        for (const ColumnId column : lifting.columns()) {
            for (const VariableId j : lifting.monomial(column)) {
                priorities[j] += searches_ % 4 < 2 ? kWeightOfAProduct : -kWeightOfAProduct;
            }
        }
        std::vector<VariableId> cover = cover_of_products(model_, priorities);
        // An incumbent is often the best of its whole cover, so some of that is left free too.
        std::erase_if(cover, [&](VariableId j) {
            return model_.variables[j].is_integer ||
                   (has_incumbent && uniform(workshop_.random) < 0.5 * (1 - fixed_share_));
        });
        return cover;
    }

    /// Those on which the relaxation agrees with the centre are fixed first.
    std::vector<VariableId> choose_integers(const Point& relaxed, const Point& centre) {
        std::vector<VariableId> integers;
        Point disagreements(relaxed.size());
        for (const VariableId j : relaxed.ids()) {
            if (model_.variables[j].is_integer) integers.push_back(j);
            disagreements[j] =
                uniform(workshop_.random) + 2 * std::abs(relaxed[j] - std::round(centre[j]));
        }
        std::ranges::stable_sort(integers, {}, [&](VariableId j) { return disagreements[j]; });
        integers.resize(
            static_cast<std::size_t>(fixed_share_ * static_cast<double>(integers.size())));
        return integers;
    }

    /// Around an infeasible centre, a variable stays free if propagation rules out its value.
    ExactModel fixed_at(const Point& centre, const std::vector<VariableId>& variables,
                        bool is_feasible, Work budget) {
        Fbbt& fbbt = workshop_.fbbt;
        ExactModel model(model_);
        Box box = model.box();
        const Work before = fbbt.work();
        for (const VariableId j : variables) {
            const double value =
                box[j].clamp(model.variables[j].is_integer ? std::round(centre[j]) : centre[j]);
            if (is_feasible) {
                box[j] = {value, value};
            } else if (fbbt.work() < before + budget) {
                fbbt.try_to_narrow(box, j, {value, value});
            }
        }
        work_ += fbbt.work() - before;
        for (const VariableId j : box.ids()) {
            model.variables[j].bounds = box[j];
            model.variables[j].start.reset();
        }
        return model;
    }

    Workshop& workshop_;
    const Context& context_;
    const Model& model_;
    bool has_integers_;
    bool has_continuous_products_;
    int searches_ = 0;
    double fixed_share_ = 0.7;  ///< It falls when searches finish, and rises when they do not.
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_neighbourhood_heuristic(Workshop& workshop) {
    if (!workshop.context.plan.searches_neighbourhoods) return nullptr;
    return std::make_unique<NeighbourhoodHeuristic>(workshop);
}

}  // namespace rltasl
