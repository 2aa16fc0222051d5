#include "checker/combination.hpp"

#include <array>

#include "checker/refusal.hpp"

namespace rltasl::check {

const Combination::Axis* Combination::axis(std::size_t variable) const {
    const bool is_listed = variable < place_in_frame_.size() && place_in_frame_[variable] >= 0;
    return is_listed ? &frame_[place_in_frame_[variable]] : nullptr;
}

const Domain& Combination::domain(int coordinate) const {
    const Axis* const listed = axis(coordinate);
    return listed != nullptr ? listed->domain : case_.variables()[coordinate];
}

Interval Combination::values(int coordinate, const Interval& part) const {
    const Axis* const listed = axis(coordinate);
    return listed != nullptr ? Interval::point(listed->c) + listed->w * part : part;
}

void Combination::rewrite(Sum& sum) const {
    for (const Axis& listed : frame_) sum.substitute(listed.variable, listed.c, listed.w);
}

Polynomial Combination::in_coordinates(const Polynomial& p) {
    scratch_.add(1, p);
    rewrite(scratch_);
    return scratch_.take();
}

void Combination::clear() {
    for (const Axis& listed : frame_) place_in_frame_[listed.variable] = -1;
    frame_.clear();
    rewritten_facts_.clear();
    r.clear();
    interval = Interval::point(0);
}

void Combination::read_fact() {
    clear();
    const Fact& only = case_.facts()[fact()];
    r.add(1, only.polynomial);
    interval = only.interval;
}

void Combination::read() {
    clear();
    for (int axes = in_.count(); axes > 0; --axes) read_axis();
    for (int rows = in_.count(); rows > 0; --rows) {
        const Fact& row = case_.facts()[fact()];
        const Number multiplier = in_.number();
        r.add(multiplier, row.polynomial);
        interval = std::move(interval) + multiplier * row.interval;
    }
    rewrite(r);
    for (int products = in_.count(); products > 0; --products) read_product();
    if (int blocks = in_.count(); blocks > 0) {
        for (; blocks > 0; --blocks) read_block();
        add_whole_sum(in_.integer());
    }
    if (const int count = in_.count(); count > 0) read_squares(count);
}

void Combination::read_axis() {
    const int x = coordinate();
    Number c = in_.number();
    Number w = in_.number();
    Interval range = in_.interval();
    if (axis(x) != nullptr) invalid("the frame lists variable ", x, " twice");
    if (w.sign() < 0) invalid("the frame gives variable ", x, " a negative width");
    const Domain& own = case_.variables()[x];
    const Interval covered = range.is_empty() ? range : Interval::point(c) + w * range;
    if (case_.is_empty()) {
        range = {};
    } else if (range.is_empty() || !covered.holds(own.range)) {
        invalid("the frame covers ", covered.describe(), " of variable ", x, ", whose range is ",
                own.range.describe());
    }
    const bool is_two_valued = own.is_integer && range.is_finite() &&
                               covered.lower.value.is_whole() &&
                               covered.upper.value - covered.lower.value == 1;
    if (x >= std::ssize(place_in_frame_)) place_in_frame_.resize(x + 1, -1);
    place_in_frame_[x] = static_cast<int>(frame_.size());
    frame_.push_back(
        {x, std::move(c), std::move(w), Domain(std::move(range), false, is_two_valued)});
}

void Combination::read_product() {
    const Number multiplier = in_.number();
    Polynomial product{{kOne, multiplier}};
    Interval values = Interval::point(multiplier);
    int factors = in_.count();
    limit(factors, kMostDegree, "factors in a product");
    if (factors == 0) r.add(1, product);
    for (; factors > 0; --factors) {
        const Fact factor = read_factor();
        values = values * factor.interval;
        if (factors > 1) {
            product = scratch_.product(product, factor.polynomial);
        } else {
            r.add_product(product, factor.polynomial);
        }
    }
    interval = std::move(interval) + values;
}

/// Its polynomial need not be collected.
Fact Combination::read_factor() {
    const char letter = static_cast<char>(in_.byte());
    const auto less_a_number = [&](Polynomial p, const Interval& values) {
        const Number minus_c = -in_.number();
        if (minus_c.sign() != 0) p.push_back({kOne, minus_c});
        return Fact{std::move(p), Interval::point(minus_c) + values};
    };
    if (letter == 'f') {
        const int number = fact();
        const Fact& known = case_.facts()[number];
        const auto [entry, is_new] = rewritten_facts_.try_emplace(number);
        if (is_new) entry->second = in_coordinates(known.polynomial);
        return less_a_number(entry->second, known.interval);
    }
    if (letter == 'b') {
        const int s = coordinate();
        return less_a_number({{monomials_.times(kOne, s), 1}}, domain(s).range);
    }
    if (letter != 'p' && letter != 'q' && letter != 'w') {
        unreadable("no factor starts with \"", escaped({&letter, 1}), "\"");
    }
    const Polynomial p = scratch_.collected(in_.polynomial(case_.variables().size(), monomials_));
    if (letter == 'p') return {p, {}};
    Polynomial other = p;
    if (letter == 'w') {
        if (!case_.is_whole(p, monomials_)) invalid("the polynomial of a factor w is not whole");
        for (const Term& term : p) {
            for (const Power& power : monomials_.powers(term.monomial)) {
                if (axis(power.variable) != nullptr)
                    invalid("a factor w has a variable of the frame");
            }
        }
        other.push_back({kOne, -1});
    }
    return {scratch_.product(p, other), Interval::at_least(0)};
}

/// The coefficient of the product of a subset of the coordinates is Σ ±mₖ, with a minus if k has an
/// odd number of bits in the subset. That is the Walsh–Hadamard transform. It is below 2⁴⁴ in size.
void Combination::read_block() {
    static const Interval kUnit{{-1}, {1}};
    const int size = in_.count();
    if (size < 1 || size > 4) invalid("a block has ", size, " coordinates");
    const int subsets = 1 << size;
    std::array<Monomial, 16> monomial{kOne};
    for (int bit = 1; bit < subsets; bit *= 2) {
        const int s = coordinate();
        if (!domain(s).is_unit && !kUnit.holds(domain(s).range) && !case_.is_empty()) {
            invalid("a block has coordinate ", s, ", whose range is ", domain(s).range.describe());
        }
        for (int k = 0; k < bit; ++k) monomial[bit + k] = monomials_.times(monomial[k], s);
    }
    const int mask = in_.index(std::size_t{1} << subsets, "mask");
    std::array<long, 16> m{};
    for (int k = 0; k < subsets; ++k) {
        if ((mask >> k) % 2 != 0) m[k] = static_cast<long>(in_.nat());
        if (m[k] >= 1L << 40) unreadable("past the limit of 40 bits in a block's multiplier");
    }
    for (int bit = 1; bit < subsets; bit *= 2) {
        for (int k = bit; k < subsets; k = (k + 1) | bit) {
            const long with_minus = m[k];
            m[k] = m[k - bit] - with_minus;
            m[k - bit] += with_minus;
        }
    }
    for (int k = 0; k < subsets; ++k) whole_sum_[monomial[k]] += m[k];
}

/// The sum is vᵀRᵀRv. It has fewer than 2³⁶ products, each below 2⁶² in size.
void Combination::read_squares(int count) {
    limit(count, kMostSquared, "coordinates in squares");
    std::vector<Monomial> v{kOne};
    while (std::ssize(v) <= count) v.push_back(monomials_.times(kOne, coordinate()));
    const long exponent = in_.integer();
    std::vector<std::vector<std::int32_t>> columns(count + 1);
    for (int k = 0; k <= count; ++k) {
        for (int i = k; i <= count; ++i) {
            const long entry = in_.integer();
            if (std::abs(entry) >= 1L << 31) unreadable("past the limit of 31 bits in squares");
            columns[i].push_back(static_cast<std::int32_t>(entry));
        }
    }
    for (int i = 0; i <= count; ++i) {
        for (int j = i; j <= count; ++j) {
            __int128 dot = 0;
            for (int k = 0; k <= i; ++k) dot += long{columns[i][k]} * columns[j][k];
            whole_sum_[monomials_.product(v[i], v[j])] += i == j ? dot : 2 * dot;
        }
    }
    add_whole_sum(exponent);
}

void Combination::add_whole_sum(long exponent) {
    for (const Monomial m : whole_sum_.touched()) r[m].add(Number(whole_sum_[m], exponent), 1);
    whole_sum_.clear();
    interval.upper = End::infinite(1);  // That adds [0, ∞).
}

}  // namespace rltasl::check
