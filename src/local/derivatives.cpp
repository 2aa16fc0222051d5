#include "local/derivatives.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// An estimate for a product with one scattered operand.
constexpr Work kWorkPerMultiplyAdd = 0.002;

}  // namespace

Derivatives::Derivatives(const LiftedModel& lifted)
    : lifted_(lifted), gradients_(lifted.rows.size() + 1), combined_(lifted.lifting.size()) {
    const Lifting& lifting = lifted.lifting;
    IndexedVector<ColumnId, bool> is_used(lifting.size(), false);
    IndexedVector<VariableId, int> slots(lifting.variable_count());
    for (int function = 0; function < function_count(); ++function) {
        const LiftedPolynomial& p = polynomial(function);
        Gradient& gradient = gradients_[function];
        term_count_ += p.size();
        for (int k = 1; k < p.size(); ++k) {
            const ColumnId column = p.columns()[k];
            if (!lifting.is_product(column)) {
                slots[lifting.monomial(column)[0]] = static_cast<int>(gradient.variables.size());
                gradient.variables.push_back(lifting.monomial(column)[0]);
            }
            if (p.coefficients()[k] == 0) continue;
            is_used[column] = true;
            for (const auto& [variable, exponent, rest] : lifting.factors(column)) {
                gradient.contributions.push_back(
                    {slots[variable], rest, exponent * p.coefficients()[k]});
            }
        }
    }

    IndexedVector<ColumnId, int> pair_slots(lifting.size(), -1);
    for (const ColumnId column : lifting.columns()) {
        if (!is_used[column]) continue;
        for (const Lifting::Factor& first : lifting.factors(column)) {
            for (const Lifting::Factor& second : lifting.factors(first.rest)) {
                if (second.variable > first.variable) break;
                int& slot = pair_slots[lifting.at({second.variable, first.variable})];
                if (slot < 0) {
                    slot = static_cast<int>(pairs_.size());
                    pairs_.emplace_back(first.variable, second.variable);
                }
                second_derivatives_.push_back(
                    {column, {slot, second.rest, 1.0 * first.exponent * second.exponent}});
            }
        }
    }
}

void Derivatives::move_to(const Point& point) {
    lifted_.lifting.lift(point, monomials_);
    constexpr Work kSetUp = 0.2;  // An estimate for the calls around an evaluation.
    work_ += kSetUp + kWorkPerMultiplyAdd * (monomials_.size() + term_count_);
}

void Derivatives::gradient(int function, std::span<double> partials) {
    const Gradient& gradient = gradients_[function];
    std::fill_n(partials.begin(), gradient.variables.size(), 0.0);
    for (const auto& [slot, monomial, factor] : gradient.contributions) {
        partials[slot] += factor * monomials_[monomial];
    }
    work_ += kWorkPerMultiplyAdd * static_cast<double>(gradient.contributions.size());
}

void Derivatives::hessian(std::span<const double> weights, std::span<double> entries) {
    std::ranges::fill(combined_, 0.0);
    for (int function = 0; function < function_count(); ++function) {
        if (weights[function] == 0) continue;
        const LiftedPolynomial& p = polynomial(function);
        for (int k = 0; k < p.size(); ++k) {
            combined_[p.columns()[k]] += weights[function] * p.coefficients()[k];
        }
    }
    std::ranges::fill(entries, 0.0);
    for (const auto& [column, part] : second_derivatives_) {
        entries[part.slot] += combined_[column] * part.factor * monomials_[part.monomial];
    }
    work_ += kWorkPerMultiplyAdd * (static_cast<double>(second_derivatives_.size()) + term_count_);
}

}  // namespace rltasl
