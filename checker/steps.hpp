// The table of steps in docs/certificate-format.md.
#pragma once

#include <set>

#include "checker/combination.hpp"

namespace rltasl::check {

struct Ending {
    End claim;  ///< No feasible point has a lower f.
    std::vector<double> point;
};

/// Call a feasible point *extreme* if every variable that `V` may take is at an end. No feasible
/// point is better than all of those. Each step keeps this true: every extreme point, with the
/// values that `D` and `V` give to their variables, lies in an open case or has f ≥
/// `lowest_bound_`.
class Steps {
  public:
    Steps(CaseReader& in, const Model& model) : in_(in), now_(in.now), model_(model) {
        for (int x = 0; x < std::ssize(model.ranges); ++x)
            now_.declare(x, model.ranges[x], model.is_integer[x]);
        for (const Fact& fact : model.facts) now_.add_fact(fact);
        find_obstacles();
    }

    /// Checks every step up to `E`. Throws a Refusal that names the first bad one.
    Ending run() {
        for (std::uint64_t number = 1;; ++number) {
            const long offset = in_.offset();
            const char letter = in_.letter();
            try {
                if (letter == 'E') return end();
                step(letter);
            } catch (Refusal& refusal) {
                refusal.message = text("step ", number, " (", escaped({&letter, 1}), " at byte ",
                                       offset, ", case ", current_, "): ", refusal.message);
                throw;
            }
        }
    }

  private:
    void step(char letter) {
        if (letter == 'C') return change_case(in_.nat());
        if (!is_open_) invalid("the current case is closed");
        if (letter == 'D') return define(in_.polynomial());
        if (letter == 'V') return move_to_an_end(in_.variable());
        if (letter == 'B') return split_range(second_case());
        if (letter == 'S') return split_polynomial(second_case());
        if (letter == 'Z') return split_set(second_case());
        if (letter == 'T') return tighten(Combination(in_, in_.fact()));
        if (letter == 'L') return tighten(Combination(in_));
        if (letter == 'K') return keep(Combination(in_));
        if (letter == 'F') return derive(Combination(in_));
        if (letter == 'M') return merge(in_.fact());
        if (letter == 'X') return close();
        unreadable("no step starts with this letter");
    }

    void change_case(std::uint64_t number) {
        if (is_open_) waiting_.emplace(current_, std::move(now_));
        if (!waiting_.contains(number)) invalid("case ", number, " is not open");
        now_ = std::move(waiting_.extract(number).mapped());
        current_ = number;
        is_open_ = true;
    }

    void define(const Polynomial& p) {
        const int t = now_.box.size();
        now_.declare(t, {}, now_.is_whole(p));
        now_.add_fact({term(1, {t}) - p, Interval::point(0)});
    }

    void find_obstacles() {
        for (const auto& [m, a] : model_.f) {
            if (m.size() == 2 && a < 0) continue;
            for (std::size_t i = 1; i < m.size(); ++i) {
                if (m[i] == m[i - 1]) obstacles_[m[i]] = "a term of f that may not be concave";
            }
        }
        for (const Fact& fact : std::span(model_.facts).first(model_.facts.size() - 1)) {
            for (const auto& [m, a] : fact.polynomial) {
                for (const int x : m) obstacles_[x] = "a fact other than the objective's";
            }
        }
        for (const OrderedSet& set : model_.sets) {
            for (const int x : set.members) obstacles_[x] = "an ordered set";
        }
    }

    void move_to_an_end(int x) {
        if (x >= std::ssize(model_.ranges)) invalid("variable ", x, " is not the model's");
        if (obstacles_.contains(x)) invalid("variable ", x, " is in ", obstacles_[x]);
        if (!model_.ranges[x].is_finite())
            invalid("variable ", x, " has no finite range in the model");
        const auto [l, h] =
            model_.is_integer[x] ? rounded_inward(model_.ranges[x]) : model_.ranges[x];
        if (l.value == 0 && h.value == 1) return now_.declare(x, Interval(now_.box[x].range), true);
        const int b = now_.box.size();
        now_.declare(b, {{0}, {1}}, true);
        now_.add_fact({term(1, {x}) - term(h.value - l.value, {b}), Interval::point(l.value)});
    }

    /// Reads a number, and opens a copy of the current case under it.
    Case& second_case() {
        const std::uint64_t number = in_.nat();
        if (number == current_ || waiting_.contains(number))
            invalid("case ", number, " is open already");
        spend(1 + (now_.box.size() + now_.facts.size()) / 512);  // The copy shares the pages.
        return waiting_[number] = now_;
    }

    void split_range(Case& second) {
        const int x = in_.variable();
        const Number c = in_.number();
        now_.narrow(x, Interval::at_least(c));
        second.narrow(x, Interval::below(c));
    }

    void split_polynomial(Case& second) {
        const Polynomial p = in_.polynomial();
        const Number c = in_.number();
        now_.add_fact({p, Interval::at_least(c)});
        second.add_fact({p, Interval::below(c)});
    }

    void split_set(Case& second) {
        std::array<std::set<int>, 2> lists;
        for (const int side : {0, 1}) {
            for (const int x : in_.variables()) lists[side].insert(x);
            for (const int x : lists[side])
                (side == 0 ? now_ : second).narrow(x, Interval::point(0));
        }
        for (const auto& [order, members] : model_.sets) {
            spend(1 + members.size() / 8);
            std::size_t found = 0;  // Members of a list that are far enough past the other's last.
            std::array<int, 2> last{-order, -order};
            for (int place = 0; place < std::ssize(members); ++place) {
                for (const int side : {0, 1}) {
                    if (!lists[side].contains(members[place])) continue;
                    if (place - last[1 - side] >= order) ++found;
                    last[side] = place;
                }
            }
            if (found == lists[0].size() + lists[1].size()) return;
        }
        invalid("no ordered set keeps the two lists apart");
    }

    void tighten(const Combination& c) {
        std::vector<std::pair<int, Interval>> conclusions;
        for (int left = in_.count(); left > 0; --left)
            conclusions.push_back({in_.variable(), in_.interval()});
        const IntervalSum whole = range_of(c.r, c.box());
        if (intersection(whole.total(), c.interval).is_empty()) now_.is_empty = true;
        if (now_.is_empty) return;
        std::map<int, std::vector<const Polynomial::value_type*>> terms_with;
        for (const auto& term : c.r) {
            for (const int s : term.first) {
                if (terms_with[s].empty() || terms_with[s].back() != &term)
                    terms_with[s].push_back(&term);
            }
        }
        const auto refute = [&](int s, const Interval& interval, const Interval& outside) {
            const Domain part = c.domain(s).within(outside);
            if (part.range.is_empty()) return;
            const Box changed = [&](int x) -> const Domain& { return x == s ? part : c.domain(x); };
            IntervalSum sum = whole;
            for (const auto* term : terms_with[s]) {
                sum.add(term_range(c.r, *term, c.box()), -1);
                sum.add(term_range(c.r, *term, changed), 1);
            }
            if (intersection(sum.total(), c.interval).is_empty()) return;
            invalid("it does not follow that coordinate ", s, " is in ", interval, ": with it in ",
                    part.range, ", the range of r is ", sum.total(),
                    ", which meets I = ", c.interval);
        };
        for (const auto& [s, interval] : conclusions) {
            refute(s, interval, {.upper = {interval.lower.value, true, interval.lower.infinity}});
            refute(s, interval, {.lower = {interval.upper.value, true, interval.upper.infinity}});
        }
        for (const auto& [s, interval] : conclusions) {
            const Interval part = intersection(c.domain(s).range, interval);
            now_.narrow(s, part.is_empty() ? Interval{{1}, {0}} : c.values(s, part));
        }
    }

    void keep(Combination c) {
        if (!c.frame.empty()) invalid("a combination with a frame cannot be kept");
        now_.add_fact({std::move(c.r), c.interval});
    }

    void derive(const Combination& c) {
        Fact fact{in_.polynomial(), in_.interval()};
        const Interval found =
            range_of(c.in_coordinates(fact.polynomial) - c.r, c.box()).total() + c.interval;
        if (!fact.interval.holds(found) && !now_.is_empty) {
            invalid("it does not follow that q is in ", fact.interval, ", but only in ", found);
        }
        now_.add_fact(std::move(fact));
    }

    void merge(const Fact& first) {
        const Fact& second = in_.fact();
        if (first.polynomial != second.polynomial) invalid("the facts have different polynomials");
        now_.add_fact({term(1) * first.polynomial, intersection(first.interval, second.interval)});
    }

    void close() {
        const End& bound = now_.box[static_cast<int>(model_.ranges.size() - 1)].range.lower;
        if (!now_.is_empty && compare(bound, lowest_bound_) < 0) {
            lowest_bound_ = bound;
            lowest_case_ = text("case ", current_, " was closed at byte ", in_.offset() - 1);
        }
        is_open_ = false;
    }

    Ending end() {
        Ending ending{in_.end(), {}};
        for (int left = in_.count(); left > 0; --left) ending.point.push_back(in_.real());
        if (!in_.at_end()) unreadable("more follows the end");
        if (is_open_ || !waiting_.empty()) {
            invalid("case ", is_open_ ? current_ : waiting_.begin()->first, " is still open");
        }
        if (compare(lowest_bound_, ending.claim) < 0) {
            invalid("the claim is z >= ", decimal(ending.claim.rounded(1)), ", but ", lowest_case_,
                    " with the bound ", decimal(lowest_bound_.rounded(-1)));
        }
        return ending;
    }

    CaseReader& in_;
    Case& now_;
    const Model& model_;
    std::map<int, const char*> obstacles_;  ///< The variables that `V` may not take, and why.
    std::uint64_t current_ = 0;
    bool is_open_ = true;
    std::map<std::uint64_t, Case> waiting_;  ///< The other open cases.
    End lowest_bound_ = End::infinite(1);    ///< Of the closed cases.
    std::string lowest_case_;
};

}  // namespace rltasl::check
