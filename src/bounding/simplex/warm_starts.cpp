// What a box's LP leaves to those of the boxes within it.

#include <algorithm>
#include <set>

#include "bounding/simplex/linear_relaxation.hpp"

namespace rltasl {
namespace {

bool has_columns_for(const Lifting& lifting, const Constraint& cut) {
    return std::ranges::all_of(cut.body.terms(), [&](const Term& term) {
        return lifting.find(term.monomial).has_value();
    });
}

}  // namespace

std::size_t LinearRelaxation::LpWarmStart::bytes() const {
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

Constraint LinearRelaxation::Cut::in_terms_of(const Lifting& lifting) const {
    std::vector<Term> terms;
    terms.reserve(body.size());
    for (int k = 0; k < body.size(); ++k) {
        terms.push_back({body.coefficients()[k], lifting.monomial(body.columns()[k])});
    }
    return {{std::move(terms), body.inexactness()}, sides};
}

std::vector<StoredCut> LinearRelaxation::LpWarmStart::cuts(const Lifting& lifting) const {
    std::vector<StoredCut> all;
    std::set<const Cut*> known;
    const auto store = [&](const Cut* cut, bool is_active) {
        if (cut != nullptr && known.insert(cut).second)
            all.push_back({cut->in_terms_of(lifting), is_active});
    };
    for (const ExtraRow& row : rows) store(row.cut.get(), true);
    for (std::size_t k = 0; pool && k < pool->size(); ++k) store((*pool)[k].get(), false);
    return all;
}

std::shared_ptr<const StoredStart> LinearRelaxation::LpWarmStart::stored(
    const Lifting& lifting) const {
    auto start = std::make_shared<StoredStart>();
    start->rows.reserve(rows.size());
    for (const auto& [cut, j_set, choice, idle_nodes] : rows) {
        if (cut && !cut->stored)
            cut->stored = std::make_shared<const Constraint>(cut->in_terms_of(lifting));
        start->rows.push_back({cut ? cut->stored : nullptr, j_set, choice});
    }
    for (const auto* statuses : {&basis.columns, &basis.rows}) {
        for (const lp::BasisStatus status : *statuses)
            start->basis += static_cast<char>('0' + static_cast<int>(status));
    }
    return start;
}

std::shared_ptr<const WarmStart> LinearRelaxation::restored(
    const StoredStart& start, std::shared_ptr<const WarmStart> ancestor) const {
    const Lifting& lifting = lifted_.lifting;
    auto warm = std::make_shared<LpWarmStart>();
    if (const auto* own = dynamic_cast<const LpWarmStart*>(ancestor.get())) warm->pool = own->pool;
    for (const auto& [cut, j_set, choice] : start.rows) {
        const bool fits =
            cut ? has_columns_for(lifting, *cut)
                : j_set < std::ssize(layout_.j_sets) && choice < layout_.j_sets[j_set].size();
        if (!fits) return ancestor;
        warm->rows.push_back(
            {cut ? std::make_shared<const Cut>(Cut{{lifting, cut->body}, cut->sides, {}, true, cut})
                 : nullptr,
             j_set, choice});
    }
    const std::size_t column_count = lifting.size() - 1;
    if (start.basis.size() < column_count) return warm;
    lp::Basis& basis = warm->basis;
    for (const char digit : start.basis) {
        (basis.columns.size() < column_count ? basis.columns : basis.rows)
            .push_back(static_cast<lp::BasisStatus>(digit - '0'));
    }
    return warm;
}

std::shared_ptr<const WarmStart> LinearRelaxation::warm_start_with(std::span<const StoredCut> cuts,
                                                                   const Lifting& lifting) {
    auto warm = std::make_shared<LpWarmStart>();
    Pool pool;
    for (const auto& [row, is_active] : cuts) {
        if (!has_columns_for(lifting, row)) continue;
        pool.push_back(std::make_shared<const Cut>(Cut{{lifting, row.body}, row.sides, {}, true}));
        if (is_active) warm->rows.push_back({pool.back()});
    }
    warm->pool = std::make_shared<const Pool>(std::move(pool));
    return warm;
}

std::shared_ptr<const WarmStart> LinearRelaxation::without_wide_integer_cuts() const {
    const auto is_wide = [&](ColumnId column) {
        return column != Lifting::kConstant && lp_.range(column).magnitude() > kWideColumn;
    };
    const auto goes = [&](const std::shared_ptr<const Cut>& cut) {
        return cut && cut->is_for_integers && std::ranges::any_of(cut->body.columns(), is_wide);
    };
    if (std::ranges::none_of(extra_rows_, goes, &ExtraRow::cut)) return nullptr;
    auto warm = std::make_shared<LpWarmStart>();
    std::ranges::remove_copy_if(extra_rows_, std::back_inserter(warm->rows), goes, &ExtraRow::cut);
    Pool pool = pool_ ? *pool_ : Pool{};
    std::erase_if(pool, goes);
    warm->pool = std::make_shared<const Pool>(std::move(pool));
    return warm;
}

std::shared_ptr<const WarmStart> LinearRelaxation::warm_start() const {
    constexpr int kCutAgeLimit = 3;     // The nodes for which a row may be slack.
    constexpr int kFactorAgeLimit = 8;  // Longer, as a bound factor tightens with the box.
    auto warm = std::make_shared<LpWarmStart>();
    warm->pool = pool_;
    const bool is_rough = lp_.race().is_rough();
    lp::Basis& basis = warm->basis;
    std::vector<double>& multipliers = warm->iterate.multipliers;
    if (is_rough) {
        warm->iterate = lp_.race().iterate();
        multipliers.resize(lp_.problem().rows.size());
    } else {
        basis = lp_.basis();
        if (basis.columns.empty()) {
            warm->rows = extra_rows_;
            return warm;
        }
        basis.rows.resize(lp_.problem().rows.size(), lp::BasisStatus::kBasic);
    }
    const auto keep_busy_rows = [&](auto& marks, auto idle) {
        std::size_t kept = first_extra_row_;
        for (std::size_t k = 0; k < extra_rows_.size(); ++k) {
            ExtraRow row = extra_rows_[k];
            const auto mark = marks[first_extra_row_ + k];
            row.idle_nodes = mark == idle ? row.idle_nodes + 1 : 0;
            const int age_limit = row.cut ? kCutAgeLimit : kFactorAgeLimit;
            if (row.idle_nodes > age_limit && (row.cut || !is_permanent(layout_.j_sets[row.j_set])))
                continue;
            warm->rows.push_back(std::move(row));
            marks[kept++] = mark;
        }
        marks.resize(kept);
    };
    if (is_rough) {
        keep_busy_rows(multipliers, 0.0);
    } else {
        keep_busy_rows(basis.rows, lp::BasisStatus::kBasic);
    }
    return warm;
}

}  // namespace rltasl
