#include "domain/propagation.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {

const Interval* Probe::range_of(VariableId j) const {
    const auto found = std::ranges::lower_bound(ranges, j, {}, &Deduction::variable);
    return found != ranges.end() && found->variable == j ? &found->range : nullptr;
}

Propagation::Propagation(std::shared_ptr<const DomainRows> rows, Keeping keeping,
                         const Deadline& deadline, const Disabled& disabled, Statistics* statistics)
    : domain_(std::move(rows)) {
    for (const auto& [name, make] : propagators()) {
        if (disabled.has(name)) continue;
        if (auto member = make({domain_.rows(), keeping, deadline})) {
            members_.push_back({std::move(member), statistics != nullptr
                                                       ? &statistics->of("propagator", name)
                                                       : nullptr});
        }
    }
}

Tightening Propagation::run(const PropagationRequest& request) {
    constexpr int kMostRounds = 20;  // Two propagators can feed each other steps without end.
    for (int round = 0; round < kMostRounds; ++round) {
        for (Member& member : members_) {
            if (round > 0 && member.seen == domain_.mark()) return Tightening::kDone;
            const auto since = round == 0 ? request.since : member.seen;
            if (call(member, {since, request.ceiling}) == Tightening::kEmpty)
                return Tightening::kEmpty;
            member.seen = domain_.mark();
        }
    }
    return Tightening::kDone;
}

Tightening Propagation::call(Member& member, const PropagationRequest& request) {
    if (member.tally == nullptr) return member.propagator->tighten(domain_, request);
    CountedCall call(*member.tally);
    const Domain::Mark before = domain_.mark();
    const Tightening outcome = member.propagator->tighten(domain_, request);
    call.succeeds_if(outcome == Tightening::kEmpty || domain_.mark() != before);
    return outcome;
}

bool Propagation::try_to_decide(std::span<const Deduction> decisions, double ceiling) {
    const Domain::Mark before = domain_.mark();
    if (domain_.intersect(decisions) == Tightening::kDone &&
        run({before, ceiling}) == Tightening::kDone)
        return true;
    domain_.backtrack(before);
    return false;
}

Probe Propagation::probe(VariableId j, double value) {
    const Excursion excursion(domain_);
    Probe probe{.is_empty = domain_.intersect(j, {value, value}) == Tightening::kEmpty ||
                            run({excursion.start()}) == Tightening::kEmpty,
                .inferences = domain_.inferences_since(excursion.start())};
    if (probe.is_empty) return probe;
    for (const Change& change : domain_.since(excursion.start()))
        probe.ranges.push_back({change.variable, domain_[change.variable]});
    std::ranges::sort(probe.ranges, {}, &Deduction::variable);
    const auto are_twins = [](const auto& a, const auto& b) { return a.variable == b.variable; };
    probe.ranges.erase(std::unique(probe.ranges.begin(), probe.ranges.end(), are_twins),
                       probe.ranges.end());
    return probe;
}

Work Propagation::work() const {
    Work sum = domain_.work();
    for (const Member& member : members_) sum += member.propagator->work();
    return sum;
}

}  // namespace rltasl
