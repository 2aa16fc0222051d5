#include <algorithm>

#include "heuristics/heuristic.hpp"
#include "heuristics/neighbourhoods.hpp"

namespace rltasl {
namespace {

/// Presolving a neighbourhood and solving its root take about this long.
constexpr Work kLeastNeighbourhood = 3e4;

/// Half a second. A neighbourhood that needs more is too large.
constexpr Work kMostNeighbourhood = 5e5;

/// Fixes some variables, at the incumbent or near the relaxation's solution, and gives the rest to
/// a short search of its own. Each way to choose them gets work in step with its successes.
class NeighbourhoodHeuristic final : public Heuristic {
  public:
    explicit NeighbourhoodHeuristic(HeuristicContext& shared)
        : shared_(shared),
          context_(shared.context),
          model_(context_.model()),
          has_integers_(model_.has_integers()) {
        for (const bool needs_incumbent : {true, false}) {
            if (has_integers_) ways_.push_back({Kind::kIntegers, needs_incumbent});
            if (shared.has_continuous_products()) ways_.push_back({Kind::kCover, needs_incumbent});
        }
        ways_.push_back({Kind::kRegion, true});
        // A task may have time for only the first.
        if (context_.persistence.is_task()) std::ranges::shuffle(ways_, shared.random);
    }

    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.05, .most_share = 0.5};
    }

    [[nodiscard]] bool is_due(const HeuristicRequest& request) const override {
        return (!context_.plan.is_first_order || request.bounder != nullptr || has_integers_) &&
               request.search_work > kLeastNeighbourhood;
    }

    Found run(const HeuristicRequest& request, Work allowance) override {
        const std::optional<Point> best = context_.incumbent.reduced_point();
        const auto way = std::ranges::min_element(ways_, {}, [&](const Way& own) {
            // Without an incumbent to beat, a first point is easy, so that counts for little.
            const double prior = own.needs_incumbent || !best ? 1 : 0.3;
            return own.needs_incumbent && !best ? kInfinity : own.work / (prior + own.successes);
        });
        if (way == ways_.end() || (way->needs_incumbent && !best)) return {};
        const Work before = work_;
        const std::optional<Point> point =
            search(*way, request.point, way->needs_incumbent ? *best : request.point,
                   std::clamp(allowance, 2 * kLeastNeighbourhood, kMostNeighbourhood));
        const Found found = shared_.offer(point, "subtree", work_ - before);
        way->work += found.work + kLeastNeighbourhood;
        way->successes += found.improved && best ? 1 : 0;
        return found;
    }

  private:
    enum class Kind { kIntegers, kCover, kRegion };

    struct Way {
        Kind kind;
        bool needs_incumbent;      ///< As its centre, which is otherwise the relaxation's point.
        double fixed_share = 0.7;  ///< It falls when searches finish, and rises when they do not.
        Work work = kLeastNeighbourhood;
        int successes = 0;
    };

    std::optional<Point> search(Way& way, const Point& relaxed, const Point& centre, Work budget) {
        const auto [result, work, state] = context_.solve_part(
            fixed_at(centre, choose(way, relaxed, centre), way.needs_incumbent, budget),
            {.limits = {.deadline = context_.limits.deadline, .work = budget},
             .ceiling = context_.incumbent.value(),
             .is_neighbourhood = true,
             .seed_offset = ++searches_});
        work_ += work;
        // The share settles where about half of the searches finish.
        constexpr double kShrinking = 0.85;
        constexpr double kGrowth = 0.25;
        constexpr double kMostFreed =
            1.5;  // As a multiple, since effort grows steeply with the free part.
        const bool finished =
            result.status == Status::kOptimal || result.status == Status::kInfeasible;
        double& share = way.fixed_share;
        share = finished ? std::max(kShrinking * share, 1 - (1 - share) * kMostFreed)
                         : share + kGrowth * (1 - share);
        return result.point;
    }

    std::vector<VariableId> choose(const Way& way, const Point& relaxed, const Point& centre) {
        Random& random = shared_.random;
        if (way.kind == Kind::kIntegers) {
            return agreeing_integers(model_, relaxed, centre, way.fixed_share, random);
        }
        if (way.kind == Kind::kCover) {
            // An incumbent is often the best of its whole cover, so some of that is left free too.
            return covering_variables(context_.lifted,
                                      way.needs_incumbent ? (1 + way.fixed_share) / 2 : 1, random);
        }
        if (!regions_) regions_.emplace(context_.lifted);
        return regions_->outside_one(way.fixed_share, random);
    }

    /// Around an infeasible centre, a variable stays free if propagation rules out its value.
    ExactModel fixed_at(const Point& centre, const std::vector<VariableId>& variables,
                        bool is_feasible, Work budget) {
        Propagation& propagation = shared_.propagation;
        const Excursion excursion(propagation.domain());
        const Box& box = propagation.box();
        ExactModel model(model_);
        const Work before = propagation.work();
        for (const VariableId j : variables) {
            const double value =
                box[j].clamp(model.variables[j].is_integer ? std::round(centre[j]) : centre[j]);
            if (is_feasible) {
                static_cast<void>(propagation.domain().intersect(j, {value, value}));
            } else if (propagation.work() < before + budget) {
                propagation.try_to_decide(Deduction{j, {value, value}});
            }
        }
        work_ += propagation.work() - before;
        for (const VariableId j : box.ids()) {
            model.variables[j].bounds = box[j];
            model.variables[j].start.reset();
        }
        return model;
    }

    HeuristicContext& shared_;
    const Context& context_;
    const Model& model_;
    bool has_integers_;
    std::vector<Way> ways_;
    std::optional<Regions> regions_;
    int searches_ = 0;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_neighbourhood_heuristic(HeuristicContext& shared) {
    return std::make_unique<NeighbourhoodHeuristic>(shared);
}

}  // namespace rltasl
