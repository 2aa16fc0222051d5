#include "tree/relation_branching.hpp"

#include <utility>

namespace rltasl {

std::vector<Node> split_relation(const Model& model, const Node& node, const Point* point) {
    Disjunction worst;
    for (const auto& [handler, members] : model.relations) {
        std::optional<Disjunction> own = handler->split(members, node.box, point);
        if (own && own->violation > worst.violation) worst = std::move(*own);
    }
    if (worst.violation == 0) return {};

    std::vector<Node> halves;
    for (const std::vector<Deduction>& deductions : worst.cases) {
        Node& half = halves.emplace_back(node.child());
        for (const auto& [j, wanted] : deductions) {
            Interval& range = half.box[j];
            if (intersection(range, wanted).width() < -kDataError) half.bound = kInfinity;
            range = {range.clamp(wanted.lower), range.clamp(wanted.upper)};
            half.changed.push_back(j);
        }
    }
    return halves;
}

}  // namespace rltasl
