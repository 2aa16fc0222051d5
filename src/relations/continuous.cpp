#include "relations/continuous.hpp"

#include <bit>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <numeric>
#include <utility>

#include "support/tolerances.hpp"

namespace rltasl {
namespace {

/// glibc's manual gives at most 3 ulps for these functions, and a formula adds a few roundings.
constexpr double kLibraryError = 8 * kEpsilon;

/// What can be lost to underflow.
constexpr double kUnderflow = std::numeric_limits<double>::min();

constexpr Interval kNothing{kInfinity, -kInfinity};

using Pieces = boost::container::small_vector<Interval, 4>;

/// The neighbouring doubles between which `has_passed` turns true, on the way from `from` to `to`.
/// It halves the count of doubles, so it takes infinite ends and 64 steps at most.
template <typename Predicate>
std::pair<double, double> bracket(double from, double to, Predicate has_passed) {
    const auto rank = [](double x) {
        const auto bits = std::bit_cast<std::int64_t>(std::abs(x));
        return x < 0 ? -bits : bits;
    };
    while (true) {
        const std::int64_t middle = std::midpoint(rank(from), rank(to));
        if (middle == rank(from) || middle == rank(to)) return {from, to};
        const double x = (middle < 0 ? -1 : 1) * std::bit_cast<double>(std::abs(middle));
        (has_passed(x) ? to : from) = x;
    }
}

double inner_point(Interval piece) {
    if (piece.is_finite()) return piece.centre();
    if (std::isfinite(piece.lower)) return piece.lower + 1 + std::abs(piece.lower);
    return std::isfinite(piece.upper) ? piece.upper - 1 - std::abs(piece.upper) : 0;
}

class Continuous final : public Univariate {
  public:
    explicit Continuous(Shape shape) : shape_(std::move(shape)) {}

    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] Interval domain() const override { return shape_.domain; }
    [[nodiscard]] Formula formula() const override { return shape_.formula; }
    [[nodiscard]] double value(double x) const override { return shape_.value(x); }

    /// Where a derivative is infinite, it is taken a little further into the domain.
    [[nodiscard]] Jet jet(double x) const override {
        constexpr double kStepIn = 1e-12;
        constexpr double kLargest = 1e100;  // So that squares stay finite.
        const auto finite = [&](double v) {
            return std::isnan(v) ? 0 : std::clamp(v, -kLargest, kLargest);
        };
        x = shape_.domain.clamp(x);
        const Jet plain{shape_.value(x), shape_.slope(x), shape_.curvature(x)};
        if (std::isfinite(plain.value + plain.slope + plain.curvature)) {
            return {finite(plain.value), finite(plain.slope), finite(plain.curvature)};
        }
        x += x == shape_.domain.upper ? -kStepIn : kStepIn;
        return {finite(std::isfinite(plain.value) ? plain.value : shape_.value(x)),
                finite(shape_.slope(x)), finite(shape_.curvature(x))};
    }

    [[nodiscard]] Interval range(Interval x) const override {
        x = intersection(x, shape_.domain);
        if (x.is_empty()) return kNothing;
        if (x.is_point() && std::abs(x.lower) <= 1 && is_singular(x.lower)) return kNothing;
        const Pieces pieces = pieces_of(x);
        Interval values = pieces.empty() ? shape_.values : kNothing;
        for (const Interval piece : pieces)
            values = hull(values, hull(at(piece.lower), at(piece.upper)));
        return values;
    }

    [[nodiscard]] Interval preimage(Interval y, Interval x) const override {
        x = intersection(x, shape_.domain);
        if (x.is_empty()) return kNothing;
        const Pieces pieces = pieces_of(x);
        Interval sources = pieces.empty() ? x : kNothing;
        for (const Interval piece : pieces) {
            if (intersection(y, hull(at(piece.lower), at(piece.upper))).is_empty()) continue;
            sources = hull(sources, {last_miss(y, piece.lower, piece.upper),
                                     last_miss(y, piece.upper, piece.lower)});
        }
        return sources;
    }

    [[nodiscard]] bool is_convex(double sign, Interval x) const override {
        const Pieces pieces = pieces_of(intersection(x, shape_.domain));
        if (pieces.empty() || (shape_.has_pole && pieces.size() > 1)) return false;
        if (shape_.has_kink && pieces.size() == 1) return true;
        return std::ranges::all_of(pieces, [&](Interval piece) { return bends_up(sign, piece); });
    }

    [[nodiscard]] std::optional<Line> line_below(double sign, Interval x, double at,
                                                 double height) const override {
        x = intersection(x, shape_.domain);
        const Pieces pieces = pieces_of(x);
        if (pieces.empty() || (shape_.has_pole && pieces.size() > 1)) return std::nullopt;
        x = {pieces.front().lower, pieces.back().upper};  // With the signs of their zeros.
        at = at <= x.lower ? x.lower : at >= x.upper ? x.upper : at;
        if (shape_.has_kink && pieces.size() == 1) return Line{sign * shape_.slope(inner_point(x))};
        const std::optional<Line> line =
            is_convex(sign, x) ? tangent(sign, x, at, height) : envelope(sign, pieces, at);
        return line && std::isfinite(line->slope + line->intercept) ? line : std::nullopt;
    }

    /// At a pole always, and at a kink if the point is above it.
    [[nodiscard]] std::optional<Disjunction> split(Members members, const Box& box,
                                                   const Point* point) const override {
        const VariableId x = members[1];
        if (!(box[x].lower < 0 && box[x].upper > 0)) return std::nullopt;
        double violation = shape_.has_pole ? 1 : 0;
        if (shape_.has_kink)
            violation = point == nullptr ? 1 : (*point)[members[0]] - value((*point)[x]);
        if (violation <= kDataError) return std::nullopt;
        return Disjunction{violation, {{{{x, {-kInfinity, 0}}}, {{x, {0, kInfinity}}}}}};
    }

    /// Takes the point's side of a pole or a kink, and keeps clear of a zero that cannot be
    /// evaluated.
    void fix_choices(Members members, const Point& point, Box& box) const override {
        constexpr double kClearance = 1e-12;  // The smallest `feastol`.
        if (!shape_.has_pole && !shape_.has_kink && !shape_.excludes_zero) return;
        Interval& x = box[members[1]];
        const bool is_right = x.lower >= 0 || (x.upper > 0 && point[members[1]] >= 0);
        const double edge = shape_.excludes_zero ? kClearance : 0;
        x = is_right ? Interval{x.clamp(edge), x.upper} : Interval{x.lower, x.clamp(-edge)};
    }

  private:
    [[nodiscard]] bool is_singular(double x) const { return std::isinf(shape_.value(x)); }

    /// Encloses the value, or the limit there.
    [[nodiscard]] Interval at(double x) const {
        const double v = shape_.value(x);
        if (shape_.has_kink) return {v, v};
        const Interval near = blurred({v, v}, kLibraryError);
        const double lost = x == 0 ? 0 : kUnderflow;
        return intersection(shape_.values, {near.lower - lost, near.upper + lost});
    }

    /// The parts of `x` between turns; none if there are too many to be of use.
    [[nodiscard]] Pieces pieces_of(Interval x) const {
        constexpr double kMostTurns = 24;
        constexpr double kFarthestTurn = 1e6;  // Up to there, a turn is placed to 1e-10.
        Pieces pieces;
        if (x.is_empty()) return pieces;
        const auto add = [&](double lower, double upper) {
            // Each side of a pole has its own limit.
            pieces.push_back(
                {lower == 0 ? 0.0 : lower, upper == 0 ? (lower < 0 ? -0.0 : 0.0) : upper});
        };
        double start = x.lower;
        if (shape_.spacing > 0 && !x.is_point()) {
            if (x.width() > kMostTurns * shape_.spacing || x.magnitude() > kFarthestTurn)
                return pieces;
            for (int k = static_cast<int>(std::floor(x.lower / shape_.spacing));
                 k * shape_.spacing < x.upper; ++k) {
                if (k * shape_.spacing > start)
                    add(std::exchange(start, k * shape_.spacing), k * shape_.spacing);
            }
        } else if (x.lower < shape_.turn && shape_.turn < x.upper) {
            add(std::exchange(start, shape_.turn), shape_.turn);
        }
        add(start, x.upper);
        return pieces;
    }

    /// On a monotone piece that reaches `y`, a point up to which it does not, coming from `from`.
    [[nodiscard]] double last_miss(Interval y, double from, double to) const {
        const Interval first = at(from);
        if (!intersection(first, y).is_empty()) return from;
        const bool is_below = first.upper < y.lower;
        const auto has_reached = [&](double x) {
            return is_below ? at(x).upper >= y.lower : at(x).lower <= y.upper;
        };
        // Newton's method spares the bisection most of its fifty steps.
        constexpr int kMostSteps = 8;
        constexpr double kNear = 1e-14;  // Just beyond the error of `at`.
        const auto is_inside = [&](double x) {
            return std::min(from, to) < x && x < std::max(from, to);
        };
        double x = from;
        for (int k = 0; k < kMostSteps; ++k) {
            const double step =
                ((is_below ? y.lower : y.upper) - shape_.value(x)) / shape_.slope(x);
            x = is_inside(x + step) ? x + step : std::midpoint(x, to);
            if (!(std::abs(step) > kNear * std::abs(x))) break;
        }
        for (const double near : {x * (1 - kNear), x * (1 + kNear)}) {
            if (is_inside(near)) (has_reached(near) ? to : from) = near;
        }
        return bracket(from, to, has_reached).first;
    }

    [[nodiscard]] bool bends_up(double sign, Interval piece) const {
        return sign * shape_.bend(inner_point(piece)) > 0;
    }

    /// sign·f(x) − slope·x, rounded down.
    [[nodiscard]] double height_over(double sign, double slope, double x) const {
        const double v = sign * shape_.value(x);
        return v - slope * x - 3 * kLibraryError * (std::abs(v) + std::abs(slope * x)) -
               (x == 0 ? 0 : kUnderflow);
    }

    /// An LP cannot take a slope near infinity, as that of a root at 0, so flatter ones come first.
    [[nodiscard]] std::optional<Line> tangent(double sign, Interval x, double at,
                                              double height) const {
        const double slope = sign * shape_.slope(at);
        if (shape_.has_kink) return Line{slope};
        const double wanted =
            height + 0.5 * std::min(sign * shape_.value(at) - height, 1 + std::abs(height));
        std::optional<Line> line;
        for (const double steepest : {1e4, 1e7, 1e10, 1e13}) {
            const auto is_flat = [&](double t) {
                return !(sign * shape_.slope(t) * (slope > 0 ? 1 : -1) > steepest);
            };
            const double t =
                is_flat(at) ? at : bracket(at, slope > 0 ? x.lower : x.upper, is_flat).second;
            const double own = sign * shape_.slope(t);
            line = Line{own, height_over(sign, own, t), true};
            if (t == at || !(own * at + line->intercept < wanted)) break;
        }
        return line;
    }

    struct Touch {
        double x = 0;
        double height = kInfinity;
    };

    /// Where sign·f − slope·x is least, and a lower bound on it.
    [[nodiscard]] Touch lowest(double sign, const Pieces& pieces, double slope) const {
        Touch best;
        const auto consider = [&](double x, double height) {
            if (!(height >= best.height)) best = {x, std::isnan(height) ? -kInfinity : height};
        };
        for (const Interval piece : pieces) {
            if (shape_.has_kink || !bends_up(sign, piece)) {
                for (const double end : {piece.lower, piece.upper})
                    consider(end, height_over(sign, slope, end));
                continue;
            }
            // A convex piece is above its tangent, at whatever point that is taken.
            const auto tilt = [&](double t) { return sign * shape_.slope(t) - slope; };
            double x = tilt(piece.lower) >= 0 ? piece.lower : piece.upper;
            if (tilt(piece.lower) < 0 && tilt(piece.upper) > 0) {
                x = bracket(piece.lower, piece.upper, [&](double t) { return tilt(t) > 0; }).first;
            }
            const double error = 2 * kLibraryError * (std::abs(slope) + std::abs(tilt(x)));
            const double fall = std::max({0.0, times(tilt(x) + error, x - piece.lower),
                                          times(error - tilt(x), piece.upper - x)});
            consider(x, height_over(sign, slope, x) - fall);
        }
        return best;
    }

    /// Starts from the secant, and moves its ends to where the graph dips below it. That approaches
    /// the convex envelope's slope at `at`.
    [[nodiscard]] std::optional<Line> envelope(double sign, const Pieces& pieces, double at) const {
        constexpr int kMostChords = 6;  // Each gains a digit or more.
        Interval chord{pieces.front().lower, pieces.back().upper};
        if (!chord.is_finite()) return std::nullopt;
        std::optional<Line> best;
        for (int round = 0; round < kMostChords && chord.width() > 0; ++round) {
            const double slope =
                sign * (shape_.value(chord.upper) - shape_.value(chord.lower)) / chord.width();
            if (!std::isfinite(slope)) break;
            const auto [x, height] = lowest(sign, pieces, slope);
            if (!best || slope * at + height > best->slope * at + best->intercept)
                best = Line{slope, height};
            if (x == chord.lower || x == chord.upper) break;
            (x < at ? chord.lower : chord.upper) = x;
        }
        return best;
    }

    Shape shape_;
};

}  // namespace

std::shared_ptr<const Univariate> make_continuous(Shape shape) {
    return std::make_shared<const Continuous>(std::move(shape));
}

bool is_partial_on(const Univariate& function, Interval x) {
    const auto is_pole = [&](double at) {
        return x.contains(at) && !std::isfinite(function.value(at));
    };
    return intersection(x, function.domain()) != x || std::ranges::any_of(kPossiblePoles, is_pole);
}

bool excludes_zero(const Univariate& function) {
    const auto* const continuous = dynamic_cast<const Continuous*>(&function);
    return continuous != nullptr && continuous->shape().excludes_zero;
}

}  // namespace rltasl
