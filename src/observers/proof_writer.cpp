#include "observers/proof_writer.hpp"

#include <algorithm>

#include "proof/inferences.hpp"
#include "tree/frontier.hpp"

namespace rltasl {

void ProofWriter::on_propagation(Node& node, const Domain& domain, Domain::Mark since,
                                 double ceiling) {
    const std::vector<Inference> inferences = domain.inferences_since(since);
    if (inferences.empty()) return;
    ProofCase& proof = *node.proof;
    const auto uses_ceiling = [](const Inference& each) {
        return each.reason.source == Reason::kObjective;
    };
    if (std::ranges::any_of(inferences, uses_ceiling)) proof.assume_ceiling(ceiling);
    Box before = domain.box_at(since);
    add_inferences(proof, domain.model(), proof.facts().rows, inferences, before);
}

void ProofWriter::on_bound(Node& node, const Bound& bound) { node.proof->hold(bound.argument); }

void ProofWriter::on_interval_bound(Node& node, double bound) { node.proof->hold_range(bound); }

void ProofWriter::on_reductions(Node& node, const Bound& bound) {
    node.proof->reduce(*bound.argument);
}

void ProofWriter::on_single_point(Node& node, const Point& point) {
    add_evaluation(*node.proof, point);
}

void ProofWriter::on_branch(Node& node, const Split& split, std::span<Node> halves) {
    node.proof->write();  // The halves then start with no steps, however many splits are tried.
    halves[0].proof = halves[1].proof = node.proof;
    if (!split.disjunction) {
        halves[0].proof =
            halves[1].proof->split(split.variable, halves[1].decisions[0].range.lower);
        return;
    }
    // A model with a proof has no relations but ordered sets, whose cases are lists of zeros.
    std::array<std::vector<VariableId>, 2> zeros;
    for (const int k : {0, 1}) {
        for (const Deduction& zero : halves[k].decisions) zeros[k].push_back(zero.variable);
    }
    halves[1].proof = halves[0].proof->split(zeros[0], zeros[1]);
    for (Node& half : halves) {
        if (half.bound == kInfinity) half.proof->note_empty();
    }
}

/// Other threads may take the children, whose steps must then be in the file.
void ProofWriter::on_birth(std::span<Node> children) {
    if (children.empty()) return;
    const bool is_in_order = children.front().proof->precedes(*children.back().proof);
    (is_in_order ? children.front() : children.back()).proof->write();
    for (Node& child : children) child.proof->write();
}

void ProofWriter::on_close(const Node& node, Closure closure) {
    if (closure == Closure::kSplit) return;
    ProofCase closing = *node.proof;
    if (closure == Closure::kEmpty) closing.note_empty();
    closing.close();
}

void ProofWriter::conclude(Frontier& frontier, SearchOutcome& /*outcome*/) {
    frontier.close_the_rest();
}

}  // namespace rltasl
