#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "presolve/steps.hpp"

namespace rltasl {
namespace {

/// The same for a polynomial and its negative.
std::size_t unsigned_hash(const Polynomial& polynomial) {
    std::size_t hash = 0;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        boost::hash_combine(hash, MonomialHash{}(monomial));
        boost::hash_combine(hash, coefficient / polynomial.terms().front().coefficient);
    }
    return hash;
}

/// Moves the sides of `row` to `first`, if the two have one body up to its sign.
bool absorb(Constraint& first, const Constraint& row) {
    const bool is_same = row.body == first.body;
    if (!is_same && -row.body != first.body) return false;
    const Interval sides = intersection(
        first.sides, is_same ? row.sides : Interval{-row.sides.upper, -row.sides.lower});
    if (sides.is_empty()) return false;  // Whether the tolerance bridges them is settled later.
    first.sides = sides;
    return true;
}

}  // namespace

bool merge_parallel_rows(Reduction& reduction) {
    std::vector<Constraint>& rows = reduction.model.constraints;
    std::vector<Constraint> kept;
    std::unordered_map<std::size_t, std::size_t> places;
    for (Constraint& row : rows) {
        const auto [place, is_new] = places.try_emplace(unsigned_hash(row.body), kept.size());
        if (is_new || !absorb(kept[place->second], row)) kept.push_back(std::move(row));
    }
    const bool changed = kept.size() < rows.size();
    rows = std::move(kept);
    return changed;
}

}  // namespace rltasl
