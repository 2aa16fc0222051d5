#include "relations/ordered_set.hpp"

#include <algorithm>

#include "model/relation.hpp"

namespace rltasl {
namespace {

class OrderedSetHandler final : public RelationHandler {
  public:
    explicit OrderedSetHandler(int order) : order_(order) {}

    [[nodiscard]] bool holds(Members members, const Point& point, double tolerance) const override {
        return holds_with_zeros(members,
                                [&](VariableId j) { return !(std::abs(point[j]) > tolerance); });
    }

    [[nodiscard]] bool holds_with_zeros(
        Members members, const std::function<bool(VariableId)>& is_zero) const override {
        const auto first = std::ranges::find_if_not(members, is_zero);
        return members.end() - first <= order_ ||
               std::all_of(first + order_, members.end(), is_zero);
    }

    void deduce(Members members, const Box& box,
                std::vector<Deduction>& deductions) const override {
        const auto non_zero =
            std::ranges::find_if(members, [&](VariableId j) { return !box[j].contains(0); });
        if (non_zero == members.end()) return;
        for (auto member = members.begin(); member != members.end(); ++member) {
            if (std::abs(member - non_zero) >= order_) deductions.push_back({*member, {0, 0}});
        }
    }

    /// Beale and Tomlin's split: either the members after some place are zero, or those before it.
    [[nodiscard]] std::optional<Disjunction> split(Members members, const Box& box,
                                                   const Point* point) const override {
        constexpr double kZero = 1e-13;  // An engine's rounding. Any more may have a long lever.
        int first = -1;
        int last = -1;
        double mass = 0;
        double largest = 0;
        double moment = 0;
        for (int k = 0; k < std::ssize(members); ++k) {
            const Interval range = box[members[k]];
            const double size = point != nullptr ? std::abs(range.clamp((*point)[members[k]]))
                                                 : std::min(1.0, range.magnitude());
            if (size <= (point != nullptr ? kZero : 0)) continue;
            if (first < 0) first = k;
            last = k;
            mass += size;
            moment += k * size;
            largest = std::max(largest, size);
        }
        if (last - first < order_) return std::nullopt;
        const int cut = std::clamp(static_cast<int>(moment / mass), first + order_ - 1, last - 1);
        Disjunction disjunction{.violation = mass - largest};
        for (int k = 0; k < std::ssize(members); ++k) {
            if (order_ == 2 && k == cut) continue;
            disjunction.cases[k > cut ? 0 : 1].push_back({members[k], {0, 0}});
        }
        return disjunction;
    }

    /// Keeps the largest member and, in a set of order 2, its larger neighbour.
    void fix_choices(Members members, const Point& point, Box& box) const override {
        const auto count = std::ssize(members);
        const auto size = [&](std::ptrdiff_t k) {
            if (k >= count) return 0.0;
            const VariableId j = members[k];
            return box[j].contains(0) ? std::abs(box[j].clamp(point[j])) : kInfinity;
        };
        const auto weight = [&](std::ptrdiff_t first) {
            return size(first) + (order_ == 2 ? size(first + 1) : 0);
        };
        std::ptrdiff_t first = 0;
        for (std::ptrdiff_t k = 1; k < count; ++k) {
            if (weight(k) > weight(first)) first = k;
        }
        for (std::ptrdiff_t k = 0; k < count; ++k) {
            Interval& range = box[members[k]];
            if ((k < first || k >= first + order_) && range.contains(0)) range = {0, 0};
        }
    }

    [[nodiscard]] bool pins(double value, double tolerance) const override {
        return std::abs(value) <= tolerance;
    }

  private:
    int order_;
};

}  // namespace

Relation relation_of(const SpecialOrderedSet& set) {
    return {std::make_shared<const OrderedSetHandler>(set.order), set.members};
}

}  // namespace rltasl
