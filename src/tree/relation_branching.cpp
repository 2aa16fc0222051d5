#include "tree/relation_branching.hpp"

#include <utility>

namespace rltasl {

namespace {

/// A model with a proof has no relations but ordered sets, whose cases are lists of zeros.
void split_proof(const Disjunction& disjunction, std::vector<Node>& halves) {
    std::array<std::vector<VariableId>, 2> zeros;
    for (const int k : {0, 1}) {
        for (const Deduction& zero : disjunction.cases[k]) zeros[k].push_back(zero.variable);
    }
    halves[1].proof = halves[0].proof->split(zeros[0], zeros[1]);
    for (Node& half : halves) {
        if (half.bound == kInfinity) half.proof->note_empty();
    }
}

}  // namespace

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
            if (intersection(range, wanted).is_empty()) half.bound = kInfinity;
            range = {range.clamp(wanted.lower), range.clamp(wanted.upper)};
            half.changed.push_back(j);
        }
    }
    if (node.proof) split_proof(worst, halves);
    return halves;
}

}  // namespace rltasl
