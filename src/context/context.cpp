#include "context/context.hpp"

namespace rltasl {
namespace {

std::shared_ptr<const DomainRows> find_domain_rows(const LiftedModel& lifted, const Plan& plan) {
    // First-order nodes are too quick to wait for intervals on rows with more products than this.
    constexpr int kMostProductsInARow = 30;
    return std::make_shared<const DomainRows>(
        lifted.model, plan.is_first_order ? kMostProductsInARow : DomainRows::kAnyLength);
}

}  // namespace

Propagation Context::propagation(Keeping keeping, Statistics* statistics) const {
    // Rounding needs intervals, as does a box that is too small to split.
    Disabled disabled = plan.disabled;
    std::erase(disabled.names, "intervals");
    return {lifted.analysis.of<find_domain_rows>(plan), keeping, limits.deadline, disabled,
            statistics};
}

}  // namespace rltasl
