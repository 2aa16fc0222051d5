#pragma once

#include <string>
#include <vector>

#include "exact/exact_polynomial.hpp"
#include "relations/univariate.hpp"

namespace rltasl {

struct Fact;

/// sides.lower − error ≤ body ≤ sides.upper + error. Constants stay in the body, so the sides are
/// the user's, and keep the scale in which a violation is measured.
struct ExactRow {
    ExactPolynomial body{};
    Interval sides{};
    std::string name{};
    double error = 0;                    ///< What presolve has charged to it.
    std::shared_ptr<const Fact> fact{};  ///< In a proof, what the row last was.

    /// What the variable terms must reach for the body to be at `side`, which must be finite.
    [[nodiscard]] Number net(double side) const { return Number::datum(side) - body.constant(); }

    /// The size that `feastol` is relative to, at the smaller side.
    [[nodiscard]] double scale() const;

    /// The part of that size which is left to its smaller terms. A side that only offsets a big M
    /// leaves them nothing.
    [[nodiscard]] double remaining_scale() const;
};

/// A variable is within `error` of `value`. Translation also makes it the value over a `divisor`,
/// or a `function` of the value, which is then a variable.
struct ExactDefinition {
    VariableId variable{};
    ExactPolynomial value{};
    double error = 0;
    std::shared_ptr<const Univariate> function{};
    std::optional<ExactPolynomial> divisor{};

    /// What is zero where it holds. The definition must have no function.
    [[nodiscard]] ExactPolynomial residual() const {
        return divisor ? variable * *divisor - value : value - variable;
    }

    /// The definition must have a function.
    [[nodiscard]] Relation relation() const {
        return {function, {variable, value.terms()[0].monomial[0]}};
    }
};

/// A Model in exact arithmetic, as translation makes it and presolve changes it.
struct ExactModel {
    ExactModel() = default;
    explicit ExactModel(const Model& model);

    IndexedVector<VariableId, Variable> variables;
    Sense sense = Sense::kMinimise;
    ExactRow objective;        ///< It has no sides, and is within its error of the true objective.
    Interval objective_range;  ///< As its written form shows it, such as a sum of squares.
    std::vector<ExactRow> constraints;
    std::vector<ExactDefinition> definitions;
    std::vector<Relation> relations;

    [[nodiscard]] Box box() const;
    [[nodiscard]] bool has_integers() const;
    [[nodiscard]] bool is_binary(VariableId variable) const;

    /// Calls `visit` with the objective and then with each constraint.
    template <typename Visitor>
    void for_each_row(Visitor visit) {
        visit(objective);
        for (ExactRow& row : constraints) visit(row);
    }
    template <typename Visitor>
    void for_each_row(Visitor visit) const {
        visit(objective);
        for (const ExactRow& row : constraints) visit(row);
    }

    /// Gives the variables new numbers in all polynomials and relations, but does not move them.
    void renumber(const IndexedVector<VariableId, VariableId>& numbers);
};

/// The row in double, with its constant moved to the sides. The body's Inexactness covers the
/// difference on `box`.
[[nodiscard]] Constraint rounded(const ExactRow& row, const Box& box);

/// The model that the search works on. It has no definitions, as `model` must have none.
[[nodiscard]] Model rounded(const ExactModel& model);

/// The model with each coefficient at its nearest double, for what needs no proof.
[[nodiscard]] Model nearest(const ExactModel& model);

}  // namespace rltasl
