#include "relations/steps.hpp"

#include "support/tolerances.hpp"

namespace rltasl {
namespace {

class Staircase : public Univariate {
  public:
    [[nodiscard]] Interval range(Interval x) const override {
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

/// 0 up to `last_zero`, and 1 from `first_one` on.
class Test final : public Staircase {
  public:
    Test(double last_zero, double first_one) : last_zero_(last_zero), first_one_(first_one) {}

    [[nodiscard]] double value(double x) const override {
        return x > std::min(last_zero_, first_one_) ? 1 : 0;
    }

    [[nodiscard]] Interval range(Interval x) const override {
        return {x.lower > last_zero_ ? 1.0 : 0.0, value(x.upper)};
    }

    /// The big M is the range of x as it is now.
    [[nodiscard]] std::optional<Line> line_below(double sign, Interval x, double /*at*/,
                                                 double /*height*/) const override {
        if (range(x).is_point()) return std::nullopt;
        // y ≥ (x − last_zero)/(u − last_zero), and y ≤ (x − l)/(first_one − l).
        const double slope = sign > 0 ? round_down(1 / round_up(x.upper - last_zero_))
                                      : round_up(1 / round_down(first_one_ - x.lower));
        if (!(slope > 0 && slope < 1 / kEpsilon)) return std::nullopt;
        return sign > 0 ? Line{slope, round_down(-slope * last_zero_)}
                        : Line{-slope, round_down(slope * x.lower)};
    }

  private:
    [[nodiscard]] Interval tread(double step) const override {
        return step > 0 ? Interval{first_one_, kInfinity} : Interval{-kInfinity, last_zero_};
    }
    [[nodiscard]] bool takes_whole_numbers() const override { return first_one_ > last_zero_; }

    double last_zero_;
    double first_one_;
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

class WholeFloor final : public Staircase {
  public:
    explicit WholeFloor(double divisor) : divisor_(divisor) {}

    [[nodiscard]] double value(double x) const override { return std::floor(x / divisor_); }

    /// (x + 1)/divisor − 1 ≤ y ≤ x/divisor.
    [[nodiscard]] std::optional<Line> line_below(double sign, Interval /*x*/, double /*at*/,
                                                 double /*height*/) const override {
        const double slope = 1 / divisor_;
        const bool is_rounded = std::fma(slope, divisor_, -1) != 0;
        return Line{sign * slope, sign > 0 ? round_down((1 - divisor_) / divisor_) : 0, is_rounded};
    }

  private:
    [[nodiscard]] Interval tread(double step) const override {
        const Interval ends{step * divisor_, (step + 1) * divisor_ - 1};
        return std::abs(step) * divisor_ < 1 / kEpsilon ? ends : blurred(ends, kDataBlur);
    }
    [[nodiscard]] bool takes_whole_numbers() const override { return true; }

    double divisor_;
};

}  // namespace

std::shared_ptr<const Univariate> make_threshold_test(Interval threshold) {
    return std::make_shared<const Test>(threshold.upper, threshold.lower);
}

std::shared_ptr<const Univariate> make_floor() { return std::make_shared<const Floor>(); }

std::shared_ptr<const Univariate> make_whole_test() { return std::make_shared<const Test>(0, 1); }

std::shared_ptr<const Univariate> make_whole_floor(double divisor) {
    return std::make_shared<const WholeFloor>(divisor);
}

}  // namespace rltasl
