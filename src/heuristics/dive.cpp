#include "heuristics/dive.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {

struct Dive::Rounding {
    VariableId variable;
    double value;
    bool is_up;
    double distance;

    [[nodiscard]] Interval range() const {
        return is_up ? Interval{std::ceil(value), kInfinity}
                     : Interval{-kInfinity, std::floor(value)};
    }
};

Dive::Dive(HeuristicContext& shared, Relaxation relaxation)
    : context_(shared.context),
      propagation_(shared.propagation),
      relaxation_(std::move(relaxation)),
      lean_(0.5 * uniform(shared.random)) {}

std::optional<Point> Dive::run(const Box& box, Point point, Work budget) {
    constexpr int kBatches = 8;  // Rounding an eighth at a time keeps the solves few.
    const auto must_stop = [&] { return work_ >= budget || context_.limits.deadline.reached(); };
    Domain& domain = propagation_.domain();
    const Excursion excursion(domain);
    if (domain.intersect(differences_between(box, domain.box())) == Tightening::kEmpty)
        return std::nullopt;
    while (!must_stop()) {
        std::vector<Rounding> choices = roundings(point);
        if (choices.empty()) break;
        const std::span batch = std::span(choices).first(1 + choices.size() / kBatches);
        if (batch.size() > 1 && (descend(point, batch) || must_stop())) continue;
        if (descend(point, batch.first(1)) || must_stop()) continue;
        batch[0].is_up = !batch[0].is_up;
        if (!descend(point, batch.first(1))) return std::nullopt;
    }
    return point;
}

std::vector<Dive::Rounding> Dive::roundings(const Point& point) const {
    std::vector<Rounding> choices;
    for (const VariableId j : point.ids()) {
        if (!context_.model().variables[j].is_integer || is_whole(point[j])) continue;
        const double up = std::ceil(point[j]) - point[j];
        const double down = 1 - up + lean_;
        choices.push_back({j, point[j], up < down, std::min(up, down)});
    }
    std::ranges::stable_sort(choices, {}, &Rounding::distance);
    return choices;
}

bool Dive::descend(Point& point, std::span<const Rounding> roundings) {
    constexpr Work kWorkPerStep = 3;  // So that steps which need no solve are counted too.
    const double ceiling = context_.incumbent.ceiling();
    std::vector<Deduction> ranges;
    for (const Rounding& rounding : roundings)
        ranges.push_back({rounding.variable, rounding.range()});
    const Domain::Mark start = propagation_.domain().mark();
    const Work before = propagation_.work();
    bool fits = propagation_.try_to_decide(ranges, ceiling);
    if (!fits && ranges.size() > 1) {
        for (const Deduction& range : ranges) {
            fits |= propagation_.try_to_decide(range, ceiling);
            if (!fits || context_.limits.deadline.reached()) break;
        }
    }
    work_ += kWorkPerStep + propagation_.work() - before;
    if (!fits) return false;
    Relaxed next = relaxation_(propagation_.box(), point);
    work_ += next.work;
    if (!next.point) {
        propagation_.domain().backtrack(start);
        return false;
    }
    point = std::move(*next.point);
    return true;
}

}  // namespace rltasl
