#include "search/polish.hpp"

#include <array>
#include <charconv>
#include <utility>

#include "repair/iterate.hpp"

namespace rltasl {
namespace {

/// A value moves to one of that many digits, if that is within this share of its scale.
struct Grain {
    int digits;
    double reach;
};

/// A local solver leaves errors like the first in a flat minimum, and like the last at a vertex.
/// With each, a value that stands for no short decimal is seldom so near to one.
constexpr std::array kGrains{Grain{3, 1e-6}, Grain{5, 1e-8}, Grain{7, 1e-11}};

double with_digits(double value, int digits) {
    std::array<char, 32> text{};
    const char* const end = std::to_chars(text.data(), text.data() + text.size(), value,
                                          std::chars_format::scientific, digits - 1)
                                .ptr;
    std::from_chars(text.data(), end, value);
    return value;
}

double snapped(const Variable& variable, double value, Grain grain) {
    if (variable.is_integer) return value;
    const double reach = grain.reach * scale_at(variable.bounds, value);
    for (const double plain :
         {variable.bounds.lower, variable.bounds.upper, 0.0, with_digits(value, grain.digits)}) {
        if (std::abs(plain - value) <= reach) return plain;
    }
    return value;
}

}  // namespace

FeasiblePoint polished(FeasiblePoint found, const ExactModel& model, const Repair& repair,
                       const std::function<bool(const FeasiblePoint&)>& will_do) {
    Point last = found.point;
    for (const Grain grain : kGrains) {
        Point candidate;
        for (const VariableId j : found.point.ids())
            candidate.push_back(snapped(model.variables[j], found.point[j], grain));
        if (candidate == found.point || candidate == last) continue;
        last = candidate;
        std::optional<Point> point = repair.tidied(std::move(candidate));
        std::optional<FeasiblePoint> plain =
            point ? repair.assessed(std::move(*point)) : std::nullopt;
        if (!plain || !will_do(*plain)) continue;
        if (repair.holds(plain->point) ||
            (plain->violation <= found.violation && !repair.holds(found.point))) {
            return std::move(*plain);
        }
    }
    return found;
}

}  // namespace rltasl
