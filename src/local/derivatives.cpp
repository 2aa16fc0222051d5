#include "local/derivatives.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// An estimate for a product with one scattered operand.
constexpr Work kWorkPerMultiplyAdd = 0.002;

}  // namespace

Derivatives::Derivatives(const LiftedModel& lifted)
    : lifted_(lifted),
      first_graph_(static_cast<int>(lifted.rows.size()) + 1),
      jets_(lifted.graphs.size()),
      gradients_(first_graph_ + jets_.size()),
      combined_(lifted.lifting.size()) {
    const Lifting& lifting = lifted.lifting;
    IndexedVector<ColumnId, bool> is_used(lifting.size(), false);
    IndexedVector<VariableId, int> slots(lifting.variable_count());
    for (int function = 0; function < first_graph_; ++function) {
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

    IndexedVector<VariableId, int> diagonal(lifting.variable_count(), -1);
    for (int slot = 0; slot < std::ssize(pairs_); ++slot) {
        if (pairs_[slot].first == pairs_[slot].second) diagonal[pairs_[slot].first] = slot;
    }
    for (int function = first_graph_; function < function_count(); ++function) {
        const VariableId x = graph(function).x;
        gradients_[function].variables = {std::min(x, graph(function).y),
                                          std::max(x, graph(function).y)};
        if (diagonal[x] < 0) {
            diagonal[x] = static_cast<int>(pairs_.size());
            pairs_.emplace_back(x, x);
        }
        curvature_slots_.push_back(diagonal[x]);
    }
}

bool Derivatives::is_idle(int function, const Box& box) const {
    if (function >= first_graph_) return false;
    const Interval range = model().constraints[function - 1].body.range(box);
    return intersection(range, sides(function)) == range;
}

void Derivatives::move_to(const Point& point) {
    lifted_.lifting.lift(point, monomials_);
    constexpr Work kWorkPerJet = 0.06;  // Three calls of a function.
    for (std::size_t k = 0; k < jets_.size(); ++k)
        jets_[k] = lifted_.graphs[k].f->jet(point[lifted_.graphs[k].x]);
    work_ += kWorkPerJet * static_cast<double>(jets_.size());
    constexpr Work kSetUp = 0.2;  // An estimate for the calls around an evaluation.
    work_ += kSetUp + kWorkPerMultiplyAdd * (monomials_.size() + term_count_);
}

void Derivatives::gradient(int function, std::span<double> partials) {
    const Gradient& gradient = gradients_[function];
    if (function >= first_graph_) {
        const int place_of_x = gradient.variables[0] == graph(function).x ? 0 : 1;
        partials[place_of_x] = jets_[function - first_graph_].slope;
        partials[1 - place_of_x] = -1;
        return;
    }
    std::fill_n(partials.begin(), gradient.variables.size(), 0.0);
    for (const auto& [slot, monomial, factor] : gradient.contributions) {
        partials[slot] += factor * monomials_[monomial];
    }
    work_ += kWorkPerMultiplyAdd * static_cast<double>(gradient.contributions.size());
}

void Derivatives::hessian(std::span<const double> weights, std::span<double> entries) {
    std::ranges::fill(combined_, 0.0);
    for (int function = 0; function < first_graph_; ++function) {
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
    for (std::size_t k = 0; k < jets_.size(); ++k) {
        entries[curvature_slots_[k]] += weights[first_graph_ + k] * jets_[k].curvature;
    }
    work_ += kWorkPerMultiplyAdd * (static_cast<double>(second_derivatives_.size()) + term_count_);
}

}  // namespace rltasl
