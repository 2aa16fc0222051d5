#pragma once

#include <span>
#include <vector>

#include "rlt/lifted_model.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Evaluates a model's functions and their derivatives from flat arrays. Each monomial is computed
/// once for each point, and a derivative of one is a multiple of another.
/// Function 0 is the objective, and function i + 1 is constraint i. After those comes f(x) − y for
/// each relation y = f(x).
class Derivatives {
  public:
    /// The argument must outlive this.
    explicit Derivatives(const LiftedModel& lifted);

    [[nodiscard]] const Model& model() const { return lifted_.model; }
    [[nodiscard]] int function_count() const { return static_cast<int>(gradients_.size()); }

    /// Sets the point for the calls below.
    void move_to(const Point& point);

    [[nodiscard]] double value(int function) const {
        if (function < first_graph_) return polynomial(function).value(monomials_);
        return jets_[function - first_graph_].value -
               monomials_[Lifting::column(graph(function).y)];
    }

    [[nodiscard]] Interval sides(int function) const {
        return function < first_graph_ ? model().constraints[function - 1].sides : Interval{0, 0};
    }

    /// Whether the box keeps the function within its sides.
    [[nodiscard]] bool is_idle(int function, const Box& box) const;

    /// The variables of a function, in order.
    [[nodiscard]] const std::vector<VariableId>& variables(int function) const {
        return gradients_[function].variables;
    }

    /// Writes one partial derivative for each of the function's variables.
    void gradient(int function, std::span<double> partials);

    /// The pairs of variables, the larger first, at which a Hessian can be non-zero.
    [[nodiscard]] const std::vector<std::pair<VariableId, VariableId>>& pairs() const {
        return pairs_;
    }

    /// Writes the Hessian of Σ weight·function, one entry for each of `pairs()`.
    void hessian(std::span<const double> weights, std::span<double> entries);

    [[nodiscard]] Work work() const { return work_; }

  private:
    /// Adds factor·(the value of `monomial`) to entry `slot`.
    struct Contribution {
        int slot;
        ColumnId monomial;
        double factor;
    };
    struct Gradient {
        std::vector<VariableId> variables;
        std::vector<Contribution> contributions;
    };

    [[nodiscard]] const LiftedPolynomial& polynomial(int function) const {
        return function == 0 ? lifted_.objective : lifted_.rows[function - 1];
    }

    [[nodiscard]] const Graph& graph(int function) const {
        return lifted_.graphs[function - first_graph_];
    }

    const LiftedModel& lifted_;
    int first_graph_;
    std::vector<Jet> jets_;             ///< Of each graph.
    std::vector<int> curvature_slots_;  ///< Likewise.
    std::vector<Gradient> gradients_;
    std::vector<std::pair<VariableId, VariableId>> pairs_;
    std::vector<std::pair<ColumnId, Contribution>> second_derivatives_;  ///< Of each monomial.
    LiftedPoint monomials_;
    LiftedPoint combined_;  ///< Scratch.
    double term_count_ = 0;
    Work work_ = 0;
};

}  // namespace rltasl
