#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/monomial.hpp"
#include "support/deadline.hpp"

namespace rltasl {

enum class ColumnId : std::int32_t {};

/// One number for each column of a lifting.
using LiftedPoint = IndexedVector<ColumnId, double>;

/// The columns of a relaxation: a set of monomials that holds every divisor of each.
/// They are in order of degree, so the constant comes first and the variables next.
class Lifting {
  public:
    /// A way to write a column as variable · rest. The variable has `exponent` in the column.
    struct Factor {
        VariableId variable;
        int exponent;
        ColumnId rest;
    };

    static constexpr ColumnId kConstant{0};

    /// If the deadline comes first, the lifting is incomplete and of no use.
    Lifting(int variable_count, const std::vector<Monomial>& monomials,
            const Deadline& deadline = {});

    [[nodiscard]] int size() const { return monomials_.size(); }
    [[nodiscard]] int variable_count() const { return variable_count_; }
    [[nodiscard]] IdRange<ColumnId> columns() const { return monomials_.ids(); }
    [[nodiscard]] const Monomial& monomial(ColumnId column) const { return monomials_[column]; }
    [[nodiscard]] bool is_product(ColumnId column) const { return index(column) > variable_count_; }
    [[nodiscard]] static ColumnId column(VariableId j) { return ColumnId{index(j) + 1}; }
    [[nodiscard]] std::optional<ColumnId> find(const Monomial& monomial) const;

    /// The column of a monomial that must be present.
    [[nodiscard]] ColumnId at(const Monomial& monomial) const;

    /// One factor for each distinct variable of the column.
    [[nodiscard]] std::span<const Factor> factors(ColumnId column) const {
        return {factors_.data() + factor_starts_[index(column)],
                factors_.data() + factor_starts_[index(column) + 1]};
    }

    /// The products of at most `degree` variables that divide no other such product.
    /// With no limit on the degree, these are the J-sets of Dalkiran and Sherali.
    [[nodiscard]] std::vector<ColumnId> maximal_products(int degree) const;

    /// Sets each column of `lifted` to its monomial's value at `point`.
    void lift(const Point& point, LiftedPoint& lifted) const;

  private:
    int variable_count_;
    IndexedVector<ColumnId, Monomial> monomials_;
    std::unordered_map<Monomial, ColumnId, MonomialHash> products_;
    std::vector<Factor> factors_;
    std::vector<int> factor_starts_{0};
};

}  // namespace rltasl
