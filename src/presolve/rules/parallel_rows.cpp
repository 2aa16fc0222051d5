#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "presolve/reduction.hpp"

namespace rltasl {
namespace {

/// The same for a polynomial and its negative, whatever their constants.
std::size_t unsigned_hash(const ExactPolynomial& polynomial) {
    std::size_t hash = 0;
    for (const auto& [coefficient, monomial] : polynomial.variable_terms()) {
        boost::hash_combine(hash, MonomialHash{}(monomial));
        boost::hash_combine(
            hash, coefficient.nearest() / polynomial.terms().back().coefficient.nearest());
    }
    return hash;
}

/// Moves the sides of `row` to `first`, if the two have the same terms up to their sign, and no
/// rounding is needed.
bool absorb(ExactRow& first, const ExactRow& row, std::optional<PresolveProof>& proof) {
    const std::optional<Number> sign = ratio_of(first.body, row.body);
    if (!sign || (*sign != 1 && *sign != -1)) return false;
    const Number shift = first.body.constant() - sign->nearest() * row.body.constant();
    const Interval own = *sign > 0 ? row.sides : -row.sides;
    const Number lower = own.lower + shift;
    const Number upper = own.upper + shift;
    const bool is_plain = shift.is_finite() && (shift.is_zero() || shift.doubt() == 0) &&
                          lower.is_double() && upper.is_double();
    const Interval sides = intersection(first.sides, {lower.nearest(), upper.nearest()});
    // Whether the tolerance bridges an empty range is settled later.
    if (!is_plain || sides.is_empty()) return false;
    first.sides = sides;
    first.error = std::max(first.error, row.error);
    if (proof) {
        ProofCase& root = proof->root();
        const FactRef alike =
            root.state({.rows = {{row.fact, *sign}}}, first.body, *sign * row.fact->sides - -shift);
        first.fact = root.meet(*first.fact, *alike);
    }
    return true;
}

}  // namespace

/// Makes one row of those that have the same body, or its negative.
bool merge_parallel_rows(Reduction& reduction) {
    std::vector<ExactRow>& rows = reduction.model.constraints;
    std::vector<ExactRow> kept;
    kept.reserve(rows.size());
    std::unordered_map<std::size_t, std::size_t> places;
    for (ExactRow& row : rows) {
        const auto [place, is_new] = places.try_emplace(unsigned_hash(row.body), kept.size());
        if (is_new || !absorb(kept[place->second], row, reduction.proof))
            kept.push_back(std::move(row));
    }
    const bool changed = kept.size() < rows.size();
    rows = std::move(kept);
    return changed;
}

}  // namespace rltasl
