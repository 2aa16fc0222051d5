#include "checker/point.hpp"

#include <algorithm>
#include <cmath>

#include "checker/refusal.hpp"

namespace rltasl::check {
namespace {

Number magnitude(const Number& a) { return a.sign() < 0 ? -a : a; }

/// The k-th root of a ≥ 0, to over 200 significant bits.
Number root_of(const Number& a, int k) {
    constexpr int kBits = 210;
    const mpq_class exact = a.fraction();
    const long shift = kBits + static_cast<long>(mpz_sizeinbase(exact.get_den_mpz_t(), 2)) / k + 1;
    mpz_class scaled = (exact.get_num() << (k * shift)) / exact.get_den();
    mpz_root(scaled.get_mpz_t(), scaled.get_mpz_t(), k);
    return Number(mpq_class(mpq_class(scaled) >> shift));
}

}  // namespace

Appraisal appraise(const std::vector<double>& point, const Model& model, std::size_t rows,
                   const Monomials& monomials) {
    Appraisal result;
    std::vector<Number> x;
    for (const double value : point) {
        if (!std::isfinite(value)) invalid("a value is not finite");
        x.push_back(Number::of_double(value));
    }
    const auto evaluate = [&](const Polynomial& p) {
        Number total;
        for (Term term : p) {
            for (const Power& factor : monomials.powers(term.monomial)) {
                for (int k = 0; k < factor.exponent; ++k) term.coefficient *= x[factor.variable];
            }
            total.add(term.coefficient, 1);
        }
        return total;
    };
    for (const Recipe& recipe : model.recipes) {
        const Number p = evaluate(recipe.p);
        if (recipe.kind != Recipe::kQuotient) {
            x.push_back(std::max(recipe.kind == Recipe::kPositivePart ? p : -p, Number()));
            continue;
        }
        const Number q = evaluate(recipe.q);
        if (q.sign() == 0) invalid("it divides by 0");
        if (recipe.root > 1 && p.sign() * q.sign() < 0)
            invalid("it takes a root of a negative number");
        x.push_back(recipe.root > 1 ? root_of(p / q, recipe.root) : p / q);
        result.has_roots = result.has_roots || recipe.root > 1;
    }

    const auto note = [&](const Number& violation) {
        if (violation > result.violation) result.violation = violation;
    };
    const auto note_distance = [&](const Number& value, const Interval& interval) {
        if (interval.lower.infinity == 0) note(interval.lower.value - value);
        if (interval.upper.infinity == 0) note(value - interval.upper.value);
    };
    for (std::size_t j = 0; j < x.size(); ++j) {
        note_distance(x[j], model.ranges[j]);
        if (model.is_integer[j]) note(std::min(x[j] - x[j].floor(), x[j].floor() + 1 - x[j]));
    }
    for (std::size_t i = 0; i < rows; ++i) {
        note_distance(evaluate(model.facts[i].polynomial), model.facts[i].interval);
    }
    // Of two members that are too far apart, the smaller counts.
    for (const OrderedSet& set : model.sets) {
        Number largest_before;
        for (std::size_t k = set.order; k < set.members.size(); ++k) {
            largest_before = std::max(largest_before, magnitude(x[set.members[k - set.order]]));
            note(std::min(largest_before, magnitude(x[set.members[k]])));
        }
    }
    result.f = evaluate(model.f);
    return result;
}

}  // namespace rltasl::check
