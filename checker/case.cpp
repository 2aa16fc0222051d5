#include "checker/case.hpp"

#include "checker/refusal.hpp"

namespace rltasl::check {

Domain::Domain(Interval values, bool integer, bool ends_only)
    : range(std::move(values)), is_integer(integer) {
    static const Number kPlusOne = 1;
    static const Number kMinusOne = -1;
    const bool is_closed = !range.lower.open && !range.upper.open;
    is_two_valued =
        ends_only || (integer && is_closed && range.upper.value - range.lower.value == kPlusOne);
    is_unit = is_closed && range.lower.value == kMinusOne && range.upper.value == kPlusOne;
}

Case::Case(const Model& model, const Monomials& monomials) {
    for (std::size_t j = 0; j < model.ranges.size(); ++j) {
        add_variable(model.ranges[j], model.is_integer[j]);
    }
    for (const Fact& fact : model.facts) add_fact(fact, monomials);
}

bool Case::is_whole(const Polynomial& p, const Monomials& monomials) const {
    for (const Term& term : p) {
        if (!term.coefficient.is_whole()) return false;
        for (const Power& power : monomials.powers(term.monomial)) {
            if (!variables_[power.variable].is_integer) return false;
        }
    }
    return true;
}

void Case::make_integer(int variable) {
    const Interval range = variables_[variable].range;
    variables_.set(variable, Domain({}, true));
    narrow(variable, range);
}

int Case::add_variable(const Interval& range, bool is_integer) {
    const int variable = static_cast<int>(variables_.size());
    limit(variable + 1, kMostItems, "variables");
    variables_.push_back(Domain({}, is_integer));
    narrow(variable, range);
    return variable;
}

void Case::add_fact(Fact fact, const Monomials& monomials) {
    limit(facts_.size() + 1, kMostItems, "facts");
    if (is_whole(fact.polynomial, monomials)) fact.interval = rounded_inward(fact.interval);
    if (fact.interval.is_empty()) {
        make_empty();
        fact.interval = {};
    }
    facts_.push_back(std::move(fact));
}

void Case::narrow(int variable, const Interval& interval) {
    const Domain& old = variables_[variable];
    Interval range = intersection(old.range, interval);
    if (old.is_integer) range = rounded_inward(std::move(range));
    if (range.is_empty()) return make_empty();
    variables_.set(variable, Domain(std::move(range), old.is_integer));
}

}  // namespace rltasl::check
