#include "proof/inferences.hpp"

#include <algorithm>
#include <set>

namespace rltasl {
namespace {

/// A member that cannot be 0 makes those far from it 0.
void add_zeros(ProofCase& proof, const Relation& set, std::span<const Deduction> zeros,
               const Box& box) {
    const auto excludes_all = [&](VariableId member) {
        return !box[member].contains(0) && std::ranges::none_of(zeros, [&](const Deduction& zero) {
            return set.handler->holds_with_zeros(
                set.members, [&](VariableId j) { return j != member && j != zero.variable; });
        });
    };
    const auto witness = std::ranges::find_if(set.members, excludes_all);
    if (witness == set.members.end()) {
        proof.proof().abandon("a step on an ordered set has lost its reason");
        return;
    }
    std::vector<VariableId> others;
    for (const Deduction& zero : zeros) others.push_back(zero.variable);
    ProofCase contrary = proof.split(others, std::array{*witness});
    contrary.note_empty();
    proof.close(std::move(contrary));
}

}  // namespace

void add_inferences(ProofCase& proof, const Model& model, std::span<const FactRef> rows,
                    std::span<const Inference> inferences, Box& box) {
    std::vector<Deduction> conclusions;
    for (std::size_t k = 0; k < inferences.size(); ++k) {
        const auto [source, visit] = inferences[k].reason;
        const std::optional<Deduction>& deduction = inferences[k].deduction;
        if (deduction) conclusions.push_back(*deduction);
        if (k + 1 < inferences.size() && inferences[k + 1].reason.visit == visit) continue;
        if (source == Reason::kObjective) {
            proof.tighten(*proof.facts().objective, conclusions);
        } else if (source < std::ssize(rows)) {
            proof.tighten(*rows[source], conclusions);
        } else {
            add_zeros(proof, model.relations[source - rows.size()], conclusions, box);
        }
        if (!deduction) proof.note_empty();
        for (const auto& [j, range] : conclusions) {
            if (narrow(model.variables[j], box[j], range) == Tightening::kEmpty) proof.note_empty();
        }
        conclusions.clear();
    }
}

void add_evaluation(ProofCase& proof, const Point& point) {
    for (const FactRef& row : proof.facts().rows) {
        const Number value = row->body.value(point);
        if (!value.is_finite() || row->sides.contains({value, value})) continue;
        proof.tighten(*row, {});
        proof.note_empty();
        return;
    }
    const Fact& objective = *proof.facts().objective;
    proof.hold_range((objective.body.value(point) - objective.sides.upper).enclosure().lower);
}

std::vector<Inference> needed_of(const Model& model, std::span<const Inference> inferences,
                                 std::span<const VariableId> wanted, bool refutes) {
    std::set<VariableId> variables(wanted.begin(), wanted.end());
    std::vector<Inference> needed;
    for (auto each = inferences.rbegin(); each != inferences.rend(); ++each) {
        const bool is_refutation = refutes && needed.empty();
        if (!is_refutation && !variables.contains(each->deduction->variable)) continue;
        const bool is_known = !needed.empty() && needed.back().reason.visit == each->reason.visit;
        needed.push_back(*each);
        if (is_known) continue;
        const int source = each->reason.source;
        const auto relation = source - std::ssize(model.constraints);
        const std::vector<VariableId> sources = relation >= 0 ? model.relations[relation].members
                                                : source == Reason::kObjective
                                                    ? model.objective.variables()
                                                    : model.constraints[source].body.variables();
        variables.insert(sources.begin(), sources.end());
    }
    std::ranges::reverse(needed);
    return needed;
}

}  // namespace rltasl
