#include <array>
#include <utility>

#include "presolve/reduction.hpp"
#include "presolve/restatement.hpp"
#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

bool is_exclusive_pair(const Relation& relation) {
    return relation.members.size() == 2 && relation.handler->as_function() == nullptr &&
           !relation.handler->holds_with_zeros(relation.members, [](VariableId) { return false; });
}

/// u ≤ upper holds where u is 0, and by the inferences where v is.
void prove_bound(Reduction& reduction, const Model& view, VariableId u, VariableId v, double upper,
                 std::span<const Inference> inferences, Box box) {
    ProofCase& root = reduction.proof->root();
    ProofCase contrary = root.split(-ExactPolynomial(u), -upper);
    const std::int64_t denial = root.last_fact();
    ProofCase without_u = contrary.split(std::array{v}, std::array{u});
    refute(without_u, denial, {});
    contrary.close(std::move(without_u));
    box[v] = {0, 0};
    add_inferences(contrary, view, facts_of(reduction.model),
                   needed_of(view, inferences, std::array{u}, false), box);
    refute(contrary, denial, {});
    root.close(std::move(contrary));
    root.tighten(Fact{denial}, std::array{Deduction{u, {-kInfinity, upper}}});
}

}  // namespace

/// Bounds a variable u that is complementary to v, such as the positive part of an expression. It
/// is 0, or else v is, and then the rows may bound it.
bool bound_complementary_pairs(Reduction& reduction) {
    std::vector<std::pair<VariableId, VariableId>> pairs;
    for (const Relation& relation : reduction.model.relations) {
        if (!is_exclusive_pair(relation)) continue;
        for (const int k : {0, 1}) {
            const VariableId u = relation.members[k];
            if (reduction.model.variables[u].bounds.upper == kInfinity)
                pairs.emplace_back(u, relation.members[1 - k]);
        }
    }
    if (pairs.empty()) return false;

    const Model view = rounded(reduction.model);
    Propagation propagation(view, DomainRows::kAnyLength, Keeping::kProvably);
    for (const auto& [u, v] : pairs) {
        if (propagation.work() > kProbingBudget) break;
        const Probe probe = propagation.probe(v, 0);
        const Interval* const range = probe.range_of(u);
        if (range == nullptr || range->upper == kInfinity) continue;
        const double upper = std::max(0.0, range->upper);
        static_cast<void>(
            propagation.domain().intersect(u, {-kInfinity, upper}, {Reason::kProbing}));
        if (reduction.proof)
            prove_bound(reduction, view, u, v, upper, probe.inferences, propagation.box());
    }
    return reduction.adopt(propagation.box());
}

}  // namespace rltasl
