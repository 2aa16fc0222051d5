#include <algorithm>
#include <utility>

#include "bounding/buckets/block_decomposition.hpp"
#include "relaxators/relaxator.hpp"

namespace rltasl {
namespace {

/// A Lagrangian decomposition of a max-cut into blocks. Blocks that stall while they lead make way
/// for larger ones.
class BlockRelaxator final : public Relaxator {
  public:
    BlockRelaxator(const Context& context, CutForm form)
        : context_(context), form_(std::move(form)) {}

    /// While it trails, it still needs some tens of iterations to show what it can do.
    [[nodiscard]] Budget budget() const override {
        return {.least_share = 0.5, .most_share = 3, .success_rate = 0};
    }

    Work next_cost(const RelaxatorRequest& request) override {
        constexpr Work kPlanningPerVariable = 100;
        constexpr Work kLeastPlanning = 1e5;
        if (is_over_ || !context_.incumbent.exists()) return kInfinity;
        return level_ > 0 ? 0 : std::max(kLeastPlanning, kPlanningPerVariable * request.box.size());
    }

    Step step(const RelaxatorRequest& request) override {
        constexpr int kIterationsPerPoint = 8;  // A point costs as much as two.
        constexpr int kLevels = 5;  // A step of the last takes a third of a second for each block.
        const Deadline& deadline = context_.limits.deadline;
        const Work before = blocks_ ? blocks_->work() : 0;
        if (!blocks_) {
            blocks_ = BlockDecomposition::plan(form_, level_++, deadline);
            mark_ = -kInfinity;
        }
        is_over_ = !blocks_;
        if (!blocks_) return {};
        blocks_->iterate(deadline);
        bound_ = std::max(bound_, blocks_->bound());
        // Without a bound they have no minima to decode.
        if (++iterations_ % kIterationsPerPoint == 0 && blocks_->bound() > -kInfinity &&
            !deadline.reached())
            context_.incumbent.offer(blocks_->decode(deadline), "blocks");
        Step step{bound_, blocks_->work() - before, bound_ > request.tree_bound};
        if (has_stalled(blocks_->bound())) {
            blocks_.reset();
            is_over_ = !step.leads || level_ == kLevels;
        }
        return step;
    }

  private:
    [[nodiscard]] bool has_stalled(double bound) {
        constexpr int kPeriod = 48;  // Iterations. The bound can stand still for a dozen.
        // Of the gap that is left. The gains fall by about half each period, so it would stay open.
        constexpr double kLeastGain = 0.25;
        if (iterations_ % kPeriod != 0) return false;
        const double gain = bound - std::exchange(mark_, bound);
        return !(gain > kLeastGain * (context_.incumbent.cutoff() - bound));
    }

    const Context& context_;
    CutForm form_;
    std::optional<BlockDecomposition> blocks_;
    int level_ = 0;  ///< Of the next plan.
    int iterations_ = 0;
    double bound_ = -kInfinity;
    double mark_ = -kInfinity;  ///< The present blocks' bound, at the last test for a stall.
    bool is_over_ = false;
};

}  // namespace

std::unique_ptr<Relaxator> make_block_relaxator(const Context& context) {
    std::optional<CutForm> form =
        context.plan.is_first_order ? std::nullopt : cut_form_of(context.model());
    return form ? std::make_unique<BlockRelaxator>(context, std::move(*form)) : nullptr;
}

}  // namespace rltasl
