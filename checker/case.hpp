// The section "Cases" of docs/certificate-format.md.
#pragma once

#include <functional>
#include <memory>

#include "checker/model.hpp"

namespace rltasl::check {

/// A list whose copies share the pages that they have in common.
template <typename Item>
class SharedList {
  public:
    int size() const { return size_; }
    const Item& operator[](int i) const { return *(*pages_[i / kPage])[i % kPage]; }

    /// With i = size(), it appends.
    void set(int i, Item item) {
        limit(size_ = std::max(size_, i + 1), kMostItems, "variables or facts");
        if (i / kPage == std::ssize(pages_)) pages_.push_back(std::make_shared<Page>());
        std::shared_ptr<Page>& page = pages_[i / kPage];
        spend(page.use_count() > 1 ? kPage / 8 : 1);
        if (page.use_count() > 1) page = std::make_shared<Page>(*page);
        (*page)[i % kPage] = std::make_shared<Item>(std::move(item));
    }

  private:
    static constexpr int kPage = 64;
    using Page = std::array<std::shared_ptr<const Item>, kPage>;
    std::vector<std::shared_ptr<Page>> pages_;
    int size_ = 0;
};

inline bool joins_whole_neighbours(const Interval& a) {
    return a.is_finite() && is_whole(a.lower.value) && a.upper.value - a.lower.value == 1;
}

/// The values that a variable or a coordinate can take.
struct Domain {
    Interval range;
    bool is_integer = false;
    bool is_two_valued = false;  ///< Only the ends of the range count.

    /// What is left of it within the interval. The range may be empty.
    Domain within(const Interval& interval) const {
        Interval part = intersection(range, interval);
        if (is_integer) part = rounded_inward(std::move(part));
        if (is_two_valued && !part.is_empty()) {
            if (!interval.holds({range.lower, range.lower})) part.lower = range.upper;
            if (!interval.holds({range.upper, range.upper})) part.upper = range.lower;
        }
        return {part, is_integer, is_two_valued || (is_integer && joins_whole_neighbours(part))};
    }
};

/// An interval that would be empty is not stored, but makes the case empty. So arithmetic never
/// meets one.
struct Case {
    SharedList<Domain> box;
    SharedList<Fact> facts;
    bool is_empty = false;

    bool is_whole(const Polynomial& p) const {
        return std::ranges::all_of(p, [&](const auto& term) {
            return check::is_whole(term.second) &&
                   std::ranges::all_of(term.first, [&](int x) { return box[x].is_integer; });
        });
    }

    void narrow(int x, const Interval& interval) {
        Domain part = box[x].within(interval);
        is_empty = is_empty || part.range.is_empty();
        if (!is_empty) box.set(x, std::move(part));
    }

    /// With x = box.size(), it adds a variable.
    void declare(int x, const Interval& range, bool is_integer) {
        box.set(x, {{}, is_integer});
        narrow(x, range);
    }

    void add_fact(Fact fact) {
        if (is_whole(fact.polynomial)) fact.interval = rounded_inward(fact.interval);
        limit_size(fact.interval.lower.value);
        limit_size(fact.interval.upper.value);
        is_empty = is_empty || fact.interval.is_empty();
        if (is_empty) fact.interval = {};
        facts.set(facts.size(), std::move(fact));
    }
};

using Box = std::function<const Domain&(int)>;

inline Interval power_range(const Domain& x, long exponent) {
    Interval ends = x.range;
    for (long k = 1; k < exponent; ++k)
        ends = {ends.lower * x.range.lower, ends.upper * x.range.upper};
    Interval range = between(ends.lower, ends.upper);
    if (!x.is_two_valued && x.range.lower.sign() < 0 && x.range.upper.sign() > 0) range.reach({});
    return range;
}

/// The range of a·x² + b·x, where a is not 0.
inline Interval parabola_range(const Number& a, const Number& b, const Domain& x) {
    spend_on_product(a, b);
    const auto value = [&](const End& end) {
        spend_on_product(end.value, end.value);
        spend_on_product(a, end.value);
        if (end.infinity != 0) return End::infinite(sgn(a));
        return End{(a * end.value + b) * end.value, end.open};
    };
    Interval range = between(value(x.range.lower), value(x.range.upper));
    const End vertex{-b / (2 * a)};
    if (!x.is_two_valued && x.range.holds({vertex, vertex})) range.reach(value(vertex));
    return range;
}

/// The range of the term of p with that monomial. A square counts its linear term too.
inline Interval term_range(const Polynomial& p, const Polynomial::value_type& term,
                           const Box& box) {
    const auto& [m, a] = term;
    if (m.size() == 1 && p.contains({m[0], m[0]})) return Interval::point(0);
    if (m.size() == 2 && m[0] == m[1]) {
        return parabola_range(a, p.contains({m[0]}) ? p.at({m[0]}) : 0, box(m[0]));
    }
    Interval range = Interval::point(a);
    for (auto x = m.begin(); x != m.end(); x = std::upper_bound(x, m.end(), *x)) {
        range = range * power_range(box(*x), std::count(x, m.end(), *x));
    }
    return range;
}

/// A sum of intervals, from which one can be taken out again.
class IntervalSum {
  public:
    /// With `sign` −1, takes it out.
    void add(const Interval& a, int sign) {
        for (const int side : {0, 1}) {
            const End& end = side == 0 ? a.lower : a.upper;
            spend_on_sum(sums_[side], end.value);
            sums_[side] += sign > 0 ? end.value : -end.value;
            if (end.open) open_[side] += sign;
            if (end.infinity != 0) infinite_[side] += sign;
        }
    }

    Interval total() const {
        return {infinite_[0] > 0 ? End::infinite(-1) : End{sums_[0], open_[0] > 0},
                infinite_[1] > 0 ? End::infinite(1) : End{sums_[1], open_[1] > 0}};
    }

  private:
    std::array<Number, 2> sums_;  // Each of these is for the lower ends, and then the upper.
    std::array<int, 2> open_{}, infinite_{};
};

inline IntervalSum range_of(const Polynomial& p, const Box& box) {
    IntervalSum sum;
    for (const auto& term : p) sum.add(term_range(p, term, box), 1);
    return sum;
}

}  // namespace rltasl::check
