#pragma once

#include <vector>

#include "model/model.hpp"

namespace rltasl {

/// The way back from a presolved model's points to those of the model as read.
class Postsolve {
  public:
    [[nodiscard]] Point restore(const Point& reduced) const;

  private:
    friend class Reduction;

    int original_count_ = 0;
    int total_count_ = 0;  ///< With the variables that presolve added.
    IndexedVector<VariableId, VariableId> kept_;
    std::vector<Definition> eliminated_;  ///< Each in terms of variables that outlived it.
};

/// A model in the course of presolve. It minimises, and has no definitions and no constants in its
/// constraints. Variables keep their numbers until the end.
class Reduction {
  public:
    explicit Reduction(const Model& original);

    Model model;
    bool is_infeasible = false;

    /// Replaces each variable by its value everywhere, and forgets its bounds. No value may hold a
    /// variable that is being replaced. Returns whether there were any.
    bool eliminate(std::vector<Definition> definitions);

    /// Notes the value of a variable that no longer occurs.
    void record(Definition definition);

    /// Adds a variable, and the equation that ties it to `value`.
    VariableId introduce(const Polynomial& value);

    /// Whether presolve may remove the variable or change its meaning.
    [[nodiscard]] bool is_removable(VariableId j) const;

    /// Moves constants to the sides, and replaces powers of binaries by the binary if asked to.
    void normalise(bool reduce_binaries);

    /// The model without its eliminated variables, and the way back from it.
    [[nodiscard]] std::pair<Model, Postsolve> finish() const;

  private:
    [[nodiscard]] bool is_eliminated(VariableId j) const;

    Postsolve postsolve_;
    std::vector<bool> is_eliminated_;
    std::vector<bool> is_in_set_;
};

/// The polynomial in new numbers for its variables.
[[nodiscard]] Polynomial renumbered(const Polynomial& polynomial,
                                    const IndexedVector<VariableId, VariableId>& numbers);

/// Where a variable occurs.
struct Occurrences {
    std::vector<int> rows;
    bool in_objective = false;
    int highest_power = 0;
    bool in_product = false;
};

[[nodiscard]] IndexedVector<VariableId, Occurrences> find_occurrences(const Model& model);

}  // namespace rltasl
