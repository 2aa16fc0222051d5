#include "propagation/propagation.hpp"

namespace rltasl {
namespace {

/// First-order nodes are too quick to wait for intervals on rows with more products than this.
constexpr int kMostProductsInARow = 30;

}  // namespace

Propagation::Propagation(const Model& model, const Plan& plan, Statistics& statistics,
                         const Deadline& deadline)
    : fbbt_(model, plan.is_first_order ? kMostProductsInARow : Fbbt::kAnyLength, deadline) {
    for (const auto& [name, make] : propagators()) {
        if (auto member = make({model, plan, fbbt_})) {
            members_.emplace_back(std::move(member), &statistics.of("propagator", name));
        }
    }
}

Tightening Propagation::tighten(Domain domain, double ceiling) {
    for (const auto& [member, tally] : members_) {
        CountedCall call(*tally);
        domain.was_narrowed = false;
        const bool is_empty = member->tighten(domain, ceiling) == Tightening::kEmpty;
        call.succeeds_if(is_empty || domain.was_narrowed);
        if (is_empty) return Tightening::kEmpty;
    }
    return Tightening::kDone;
}

}  // namespace rltasl
