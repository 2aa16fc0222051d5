#include <algorithm>
#include <utility>

#include "relaxators/relaxator.hpp"

namespace rltasl {
namespace {

/// A concurrent solve with the bounder that the tree does not use. Each slice goes on from the
/// nodes that the last has left, and is as long as all before it.
class ConcurrentRelaxator final : public Relaxator {
  public:
    explicit ConcurrentRelaxator(const Context& context) : context_(context) {
        constexpr Work kLeastSlice = 4e4;   // Some tens of nodes of a small model.
        constexpr Work kWorkPerEntry = 10;  // What a root takes, by either bounder.
        const auto order = static_cast<double>(context.lifted.nonlinear_variables.size());
        const double entries =
            context.lifted.lifting.size() + (context.plan.is_first_order ? 0 : order * order);
        first_slice_ = std::max(kLeastSlice, kWorkPerEntry * entries);
    }

    /// The least share is an insurance, which must cost the tree little.
    [[nodiscard]] Budget budget() const override {
        constexpr double kOddsInACloseCall = 0.12;  // Its first slice then comes after 0.1 s.
        return {.least_share = 0.04,
                .most_share = 3,
                .success_rate = context_.plan.is_a_close_call ? kOddsInACloseCall : 0};
    }

    Work next_cost(const RelaxatorRequest& /*request*/) override {
        return is_over_ ? kInfinity : std::max(first_slice_, spent_);
    }

    Step step(const RelaxatorRequest& request) override {
        // The tree's gap over this one's. It wins by far or not at all.
        constexpr double kLead = 2;
        Incumbent& incumbent = context_.incumbent;
        SearchState before = std::move(state_);
        before.point = incumbent.reduced_point().value_or(before.point);
        const auto [result, work, unused] = context_.solve_part(
            context_.presolved.exact,
            {.limits = {.deadline = context_.limits.deadline,
                        .work = next_cost(request),
                        .memory = context_.limits.memory},
             .takes_the_other_bounder = true,
             .persistence = {.resumed = &before,
                             .save = [this](SearchState state) { state_ = std::move(state); }}});
        spent_ += work;
        // Presolve may have left a model that the first-order bounder cannot take.
        const bool is_the_same =
            result.plan && (result.plan->bounder == "firstorder") == context_.plan.is_first_order;
        is_over_ = result.status != Status::kWorkLimit || is_the_same;
        if (result.point) incumbent.offer(*result.point, "relaxation");
        const double bound = result.bound.value_or(-kInfinity);
        const double cutoff = incumbent.cutoff();
        return {bound, work, kLead * (cutoff - bound) < cutoff - request.tree_bound};
    }

  private:
    const Context& context_;
    Work first_slice_;
    Work spent_ = 0;
    SearchState state_;
    bool is_over_ = false;
};

}  // namespace

std::unique_ptr<Relaxator> make_concurrent_relaxator(const Context& context) {
    return std::make_unique<ConcurrentRelaxator>(context);
}

}  // namespace rltasl
