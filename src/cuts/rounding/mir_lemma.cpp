#include "cuts/rounding/mir_lemma.hpp"

#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

/// Appends weight·column, in the model's variables.
void add_column(std::vector<ExactTerm>& terms, const Number& weight, const Monomial& column,
                const Frame& frame) {
    ExactPolynomial product = weight;
    for (const VariableId x : column) {
        product = product *
                  ((1 / Number(frame[x].scale)) * (ExactPolynomial(x) - Number(frame[x].offset)));
    }
    terms.insert(terms.end(), product.terms().begin(), product.terms().end());
}

}  // namespace

CutProof proof_of(const LinearCut& cut, const Lifting& lifting, const LpView& lp) {
    return [cut, &lifting, &lp](ProofCase& proof, const Box& box) {
        const auto add = [&](std::vector<ExactTerm>& terms, int j, const Number& weight) {
            add_column(terms, weight, lifting.monomial(ColumnId{j + 1}), lp.frame);
        };
        std::vector<ExactTerm> slack;
        for (const auto& [j, a] : cut.entries) add(slack, j, -a);

        const MirSplit& split = cut.split;
        const lp::Rows& rows = lp.problem.rows;
        std::vector<ExactTerm> whole;
        Number at = split.right;
        for (const auto& [v, weight, end] : split.whole) {
            at = at + Number(weight) * end;
            const int i = v - lp.problem.column_count();
            if (i < 0) {
                add(whole, v, weight);
                continue;
            }
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                add(whole, rows.columns[k], Number(weight) * rows.values[k]);
            }
        }
        return prove_split_cut(proof, ExactPolynomial(std::move(slack)),
                               ExactPolynomial(std::move(whole)), at,
                               {{{lp.combination_of(split.rows[0], proof.facts()), -1},
                                 {lp.combination_of(split.rows[1], proof.facts()),
                                  split.fraction / (1 - split.fraction)}}},
                               box);
    };
}

}  // namespace rltasl
