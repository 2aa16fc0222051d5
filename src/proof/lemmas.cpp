#include "proof/lemmas.hpp"

#include <utility>

namespace rltasl {
namespace {

/// What must be added to q for the linear terms of its remainder to be bounded below.
ExactPolynomial counterweights(const ExactPolynomial& remainder, const Box& box) {
    std::vector<ExactTerm> terms;
    for (const ExactTerm& term : remainder.terms()) {
        if (term.monomial.degree() != 1 || box[term.monomial[0]].is_finite()) continue;
        if (exact_range(term, box).lower.is_finite()) continue;
        // Twice as much, as the other case may want a little more.
        terms.push_back({-2 * term.coefficient.nearest(), term.monomial});
    }
    return ExactPolynomial(std::move(terms));
}

/// A cut meets few variables, and a frame has all.
void trim_frame(Combination& combination, std::vector<VariableId> used) {
    if (combination.frame.empty()) return;
    for (const auto& [fact, weight] : combination.rows) {
        for (const ExactTerm& term : fact->body.terms())
            used.insert(used.end(), term.monomial.begin(), term.monomial.end());
    }
    for (const Product& product : combination.products) {
        for (const Factor& factor : product.factors) used.push_back(factor.variable);
    }
    std::ranges::sort(used);
    std::erase_if(combination.frame, [&](const Coordinate& each) {
        return !std::ranges::binary_search(used, each.variable);
    });
}

FactRef at_least(std::int64_t number, const ExactPolynomial& q, double least) {
    return std::make_shared<const Fact>(Fact{number, q, {.lower = least}});
}

}  // namespace

FactRef keep_sum(ProofCase& proof, const Combination& combination, const Box& box) {
    const ExactnessWatch watch;
    Enclosed sum = Evaluation(combination, box).sum();
    if (!sum.polynomial.is_finite() || !watch.is_exact()) return nullptr;
    return proof.keep(combination, std::move(sum));
}

void refute(ProofCase& contrary, std::int64_t denial, Combination combination) {
    combination.rows.emplace_back(std::make_shared<const Fact>(Fact{denial}), -1);
    contrary.tighten(combination, {});
    contrary.note_empty();
}

FactRef prove_split_cut(ProofCase& proof, ExactPolynomial q, const ExactPolynomial& whole,
                        const Number& at, std::array<SplitSide, 2> sides, const Box& box) {
    const ExactnessWatch watch;
    const std::int64_t denial = proof.last_fact() + 1;
    const std::array<ExactRange, 2> halves{{{.upper = at}, {.lower = at + 1}}};
    for (const int k : {0, 1}) {
        sides[k].combination.rows.emplace_back(
            std::make_shared<const Fact>(Fact{denial + 1, whole, halves[k]}), sides[k].weight);
        trim_frame(sides[k].combination, q.variables());
    }
    const std::array evaluations{Evaluation(sides[0].combination, box),
                                 Evaluation(sides[1].combination, box)};
    std::array remainders{evaluations[0].remainder_of(q), evaluations[1].remainder_of(q)};
    for (const int k : {0, 1}) {
        const ExactPolynomial extra = counterweights(remainders[k].polynomial, box);
        if (extra.size() == 0) continue;
        q = q + extra;
        remainders = {evaluations[0].remainder_of(q), evaluations[1].remainder_of(q)};
    }
    double least = kInfinity;
    for (const int k : {0, 1}) {
        if (!remainders[k].polynomial.is_finite()) return nullptr;
        const Number end = remainders[k].range.lower;
        const Interval rest = remainders[k].polynomial.range(evaluations[k].box());
        least = std::min(least, round_down(end.enclosure().lower + rest.lower));
    }
    if (!std::isfinite(least) || !watch.is_exact()) return nullptr;

    ProofCase contrary = proof.split(q, least);
    ProofCase below = contrary.split(whole, at + 1);
    refute(below, denial, std::move(sides[0].combination));
    contrary.close(std::move(below));
    refute(contrary, denial, std::move(sides[1].combination));
    proof.close(std::move(contrary));
    return at_least(denial, q, least);
}

FactRef prove_by_probing(ProofCase& proof, const ExactPolynomial& q, VariableId binary,
                         std::array<Combination, 2> combinations, Implications& implications,
                         const Box& box) {
    const ExactnessWatch watch;
    const Model& model = implications.model();
    std::array<std::vector<Inference>, 2> inferences;
    std::array<Box, 2> boxes{box, box};
    double least = kInfinity;
    for (const int value : {0, 1}) {
        boxes[value][binary] = {1.0 * value, 1.0 * value};
        const Enclosed remainder = Evaluation(combinations[value], boxes[value]).remainder_of(q);
        const Probe& probe = implications.probe({binary, value});
        inferences[value] =
            needed_of(model, probe.inferences, remainder.polynomial.variables(), probe.is_empty);
        Box narrowed = boxes[value];
        for (const Inference& each : inferences[value]) {
            if (!each.deduction) continue;
            const auto [j, range] = *each.deduction;
            static_cast<void>(narrow(model.variables[j], narrowed[j], range));
        }
        const ExactRange range = exact_range(remainder.polynomial, narrowed) + remainder.range;
        least = std::min(least, range.lower.enclosure().lower);
    }
    if (!std::isfinite(least) || !watch.is_exact()) return nullptr;

    ProofCase contrary = proof.split(q, least);
    const std::int64_t denial = proof.last_fact();
    ProofCase at_zero = contrary.split(binary, 1);
    const auto settle = [&](ProofCase& own, int value) {
        add_inferences(own, model, proof.facts().rows, inferences[value], boxes[value]);
        refute(own, denial, std::move(combinations[value]));
    };
    settle(at_zero, 0);
    contrary.close(std::move(at_zero));
    settle(contrary, 1);
    proof.close(std::move(contrary));
    return at_least(denial, q, least);
}

}  // namespace rltasl
