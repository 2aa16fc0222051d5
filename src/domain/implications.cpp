#include "domain/implications.hpp"

namespace rltasl {

const Probe& Implications::probe(Literal literal) {
    if (!propagation_) {
        probes_.items().resize(model_.variables.size());
        bounds_.items().resize(model_.variables.size());
        propagation_.emplace(model_, longest_);
    }
    std::optional<Probe>& known = probes_[literal.binary][literal.value];
    if (known) return *known;
    known = propagation_->probe(literal.binary, literal.value);
    std::erase_if(known->ranges,
                  [&](const Deduction& own) { return own.variable == literal.binary; });
    for (const auto& [x, range] : known->ranges) {
        const Interval whole = model_.variables[x].bounds;
        if (range.lower > whole.lower) bounds_[x][0].push_back({literal, range.lower});
        if (range.upper < whole.upper) bounds_[x][1].push_back({literal, -range.upper});
    }
    return *known;
}

const Probe& Implications::known_of(Literal literal) const {
    static const Probe nothing;
    if (probes_.empty()) return nothing;
    const std::optional<Probe>& known = probes_[literal.binary][literal.value];
    return known ? *known : nothing;
}

std::span<const ImpliedBound> Implications::bounds_on(VariableId x, double sign) const {
    if (bounds_.empty()) return {};
    return bounds_[x][sign > 0 ? 0 : 1];
}

bool Implications::rules_out(Literal a, Literal b) const {
    const Interval* const range = known_of(a).range_of(b.binary);
    return range != nullptr && !range->contains(b.value);
}

}  // namespace rltasl
