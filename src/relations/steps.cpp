#include "relations/steps.hpp"

#include "support/tolerances.hpp"

namespace rltasl {
namespace {

class Staircase : public Univariate {
  public:
    [[nodiscard]] Interval range(Interval x) const final {
        return {value(x.lower), value(x.upper)};
    }

    [[nodiscard]] Interval preimage(Interval y, Interval x) const final {
        y = intersection({std::ceil(y.lower), std::floor(y.upper)}, range(x));
        if (y.is_empty()) return y;
        return intersection(x, {tread(y.lower).lower, tread(y.upper).upper});
    }

    [[nodiscard]] bool is_convex(double /*sign*/, Interval x) const final {
        return range(x).is_point();
    }

    /// For a whole result that the lines do not enforce, as on an infinite range.
    [[nodiscard]] std::optional<Disjunction> split(Members members, const Box& box,
                                                   const Point* point) const final {
        const VariableId y = members[0];
        if (box[y].is_point()) return std::nullopt;
        const auto cases = [&](double violation, double cut) {
            return Disjunction{violation,
                               {{{{y, {-kInfinity, cut}}}, {{y, {cut + 1, kInfinity}}}}}};
        };
        if (point == nullptr) {  // A branch that is not taken may be all that lacks a bound.
            return box[y].width() == 1 ? std::optional(cases(1, box[y].lower)) : std::nullopt;
        }
        const double step = box[y].clamp(std::round((*point)[y]));
        const double x = (*point)[members[1]];
        if (value(x) == step) return std::nullopt;
        const double cut =
            std::clamp(value(x) > step ? step : step - 1, box[y].lower, box[y].upper - 1);
        const double miss = std::abs(x - tread(step).clamp(x));
        if (miss <= kDataError) return std::nullopt;
        return cases(miss, cut);
    }

    /// Keeps clear of the jumps, so that a local solver's error cannot carry the point over one.
    void fix_choices(Members members, const Point& point, Box& box) const final {
        Interval& y = box[members[0]];
        Interval& x = box[members[1]];
        const double step = y.clamp(std::round(point[members[0]]));
        const Interval ends = tread(step);
        if (intersection(ends, x).is_empty()) return;
        const double clearance = takes_whole_numbers() ? 0 : kDataError;
        const auto inside = [&](double end, double way) {
            return std::isinf(end) ? end : end + way * clearance * std::max(1.0, std::abs(end));
        };
        y = {step, step};
        x = {x.clamp(inside(ends.lower, 1)), x.clamp(inside(ends.upper, -1))};
    }

  protected:
    /// The closure of where the function has that value.
    [[nodiscard]] virtual Interval tread(double step) const = 0;
    [[nodiscard]] virtual bool takes_whole_numbers() const { return false; }
};

class PositiveTest final : public Staircase {
  public:
    explicit PositiveTest(bool is_whole) : least_positive_(is_whole ? 1 : 0) {}

    [[nodiscard]] double value(double x) const override { return x > 0 ? 1 : 0; }

    /// The big M is the range of x as it is now.
    [[nodiscard]] std::optional<Line> line_below(double sign, Interval x, double /*at*/,
                                                 double /*height*/) const override {
        if (range(x).is_point()) return std::nullopt;
        if (sign > 0) {  // y ≥ x/u.
            return std::isinf(x.upper) ? std::nullopt
                                       : std::optional(Line{round_down(1 / x.upper)});
        }
        // y ≤ (x − l)/(g − l), where g is the least positive value.
        const double slope = round_up(1 / round_down(least_positive_ - x.lower));
        if (std::isinf(x.lower) || !(slope < 1 / kEpsilon)) return std::nullopt;
        return Line{-slope, round_down(slope * x.lower)};
    }

  private:
    [[nodiscard]] Interval tread(double step) const override {
        return step > 0 ? Interval{least_positive_, kInfinity} : Interval{-kInfinity, 0};
    }
    [[nodiscard]] bool takes_whole_numbers() const override { return least_positive_ > 0; }

    double least_positive_;
};

class Floor final : public Staircase {
  public:
    [[nodiscard]] double value(double x) const override { return std::floor(x); }

    [[nodiscard]] std::optional<Line> line_below(double sign, Interval /*x*/, double /*at*/,
                                                 double /*height*/) const override {
        return sign > 0 ? Line{1, -1} : Line{-1, 0};
    }

  private:
    [[nodiscard]] Interval tread(double step) const override {
        return {step, step + 1 == step ? round_up(step) : step + 1};
    }
};

}  // namespace

std::shared_ptr<const Univariate> make_positive_test(bool is_whole) {
    return std::make_shared<const PositiveTest>(is_whole);
}

std::shared_ptr<const Univariate> make_floor() { return std::make_shared<const Floor>(); }

}  // namespace rltasl
