#include "checker/side_conditions.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "checker/refusal.hpp"

namespace rltasl::check {

SideConditions::SideConditions(const Model& model, const Monomials& monomials)
    : model_(model), obstacle_(model.ranges.size()), memberships_(model.ranges.size()) {
    for (const Term& term : model.f) {
        const std::span<const Power> powers = monomials.powers(term.monomial);
        for (const Power& power : powers) {
            const bool is_concave_square =
                power.exponent == 2 && powers.size() == 1 && term.coefficient.sign() < 0;
            if (power.exponent > 1 && !is_concave_square) {
                obstacle_[power.variable] = "is in a term of the objective that may not be concave";
            }
        }
    }
    for (const Fact& fact : std::span(model.facts).first(model.facts.size() - 1)) {
        for (const Term& term : fact.polynomial) {
            for (const Power& power : monomials.powers(term.monomial)) {
                obstacle_[power.variable] = "is in a fact other than the objective's";
            }
        }
    }
    for (int set = 0; set < std::ssize(model.sets); ++set) {
        int place = 0;
        for (const int x : model.sets[set].members) {
            obstacle_[x] = "is in an ordered set";
            memberships_[x].push_back({set, place++});
        }
    }
}

Interval SideConditions::ends_that_suffice(int x) const {
    if (x >= std::ssize(obstacle_)) invalid("variable ", x, " is not the model's");
    if (obstacle_[x] != nullptr) invalid("variable ", x, " ", obstacle_[x]);
    if (!model_.ranges[x].is_finite()) invalid("variable ", x, " has no finite range in the model");
    return model_.is_integer[x] ? rounded_inward(model_.ranges[x]) : model_.ranges[x];
}

bool SideConditions::one_is_zero(const std::vector<int>& first,
                                 const std::vector<int>& second) const {
    if (first.empty() || second.empty()) return true;
    const auto place_in = [&](int set, int x) {
        if (x >= std::ssize(memberships_)) return -1;
        const auto found = std::ranges::find(memberships_[x], set, &Membership::set);
        return found == memberships_[x].end() ? -1 : found->place;
    };
    const auto separates = [&](const Membership& candidate) {
        const int order = model_.sets[candidate.set].order;
        std::set<int> places;
        for (const int x : first) places.insert(place_in(candidate.set, x));
        return !places.contains(-1) && std::ranges::all_of(second, [&](int x) {
            const int place = place_in(candidate.set, x);
            const auto nearest = places.upper_bound(place - order);
            return place >= 0 && (nearest == places.end() || *nearest >= place + order);
        });
    };
    return first[0] < std::ssize(memberships_) &&
           std::ranges::any_of(memberships_[first[0]], separates);
}

}  // namespace rltasl::check
