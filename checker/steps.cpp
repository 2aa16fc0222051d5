#include "checker/steps.hpp"

#include <optional>
#include <unordered_map>

#include "checker/range.hpp"
#include "checker/refusal.hpp"
#include "checker/side_conditions.hpp"

namespace rltasl::check {
namespace {

struct Conclusion {
    int coordinate;
    Interval interval;
};

/// What is left of `whole` within `interval`, if anything.
std::optional<Domain> part_of(const Domain& whole, const Interval& interval) {
    Interval part = intersection(whole.range, interval);
    if (whole.is_integer) part = rounded_inward(std::move(part));
    if (whole.is_two_valued && !part.is_empty()) {
        if (!interval.holds({whole.range.lower, whole.range.lower})) part.lower = whole.range.upper;
        if (!interval.holds({whole.range.upper, whole.range.upper})) part.upper = whole.range.lower;
    }
    if (part.is_empty()) return std::nullopt;
    return Domain(std::move(part), whole.is_integer, whole.is_two_valued);
}

/// Call a feasible point *extreme* if every variable that `V` may take is at an end. No feasible
/// point is better than all of those. Each step keeps this true: every extreme point, with the
/// values that `D` and `V` give to their variables, lies in an open case or has f ≥
/// `lowest_bound_`.
class Steps {
  public:
    Steps(ProofReader& in, const Model& model, Monomials& monomials)
        : in_(in),
          monomials_(monomials),
          z_(static_cast<int>(model.ranges.size() - 1)),
          conditions_(model, monomials),
          case_(model, monomials),
          combination_(in, case_, monomials),
          scratch_(monomials) {}

    Ending run() {
        for (std::uint64_t number = 1;; ++number) {
            const std::uint64_t offset = in_.offset();
            const char letter = static_cast<char>(in_.byte());
            try {
                if (letter == 'E') return end();
                step(letter);
            } catch (const Refusal& refusal) {
                throw Refusal(refusal.fault,
                              text("step ", number, " (", escaped({&letter, 1}), " at byte ",
                                   offset, ", case ", current_, "): ", refusal.what()));
            }
        }
    }

  private:
    void step(char letter) {
        if (letter == 'C') return change_case();
        if (!is_open_) invalid("the current case is closed");
        switch (letter) {
            case 'D':
                return define();
            case 'V':
                return move_to_an_end();
            case 'B':
                return split_range();
            case 'S':
                return split_polynomial();
            case 'Z':
                return split_set();
            case 'T':
                combination_.read_fact();
                return tighten();
            case 'L':
                combination_.read();
                return tighten();
            case 'K':
                return keep();
            case 'F':
                return derive_fact();
            case 'M':
                return merge();
            case 'X':
                return close();
            default:
                unreadable("no step starts with this letter");
        }
    }

    int variable() { return in_.index(case_.variables().size(), "variable"); }

    Polynomial polynomial() {
        return scratch_.collected(in_.polynomial(case_.variables().size(), monomials_));
    }

    void change_case() {
        const std::uint64_t number = in_.nat();
        if (is_open_) waiting_.emplace(current_, std::move(case_));
        const auto found = waiting_.find(number);
        if (found == waiting_.end()) invalid("case ", number, " is not open");
        case_ = std::move(found->second);
        waiting_.erase(found);
        current_ = number;
        is_open_ = true;
    }

    void define() {
        const Polynomial p = polynomial();
        const int t = case_.add_variable({}, case_.is_whole(p, monomials_));
        scratch_.add(-1, p);
        scratch_[monomials_.times(kOne, t)] = 1;
        case_.add_fact({scratch_.take(), Interval::point(0)}, monomials_);
    }

    void move_to_an_end() {
        const int x = variable();
        const Interval range = conditions_.ends_that_suffice(x);
        if (range.lower.value == 0 && range.upper.value == 1) return case_.make_integer(x);
        const int b = case_.add_variable({{0}, {1}}, true);
        scratch_[monomials_.times(kOne, x)] = 1;
        scratch_[monomials_.times(kOne, b)] = range.lower.value - range.upper.value;
        case_.add_fact({scratch_.take(), Interval::point(range.lower.value)}, monomials_);
    }

    /// Reads a number, and opens a copy of the current case under it.
    Case& second_case() {
        const std::uint64_t number = in_.nat();
        limit(waiting_.size() + 2, kMostItems, "open cases");
        const auto [entry, is_new] = waiting_.emplace(number, case_);
        if (!is_new || number == current_) invalid("case ", number, " is open already");
        return entry->second;
    }

    void split_range() {
        Case& second = second_case();
        const int x = variable();
        const Number c = in_.number();
        case_.narrow(x, Interval::at_least(c));
        second.narrow(x, Interval::below(c));
    }

    void split_polynomial() {
        Case& second = second_case();
        const Polynomial p = polynomial();
        const Number c = in_.number();
        case_.add_fact({p, Interval::at_least(c)}, monomials_);
        second.add_fact({p, Interval::below(c)}, monomials_);
    }

    void split_set() {
        Case& second = second_case();
        const auto read_zeros = [&](Case& where) {
            std::vector<int> zeros;
            for (int count = in_.count(); count > 0; --count) zeros.push_back(variable());
            for (const int x : zeros) where.narrow(x, Interval::point(0));
            return zeros;
        };
        const std::vector<int> first = read_zeros(case_);
        if (!conditions_.one_is_zero(first, read_zeros(second))) {
            invalid("no ordered set keeps the two lists apart");
        }
    }

    void tighten() {
        std::vector<Conclusion> conclusions;
        for (int count = in_.count(); count > 0; --count) {
            conclusions.push_back({variable(), in_.interval()});
        }
        if (case_.is_empty()) return;
        for (const bool is_exact : {false, true}) {
            const Range range(combination_, is_exact);
            if (range.on_box().misses(combination_.interval)) return case_.make_empty();
            const std::string flaw = first_flaw(range, conclusions);
            if (is_exact && !flaw.empty()) invalid(flaw);
            if (flaw.empty() && !conclusions.empty()) break;
        }
        for (const auto& [s, interval] : conclusions) {
            const Interval part = intersection(combination_.domain(s).range, interval);
            if (part.is_empty()) return case_.make_empty();
            case_.narrow(s, combination_.values(s, part));
        }
    }

    /// Empty if all the conclusions follow.
    std::string first_flaw(const Range& range, const std::vector<Conclusion>& conclusions) {
        const auto opposite = [](const End& end) { return End{end.value, true, end.infinity}; };
        for (const auto& [s, interval] : conclusions) {
            for (const Interval& outside : {Interval{.upper = opposite(interval.lower)},
                                            Interval{.lower = opposite(interval.upper)}}) {
                if (outside.is_empty()) continue;
                const std::optional<Domain> part = part_of(combination_.domain(s), outside);
                if (!part) continue;
                const Interval found = range.with(s, *part);
                if (found.misses(combination_.interval)) continue;
                return text("it does not follow that coordinate ", s, " is in ",
                            interval.describe(), ": with it in ", part->range.describe(),
                            ", the range of r is ", found.describe(),
                            ", which meets I = ", combination_.interval.describe());
            }
        }
        return {};
    }

    void keep() {
        combination_.read();
        if (combination_.has_frame()) invalid("a combination with a frame cannot be kept");
        case_.add_fact({combination_.r.take(), combination_.interval}, monomials_);
    }

    /// The range of q − r is the negative of that of r − q.
    void derive_fact() {
        combination_.read();
        Fact fact{polynomial(), in_.interval()};
        combination_.r.add(-1, combination_.in_coordinates(fact.polynomial));
        for (const bool is_exact : {false, true}) {
            const Interval found =
                combination_.interval + -1 * Range(combination_, is_exact).on_box();
            if (case_.is_empty() || fact.interval.holds(found)) break;
            if (is_exact) {
                invalid("it does not follow that q is in ", fact.interval.describe(),
                        ", but only that it is in ", found.describe());
            }
        }
        case_.add_fact(std::move(fact), monomials_);
    }

    void merge() {
        const Fact& first = case_.facts()[in_.index(case_.facts().size(), "fact")];
        const Fact& second = case_.facts()[in_.index(case_.facts().size(), "fact")];
        scratch_.add(1, first.polynomial);
        scratch_.add(-1, second.polynomial);
        if (!scratch_.take().empty()) invalid("the two facts have different polynomials");
        case_.add_fact({first.polynomial, intersection(first.interval, second.interval)},
                       monomials_);
    }

    void close() {
        const End& bound = case_.variables()[z_].range.lower;
        if (!case_.is_empty() && compare(bound, lowest_bound_) < 0) {
            lowest_bound_ = bound;
            lowest_case_ = text("case ", current_, " was closed at byte ", in_.offset() - 1);
        }
        is_open_ = false;
    }

    Ending end() {
        Ending ending{in_.end(), {}};
        for (int count = in_.count(); count > 0; --count) ending.point.push_back(in_.real());
        if (!in_.at_checksum()) unreadable("more follows the end");
        if (is_open_ || !waiting_.empty()) {
            invalid("case ", is_open_ ? current_ : waiting_.begin()->first, " is still open");
        }
        if (compare(lowest_bound_, ending.claim) < 0) {
            invalid("the claim is z >= ", decimal(ending.claim.to_double(Rounding::kUp)), ", but ",
                    lowest_case_, " with the bound ",
                    decimal(lowest_bound_.to_double(Rounding::kDown)));
        }
        return ending;
    }

    ProofReader& in_;
    Monomials& monomials_;
    int z_;
    SideConditions conditions_;
    Case case_;
    std::uint64_t current_ = 0;
    bool is_open_ = true;
    std::unordered_map<std::uint64_t, Case> waiting_;  ///< The other open cases.
    End lowest_bound_ = End::infinite(1);              ///< Of the closed cases.
    std::string lowest_case_;
    Combination combination_;
    Sum scratch_;
};

}  // namespace

Ending check_steps(ProofReader& in, const Model& model, Monomials& monomials) {
    return Steps(in, model, monomials).run();
}

}  // namespace rltasl::check
