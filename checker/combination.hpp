// The section "Combinations" of docs/certificate-format.md.
#pragma once

#include "checker/case.hpp"
#include "checker/proof_reader.hpp"

namespace rltasl::check {

/// Reads the items that refer to a case.
struct CaseReader : ProofReader {
    using ProofReader::ProofReader;

    Case now;

    int variable() { return index(now.box.size(), "variable"); }
    const Fact& fact() { return now.facts[index(now.facts.size(), "fact")]; }

    std::vector<int> variables() {
        std::vector<int> list;
        for (int left = count(); left > 0; --left) list.push_back(variable());
        return list;
    }

    Polynomial polynomial() {
        Polynomial p;
        for (int terms = count(kMostTerms, "terms in a polynomial"); terms > 0; --terms) {
            const Number coefficient = number();
            add_term(p, variables(), coefficient);
        }
        return p;
    }
};

/// A polynomial r in the coordinates of a frame, and an interval I that holds its value at every
/// point of the current case.
class Combination {
  public:
    /// The variable is c + w·s, with s in the domain.
    struct Axis {
        Number c, w;
        Domain domain;
    };

    Polynomial r;
    Interval interval = Interval::point(0);
    std::map<int, Axis> frame;

    Combination(CaseReader& in, const Fact& fact)
        : r(fact.polynomial), interval(fact.interval), in_(in) {}

    explicit Combination(CaseReader& in) : in_(in) {
        for (int axes = in.count(); axes > 0; --axes) read_axis();
        for (int rows = in.count(); rows > 0; --rows) {
            const Fact& row = in.fact();
            const Number multiplier = in.number();
            add_product(r, term(multiplier), row.polynomial);
            interval = interval + Interval::point(multiplier) * row.interval;
        }
        r = in_coordinates(r);
        for (int products = in.count(); products > 0; --products) read_product();
        if (const int blocks = in.count(); blocks > 0) read_blocks(blocks);
        if (const auto list = in.variables(); !list.empty()) read_squares(list);
    }

    const Domain& domain(int s) const {
        return frame.contains(s) ? frame.at(s).domain : in_.now.box[s];
    }
    Box box() const {
        return [this](int s) -> const Domain& { return domain(s); };
    }

    /// The values of the variable when its coordinate is in `part`, which must not be empty.
    Interval values(int s, const Interval& part) const {
        if (!frame.contains(s)) return part;
        return Interval::point(frame.at(s).c) + Interval::point(frame.at(s).w) * part;
    }

    /// By Horner's rule: p is a constant, plus each variable times a polynomial of lower degree.
    Polynomial in_coordinates(const Polynomial& p) const {
        if (frame.empty()) return p;
        Polynomial result;
        std::map<int, Polynomial> cofactors;
        for (const auto& [m, a] : p) {
            if (m.empty()) result[m] = a;
            if (!m.empty()) add_term(cofactors[m.back()], {m.begin(), m.end() - 1}, a);
        }
        for (const auto& [x, cofactor] : cofactors) {
            const Polynomial value =
                frame.contains(x) ? term(frame.at(x).c) + term(frame.at(x).w, {x}) : term(1, {x});
            add_product(result, value, in_coordinates(cofactor));
        }
        return result;
    }

  private:
    void read_axis() {
        const int x = in_.variable();
        const auto [entry, is_new] =
            frame.emplace(x, Axis{in_.number(), in_.number(), {in_.interval()}});
        Domain& s = entry->second.domain;
        if (!is_new) invalid("the frame lists variable ", x, " twice");
        if (entry->second.w < 0) invalid("the frame gives variable ", x, " a negative width");
        if (in_.now.is_empty) s.range = {};
        if (s.range.is_empty()) invalid("the frame covers nothing of variable ", x);
        const Interval covered = values(x, s.range);
        const Domain& own = in_.now.box[x];
        if (!covered.holds(own.range) && !in_.now.is_empty) {
            invalid("the frame covers ", covered, " of variable ", x, ", whose range is ",
                    own.range);
        }
        s.is_two_valued = own.is_integer && joins_whole_neighbours(covered);
    }

    void read_product() {
        const Number multiplier = in_.number();
        Fact product{term(multiplier), Interval::point(multiplier)};
        for (int factors = in_.count(kMostDegree, "factors"); factors > 0; --factors) {
            const Fact factor = read_factor(in_.letter());
            product = {product.polynomial * factor.polynomial, product.interval * factor.interval};
        }
        r = std::move(r) + std::move(product.polynomial);
        interval = interval + product.interval;
    }

    Fact read_factor(char letter) {
        const auto less_a_number = [&](Polynomial p, const Interval& range) {
            const Number c = in_.number();
            return Fact{std::move(p) - term(c), range + Interval::point(-c)};
        };
        if (letter == 'f') {
            const Fact& fact = in_.fact();
            return less_a_number(in_coordinates(fact.polynomial), fact.interval);
        }
        if (letter == 'b') {
            const int s = in_.variable();
            return less_a_number(term(1, {s}), domain(s).range);
        }
        if (letter == 'p') return {in_.polynomial(), {}};
        if (letter != 'q' && letter != 'w')
            unreadable("no factor starts with \"", escaped({&letter, 1}), '"');
        const Polynomial p = in_.polynomial();
        if (letter == 'q') return {p * p, Interval::at_least(0)};
        if (!in_.now.is_whole(p)) invalid("the polynomial of a factor w is not whole");
        for (const auto& [monomial, coefficient] : p) {
            for (const int x : monomial) {
                if (frame.contains(x)) invalid("a factor w has a variable of the frame");
            }
        }
        return {p * (p - term(1)), Interval::at_least(0)};
    }

    /// In the product k of a block, a subset of the coordinates has a minus if an odd number of
    /// them do.
    void read_blocks(int blocks) {
        const Interval unit{{-1}, {1}};
        Polynomial sum;
        for (; blocks > 0; --blocks) {
            const std::vector<int> list = in_.variables();
            if (list.empty() || list.size() > 4)
                invalid("a block has ", list.size(), " coordinates");
            std::vector<Monomial> subsets(1);
            for (const int s : list) {
                if (!unit.holds(domain(s).range) && !in_.now.is_empty) {
                    invalid("a block has coordinate ", s, ", whose range is ", domain(s).range);
                }
                for (Monomial subset : std::vector(subsets))
                    subsets.emplace_back(std::move(subset)).push_back(s);
            }
            const unsigned size = subsets.size();
            const int mask = in_.index(1U << size, "mask");
            std::array<long, 16> coefficients{};
            for (unsigned k = 0; k < size; ++k) {
                const long m = (mask >> k) % 2 == 0 ? 0 : static_cast<long>(in_.nat());
                if (m >= 1L << 40) unreadable("past the limit of 40 bits in a block's multiplier");
                for (unsigned i = 0; i < size; ++i)
                    coefficients[i] += std::popcount(i & k) % 2 == 0 ? m : -m;
            }
            for (unsigned i = 0; i < size; ++i) add_term(sum, subsets[i], coefficients[i]);
        }
        add_nonnegative(sum, in_.integer());
    }

    void read_squares(const std::vector<int>& list) {
        const long exponent = in_.integer();
        Polynomial sum;
        for (std::size_t k = 0; k <= list.size(); ++k) {
            Polynomial row;
            for (std::size_t i = k; i <= list.size(); ++i) {
                const long entry = in_.integer();
                if (std::abs(entry) >= 1L << 31) unreadable("past the limit of 31 bits in squares");
                add_term(row, i == 0 ? Monomial{} : Monomial{list[i - 1]}, entry);
            }
            add_product(sum, row, row);
        }
        add_nonnegative(sum, exponent);
    }

    void add_nonnegative(const Polynomial& p, long exponent) {
        add_product(r, term(power_of_two(exponent)), p);
        interval = interval + Interval::at_least(0);
    }

    CaseReader& in_;
};

}  // namespace rltasl::check
