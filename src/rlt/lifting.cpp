#include "rlt/lifting.hpp"

#include <algorithm>

#include "support/deadline_poll.hpp"

namespace rltasl {

Lifting::Lifting(int variable_count, const std::vector<Monomial>& monomials,
                 const Deadline& deadline)
    : variable_count_(variable_count) {
    constexpr Work kWorkPerMonomial = 0.5;  // An estimate for each pass.
    DeadlinePoll poll(deadline);
    const auto is_late = [&] { return poll.reached_after(kWorkPerMonomial); };
    std::vector<Monomial> products;
    const auto add = [&](const Monomial& monomial) {
        if (monomial.degree() >= 2 && products_.try_emplace(monomial).second) {
            products.push_back(monomial);
        }
    };
    for (const Monomial& monomial : monomials) {
        if (is_late()) return;
        add(monomial);
    }
    for (std::size_t next = 0; next < products.size(); ++next) {  // The list grows meanwhile.
        if (is_late()) return;
        const Monomial product = products[next];
        product.for_each_power([&](VariableId j, int) { add(product.without(j)); });
    }
    std::sort(products.begin(), products.end());

    monomials_.push_back({});
    for (const VariableId j : IdRange<VariableId>(variable_count)) monomials_.push_back({j});
    for (const Monomial& product : products) {
        if (is_late()) return;
        products_[product] = monomials_.push_back(product);
    }
    for (const Monomial& monomial : monomials_) {
        if (is_late()) return;
        monomial.for_each_power([&](VariableId j, int exponent) {
            factors_.push_back({j, exponent, at(monomial.without(j))});
        });
        factor_starts_.push_back(static_cast<int>(factors_.size()));
    }
}

std::optional<ColumnId> Lifting::find(const Monomial& monomial) const {
    if (monomial.degree() < 2) return at(monomial);
    const auto found = products_.find(monomial);
    if (found == products_.end()) return std::nullopt;
    return found->second;
}

ColumnId Lifting::at(const Monomial& monomial) const {
    if (monomial.degree() >= 2) return products_.at(monomial);
    return monomial.degree() == 0 ? kConstant : column(monomial[0]);
}

std::vector<ColumnId> Lifting::maximal_products(int degree) const {
    IndexedVector<ColumnId, bool> divides_another(size(), false);
    for (const ColumnId column : columns()) {
        if (monomial(column).degree() > degree) break;
        for (const Factor& factor : factors(column)) divides_another[factor.rest] = true;
    }
    std::vector<ColumnId> maximal;
    for (const ColumnId column : columns()) {
        if (monomial(column).degree() > degree) break;
        if (is_product(column) && !divides_another[column]) maximal.push_back(column);
    }
    return maximal;
}

void Lifting::lift(const Point& point, LiftedPoint& lifted) const {
    lifted.items().resize(size());
    lifted[kConstant] = 1;
    for (int k = 1; k < size(); ++k) {
        const Factor& factor = factors_[factor_starts_[k]];
        lifted[ColumnId{k}] = lifted[factor.rest] * point[factor.variable];
    }
}

}  // namespace rltasl
