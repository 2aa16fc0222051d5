#include "checker/polynomial.hpp"

#include "checker/refusal.hpp"

namespace rltasl::check {

void Sum::check_size() const { limit(support().size(), kMostTerms, "terms in a polynomial"); }

const std::vector<Sum::Holder>& Sum::holders(int variable) {
    const auto list = [&](std::size_t x) -> std::vector<Holder>& {
        if (x >= holders_.size()) holders_.resize(x + 1);
        return holders_[x];
    };
    for (; listed_ < support().size(); ++listed_) {
        const Monomial m = support()[listed_];
        for (const Power& power : monomials.powers(m)) {
            list(power.variable).push_back({m, power.exponent});
        }
    }
    return list(variable);
}

void Sum::add(const Number& factor, const Polynomial& p) {
    for (const Term& term : p) coefficients_[term.monomial].add_product(factor, term.coefficient);
    check_size();
}

void Sum::add_product(const Polynomial& p, const Polynomial& q) {
    limit(p.size() * q.size(), kMostTerms, "terms in one multiplication");
    for (const Term& a : p) {
        for (const Term& b : q) {
            coefficients_[monomials.product(a.monomial, b.monomial)].add_product(a.coefficient,
                                                                                 b.coefficient);
        }
    }
    check_size();
}

/// A term with xᵏ only adds to terms with lower powers. So, by ascending k, each is rewritten
/// before anything is added to it.
void Sum::substitute(int x, const Number& c, const Number& w) {
    const std::vector<Holder>& terms = holders(x);
    std::vector<Number> binomial;  // The coefficients of (c + w·x)ᵏ.
    std::size_t done = 0;
    for (int k = 1; done < terms.size(); ++k) {
        if (k == 1) binomial.emplace_back(1);
        binomial.emplace_back();
        for (int j = k; j >= 0; --j) {
            binomial[j] *= c;
            if (j > 0) binomial[j].add_product(w, binomial[j - 1]);
        }
        for (const Holder& term : terms) {
            if (term.exponent != k) continue;
            ++done;
            if (coefficients_[term.monomial].sign() == 0) continue;
            Monomial lower = term.monomial;
            for (int j = k - 1; j >= 0 && c.sign() != 0; --j) {
                lower = monomials.divided(lower, x);
                Number& target = coefficients_[lower];
                target.add_product(binomial[j], coefficients_[term.monomial]);
            }
            coefficients_[term.monomial] *= binomial[k];
            check_size();
        }
    }
}

void Sum::clear() {
    for (; listed_ > 0; --listed_) {
        for (const Power& power : monomials.powers(support()[listed_ - 1])) {
            holders_[power.variable].clear();
        }
    }
    coefficients_.clear();
}

Polynomial Sum::take() {
    Polynomial result;
    result.reserve(support().size());
    for (const Monomial m : support()) {
        if (coefficients_[m].sign() != 0) result.push_back({m, coefficients_[m]});
    }
    clear();
    return result;
}

Polynomial Sum::collected(const Polynomial& p) {
    add(1, p);
    return take();
}

Polynomial Sum::product(const Polynomial& p, const Polynomial& q) {
    add_product(p, q);
    return take();
}

}  // namespace rltasl::check
