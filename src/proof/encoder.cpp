#include "proof/encoder.hpp"

#include <bit>

namespace rltasl {

Encoder& Encoder::raw(std::string_view bytes) {
    bytes_ += bytes;
    return *this;
}

Encoder& Encoder::word(std::uint64_t value) {
    for (std::size_t k = 0; k < sizeof value; ++k) bytes_ += static_cast<char>(value >> (8 * k));
    return *this;
}

Encoder& Encoder::number(const Number& value) {
    enum Tag : unsigned { kMinusInfinity, kPlusInfinity, kFraction, kDyadic };
    if (!value.is_finite()) return nat(value.nearest() < 0 ? kMinusInfinity : kPlusInfinity);
    if (value.is_zero()) return nat(kDyadic).integer(0);
    if (!value.is_double()) {
        const std::string text = value.hexadecimal();
        return nat(kFraction).nat(text.size()).raw(text);
    }
    constexpr int kDigits = std::numeric_limits<double>::digits;
    int exponent = 0;
    const auto digits = static_cast<std::int64_t>(std::frexp(value.nearest(), &exponent) *
                                                  static_cast<double>(std::int64_t{1} << kDigits));
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(digits));
    return nat(kDyadic + folded(exponent - kDigits + zeros)).integer(digits >> zeros);
}

Encoder& Encoder::polynomial(const ExactPolynomial& value) {
    nat(value.size());
    for (const ExactTerm& term : value.terms()) number(term.coefficient).variables(term.monomial);
    return *this;
}

Encoder& Encoder::conclusions(std::span<const Deduction> list) {
    nat(list.size());
    for (const auto& [j, interval] : list) variable(j).range(ExactRange::of(interval));
    return *this;
}

Encoder& Encoder::start_of(const Combination& value) {
    nat(value.frame.size());
    for (const auto& [j, offset, scale, interval] : value.frame) {
        variable(j).number(offset).number(scale).range(ExactRange::of(interval));
    }
    nat(value.rows.size());
    for (const auto& [fact, weight] : value.rows) nat(fact->number).number(weight);
    nat(value.products.size());
    for (const auto& [weight, factors] : value.products) {
        number(weight).nat(factors.size());
        for (const Factor& each : factors) factor(each);
    }
    return *this;
}

void Encoder::factor(const Factor& value) {
    bytes_ += static_cast<char>(value.kind);
    if (value.kind == Factor::Kind::kFact) {
        nat(value.fact->number).number(value.subtrahend);
    } else if (value.kind == Factor::Kind::kCoordinate) {
        variable(value.variable).number(value.subtrahend);
    } else {
        polynomial(value.polynomial);
    }
}

}  // namespace rltasl
