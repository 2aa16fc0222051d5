#include "proof/combination.hpp"

namespace rltasl {

void Combination::add_multiple(const FactRef& fact, const Number& side,
                               ExactPolynomial multiplier) {
    if (fact->sides.is_point() && fact->sides.lower == side) {
        const Factor any{.kind = Factor::Kind::kAny, .polynomial = std::move(multiplier)};
        products.push_back({1, {Factor::less(fact, side), any}});
        return;
    }
    for (const auto& [coefficient, monomial] : multiplier.terms()) {
        products.push_back({coefficient, {Factor::less(fact, side)}});
        for (const VariableId j : monomial) products.back().factors.push_back(Factor::less(j, 0));
    }
}

Evaluation::Evaluation(const Combination& combination, Box box)
    : combination_(combination), box_(std::move(box)) {
    if (!combination.frame.empty()) substitution_ = Substitution(box_.size(), nullptr);
    lines_.reserve(combination.frame.size());
    for (const auto& [j, offset, scale, range] : combination.frame) {
        box_[j] = range;
        substitution_[j] = &lines_.emplace_back(std::vector<ExactTerm>{{offset, {}}, {scale, {j}}});
    }
    for (const auto& [fact, weight] : combination.rows) {
        parts_.push_back({rewritten(fact->body), fact->sides});
    }
    for (const Product& product : combination.products) {
        Enclosed part = value_of(product.factors[0]);
        for (const Factor& factor : std::span(product.factors).subspan(1)) {
            const Enclosed next = value_of(factor);
            part = {part.polynomial * next.polynomial, part.range * next.range};
        }
        parts_.push_back(std::move(part));
    }
}

ExactPolynomial Evaluation::rewritten(const ExactPolynomial& polynomial) const {
    return lines_.empty() ? polynomial : substituted(polynomial, substitution_);
}

Enclosed Evaluation::value_of(const Factor& factor) const {
    const ExactPolynomial& p = factor.polynomial;
    const Number& c = factor.subtrahend;
    switch (factor.kind) {
        case Factor::Kind::kFact:
            return {rewritten(factor.fact->body) - c, factor.fact->sides - c};
        case Factor::Kind::kCoordinate:
            return {ExactPolynomial(factor.variable) - c,
                    ExactRange::of(box_[factor.variable]) - c};
        case Factor::Kind::kSquare:
            return {p * p, {.lower = 0}};
        case Factor::Kind::kWholeStep:
            return {p * p - p, {.lower = 0}};
        case Factor::Kind::kAny:
            break;
    }
    return {p, {}};
}

Enclosed Evaluation::sum() const {
    std::vector<ExactTerm> terms;
    ExactRange range{0, 0};
    auto part = parts_.begin();
    const auto add = [&](const Number& weight) {
        for (const ExactTerm& term : part->polynomial.terms()) {
            terms.push_back({weight * term.coefficient, term.monomial});
        }
        range = range + weight * part++->range;
    };
    for (const auto& [fact, weight] : combination_.rows) add(weight);
    for (const Product& product : combination_.products) add(product.weight);
    return {ExactPolynomial(std::move(terms)), range};
}

Enclosed Evaluation::remainder_of(const ExactPolynomial& q) const {
    const Enclosed total = sum();
    return {rewritten(q) - total.polynomial, total.range};
}

ExactRange Evaluation::range_of(const ExactPolynomial& q) const {
    const Enclosed remainder = remainder_of(q);
    return exact_range(remainder.polynomial, box_) + remainder.range;
}

}  // namespace rltasl
