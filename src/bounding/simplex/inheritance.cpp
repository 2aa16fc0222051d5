// What a box's LP leaves to those of the boxes within it.

#include <algorithm>
#include <set>

#include "bounding/simplex/linear_relaxation.hpp"

namespace rltasl {

std::size_t LinearRelaxation::Inheritance::bytes() const {
    std::size_t total = basis.columns.size() + basis.rows.size() + rows.size() * sizeof(ExtraRow) +
                        (iterate.point.size() + iterate.multipliers.size()) * sizeof(double);
    for (const ExtraRow& row : rows) {
        // An estimate for a coefficient and the indices that go with it.
        constexpr int kBytesPerEntry = 32;
        if (row.cut) {
            total += (sizeof(Cut) + row.cut->body.size() * kBytesPerEntry) / row.cut.use_count();
        }
    }
    return total;
}

std::vector<StoredCut> LinearRelaxation::Inheritance::cuts(const Lifting& lifting) const {
    std::vector<StoredCut> stored;
    std::set<const Cut*> known;
    const auto store = [&](const Cut* cut, bool is_active) {
        if (cut == nullptr || !known.insert(cut).second) return;
        std::vector<Term> terms;
        terms.reserve(cut->body.size());
        for (int k = 0; k < cut->body.size(); ++k) {
            terms.push_back(
                {cut->body.coefficients()[k], lifting.monomial(cut->body.columns()[k])});
        }
        stored.push_back({{{std::move(terms), cut->body.inexactness()}, cut->sides}, is_active});
    };
    for (const ExtraRow& row : rows) store(row.cut.get(), true);
    for (std::size_t k = 0; pool && k < pool->size(); ++k) store((*pool)[k].get(), false);
    return stored;
}

std::shared_ptr<const WarmStart> LinearRelaxation::warm_start_with(std::span<const StoredCut> cuts,
                                                                   const Lifting& lifting) {
    const auto has_column = [&](const Term& term) {
        return lifting.find(term.monomial).has_value();
    };
    auto inheritance = std::make_shared<Inheritance>();
    Pool pool;
    for (const auto& [row, is_active] : cuts) {
        if (!std::ranges::all_of(row.body.terms(), has_column)) continue;
        pool.push_back(std::make_shared<const Cut>(Cut{{lifting, row.body}, row.sides, {}, true}));
        if (is_active) inheritance->rows.push_back({pool.back()});
    }
    inheritance->pool = std::make_shared<const Pool>(std::move(pool));
    return inheritance;
}

std::shared_ptr<const WarmStart> LinearRelaxation::warm_start() const {
    constexpr int kCutPatience = 3;     // The nodes for which a row may be slack.
    constexpr int kFactorPatience = 8;  // Longer, as a bound factor tightens with the box.
    auto inheritance = std::make_shared<Inheritance>();
    inheritance->pool = pool_;
    const bool is_rough = lp_.race().is_rough();
    lp::Basis& basis = inheritance->basis;
    std::vector<double>& multipliers = inheritance->iterate.multipliers;
    if (is_rough) {
        inheritance->iterate = lp_.race().iterate();
        multipliers.resize(lp_.problem().rows.size());
    } else {
        basis = lp_.basis();
        if (basis.columns.empty()) {
            inheritance->rows = extra_rows_;
            return inheritance;
        }
        basis.rows.resize(lp_.problem().rows.size(), lp::BasisStatus::kBasic);
    }
    const auto keep_busy_rows = [&](auto& marks, auto idle) {
        std::size_t kept = first_extra_row_;
        for (std::size_t k = 0; k < extra_rows_.size(); ++k) {
            ExtraRow row = extra_rows_[k];
            const auto mark = marks[first_extra_row_ + k];
            row.idle_nodes = mark == idle ? row.idle_nodes + 1 : 0;
            const int patience = row.cut ? kCutPatience : kFactorPatience;
            if (row.idle_nodes > patience && (row.cut || !is_permanent(j_sets_[row.j_set])))
                continue;
            inheritance->rows.push_back(std::move(row));
            marks[kept++] = mark;
        }
        marks.resize(kept);
    };
    if (is_rough) {
        keep_busy_rows(multipliers, 0.0);
    } else {
        keep_busy_rows(basis.rows, lp::BasisStatus::kBasic);
    }
    return inheritance;
}

}  // namespace rltasl
