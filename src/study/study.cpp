#include "study/study.hpp"

#include <algorithm>
#include <utility>

#include "study/loose_relaxation.hpp"
#include "study/node_milp.hpp"

namespace rltasl {
namespace {

Plan with_auxiliary_bounds(Plan plan, bool is_loose) {
    plan.study.withholds_implied_ranges = is_loose;
    plan.relaxation.keeps_cubic_factors = is_loose || plan.relaxation.solves_milps;
    return plan;
}

}  // namespace

class Study::PaperBounder : public SimplexBounder {
  public:
    PaperBounder(Study& study, bool is_loose, Statistics& statistics)
        : SimplexBounder(
              relaxation_for(study.context_.lifted,
                             with_auxiliary_bounds(study.context_.plan, is_loose),
                             study.context_.make_engine(), study.context_.limits.deadline,
                             &study.context_.presolved.exact),
              statistics, study.context_.limits.deadline),
          study_(study),
          is_loose_(is_loose) {}

    [[nodiscard]] double engine_seconds() const override {
        return SimplexBounder::engine_seconds() + (milp_engine_ ? milp_engine_->seconds() : 0);
    }

  protected:
    /// A MILP starts from its LP as well, whose bound is proved and stands if the engine then
    /// fails.
    void strengthen(const BoundRequest& request, SafeSolution& solution, Bound& bound) override {
        const Context& context = study_.context_;
        const RelaxationPlan& plan = relaxation().plan();
        if (is_loose_ && !plan.centres && defies_implied_ranges(relaxation(), solution))
            study_.is_last_node_ill_conditioned_ = true;
        if (!plan.solves_milps || bound.is_unfinished || bound.is_interrupted ||
            !suits_a_milp_engine(relaxation(), solution))
            return;
        if (!milp_engine_) milp_engine_ = lp::for_milps(context.make_engine());
        SafeSolution whole =
            solve_as_milp(relaxation(), *milp_engine_, request,
                          plan.starts_warm ? context.incumbent.reduced_point() : std::nullopt,
                          milp_gap(request, bound.value), bound.work);
        bound.value = std::max(bound.value, whole.bound);
        if (!whole.point.empty()) solution = std::move(whole);
    }

    Study& study_;

  private:
    /// Where spatial branching must follow, the MILP needs solving only to a part of the open gap.
    [[nodiscard]] double milp_gap(const BoundRequest& request, double lp_bound) const {
        constexpr double kShareOfGap = 0.05;  // Trades the MILP's time against its bound.
        const Context& context = study_.context_;
        const auto is_integer = [&](VariableId j) {
            return context.model().variables[j].is_integer;
        };
        if (!context.plan.study.stops_milps_early || request.cutoff == kInfinity ||
            std::ranges::all_of(context.lifted.nonlinear_variables, is_integer))
            return 0;
        return kShareOfGap * (request.cutoff - std::max(lp_bound, request.known_bound));
    }

    bool is_loose_;
    std::unique_ptr<lp::MilpEngine> milp_engine_;
};

/// The paper's control for the shape of the tree. It solves each node with loose and with tight
/// auxiliary bounds, in alternating order, and answers as the loose one does.
class Study::FixedTreeBounder final : public PaperBounder {
  public:
    FixedTreeBounder(Study& study, Statistics& statistics)
        : PaperBounder(study, true, statistics), tight_(study, false, unreported_) {}

    Bound bound(const BoundRequest& request) override {
        if (std::exchange(is_cold_, false)) {  // The first to run would pay for loading the engine.
            static_cast<void>(PaperBounder::bound(request));
            static_cast<void>(tight_.bound(request));
        }
        const auto timed = [&](PaperBounder& bounder, double& seconds, double& engine_seconds) {
            const Stopwatch watch;
            const double before = bounder.engine_seconds();
            Bound bound = bounder.PaperBounder::bound(request);
            seconds = watch.seconds();
            engine_seconds = bounder.engine_seconds() - before;
            return bound;
        };
        FixedTreeTimes pair;
        tight_goes_first_ = !tight_goes_first_;
        if (tight_goes_first_) timed(tight_, pair.tight_seconds, pair.tight_engine_seconds);
        Bound bound = timed(*this, pair.loose_seconds, pair.loose_engine_seconds);
        if (!tight_goes_first_) timed(tight_, pair.tight_seconds, pair.tight_engine_seconds);
        const std::scoped_lock lock(study_.times_mutex_);
        if (!request.deadline.reached())
            study_.times_ += pair;  // A pair that was cut short is unfair.
        return bound;
    }

  private:
    Statistics unreported_;
    PaperBounder tight_;
    bool is_cold_ = true;
    bool tight_goes_first_ = true;
};

std::unique_ptr<SimplexBounder> Study::make_bounder(Statistics& statistics) {
    const StudyPlan& plan = context_.plan.study;
    if (plan.compares_auxiliary_bounds)
        return std::make_unique<FixedTreeBounder>(*this, statistics);
    return std::make_unique<PaperBounder>(*this, plan.withholds_implied_ranges, statistics);
}

void Study::on_settled(const TreeProgress& progress, const Worker* /*worker*/) {
    if (!is_last_node_ill_conditioned_.exchange(false)) return;
    const double before = std::exchange(plateau_, progress.frontier.lowest_bound());
    ill_conditioned_on_plateau_ = plateau_ > before ? 1 : ill_conditioned_on_plateau_ + 1;
}

/// Splitting makes loose bound factors ever fainter, and only lucky multipliers close a node.
std::optional<Status> Study::reason_to_stop(const TreeProgress& /*progress*/) {
    constexpr std::int64_t kMostNodes = 10'000;  // Some public models get through in thousands.
    if (ill_conditioned_on_plateau_ > kMostNodes) return Status::kIllConditioned;
    return std::nullopt;
}

void Study::conclude(Frontier& /*frontier*/, SearchOutcome& outcome) {
    if (context_.plan.study.compares_auxiliary_bounds) outcome.result.fixed_tree = times_;
}

}  // namespace rltasl
