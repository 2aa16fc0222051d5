#include "bounding/simplex/fixed_tree.hpp"

#include <utility>

#include "bounding/simplex/simplex_bounder.hpp"

namespace rltasl {
namespace {

RelaxationPlan withholding(RelaxationPlan plan, bool withholds) {
    plan.withholds_implied_ranges = withholds;
    return plan;
}

Bound timed_bound(Bounder& bounder, const BoundRequest& request, double& seconds,
                  double& engine_seconds) {
    const Stopwatch watch;
    Bound bound = bounder.bound(request);
    seconds += watch.seconds();
    engine_seconds += bound.engine_seconds;
    return bound;
}

class FixedTreeBounder final : public Bounder {
  public:
    FixedTreeBounder(const LiftedModel& lifted, const RelaxationPlan& plan,
                     const lp::EngineFactory& make_engine, Statistics& statistics,
                     FixedTreeTimes& times)
        : loose_(lifted, withholding(plan, true), make_engine(), statistics),
          tight_(lifted, withholding(plan, false), make_engine(), statistics),
          times_(times) {}

    Bound bound(const BoundRequest& request) override {
        if (std::exchange(is_cold_, false)) {  // The first to run would pay for loading the engine.
            static_cast<void>(loose_.bound(request));
            static_cast<void>(tight_.bound(request));
        }
        FixedTreeTimes pair;
        const auto time_tight = [&] {
            timed_bound(tight_, request, pair.tight_seconds, pair.tight_engine_seconds);
        };
        tight_goes_first_ = !tight_goes_first_;
        if (tight_goes_first_) time_tight();
        Bound bound = timed_bound(loose_, request, pair.loose_seconds, pair.loose_engine_seconds);
        if (!tight_goes_first_) time_tight();
        if (!request.deadline.reached()) times_ += pair;  // A pair that was cut short is unfair.
        return bound;
    }

  private:
    SimplexBounder loose_;
    SimplexBounder tight_;
    FixedTreeTimes& times_;
    bool is_cold_ = true;
    bool tight_goes_first_ = true;
};

}  // namespace

std::unique_ptr<Bounder> make_fixed_tree_bounder(const LiftedModel& lifted,
                                                 const RelaxationPlan& plan,
                                                 const lp::EngineFactory& make_engine,
                                                 Statistics& statistics, FixedTreeTimes& times) {
    return std::make_unique<FixedTreeBounder>(lifted, plan, make_engine, statistics, times);
}

}  // namespace rltasl
