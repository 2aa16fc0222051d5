#include "tests/solver/separation.hpp"

#include "bounding/simplex/linear_relaxation.hpp"
#include "cuts/separator.hpp"
#include "lp/simplex/native_engine.hpp"

namespace rltasl::testing {
namespace {

std::vector<Constraint> separated(std::string_view name, const LiftedModel& lifted, const Box& box,
                                  const LiftedPoint* given, int rounds) {
    const RelaxationPlan plan;
    std::vector<Constraint> cuts;
    const std::unique_ptr<Separator> separator = named(separators(), name).make(lifted, plan);
    if (!separator) return cuts;
    LinearRelaxation relaxation(lifted, plan, lp::make_native_engine());
    relaxation.sync(box, nullptr, {}, false);
    Implications implications(lifted.model);
    SafeLp& lp = relaxation.lp();
    for (int round = 0; round < rounds; ++round) {
        const LiftedPoint point = lp.solve({}).point;
        if (point.empty()) break;
        const LiftedPoint original = given != nullptr ? *given : relaxation.to_original(point);
        const std::size_t first = cuts.size();
        separator->separate({box, original, view_of(relaxation, point), implications}, cuts);
        for (const Constraint& cut : std::span(cuts).subspan(first)) relaxation.add_cut(cut, point);
    }
    return cuts;
}

}  // namespace

std::vector<Constraint> cuts_of(std::string_view name, const LiftedModel& lifted, const Box& box,
                                const LiftedPoint& point) {
    return separated(name, lifted, box, &point, 1);
}

std::vector<Constraint> rounds_of(std::string_view name, const LiftedModel& lifted, const Box& box,
                                  int rounds) {
    return separated(name, lifted, box, nullptr, rounds);
}

}  // namespace rltasl::testing
