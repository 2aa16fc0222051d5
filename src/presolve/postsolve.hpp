#pragma once

#include <vector>

#include "exact/exact_model.hpp"

namespace rltasl {

/// A point whose coordinates are polynomials in one parameter, which is the variable 0.
using Curve = IndexedVector<VariableId, ExactPolynomial>;

/// The way back from a presolved model's points to those of the model as read.
class Postsolve {
  public:
    /// The way to round a value that no double holds.
    enum class Rounding { kNearest, kDown, kUp };

    /// Leads from a model of that many variables to itself.
    explicit Postsolve(int variable_count);

    [[nodiscard]] Point restore(const Point& reduced) const;

    /// The same without rounding. Slacks stay at 0.
    [[nodiscard]] Curve restore(const Curve& reduced) const;

    /// The value is in terms of the variables as they are after the step, and may hold the
    /// variable itself.
    void record(ExactDefinition step, Rounding rounding = Rounding::kNearest);

    /// The variable gets the value nearest to 0 that meets the rows, as far as its bounds allow.
    void record_slack(VariableId j, Interval bounds, std::vector<ExactRow> rows);

    /// Says which of `count` variables the presolved model has, in its order.
    void keep(IndexedVector<VariableId, VariableId> kept, int count);

    [[nodiscard]] const IndexedVector<VariableId, VariableId>& kept() const { return kept_; }

    /// For each variable of the presolved model, what it has been shifted by; infinite if no double
    /// holds that.
    [[nodiscard]] Point offsets() const;
    [[nodiscard]] int total_count() const { return total_count_; }

  private:
    struct Step {
        ExactDefinition definition;
        Rounding rounding;
        Interval bounds{};
        std::vector<ExactRow> rows{};  ///< If there are any, they take the place of the value.
    };

    int original_count_;
    int total_count_;  ///< With the variables that presolve added.
    IndexedVector<VariableId, VariableId> kept_;
    std::vector<Step> steps_;
};

/// The polynomial along a curve, as a polynomial in its parameter.
[[nodiscard]] ExactPolynomial along(const ExactPolynomial& polynomial, const Curve& curve);

}  // namespace rltasl
