#pragma once

#include <vector>

#include "presolve/postsolve.hpp"
#include "presolve/presolve_proof.hpp"
#include "support/deadline.hpp"
#include "support/plan.hpp"
#include "support/tolerances.hpp"

namespace rltasl {

/// A model after presolve, without the variables that were eliminated.
struct Presolved {
    ExactModel exact;
    Model model;  ///< The same, rounded for the search.
    Postsolve postsolve;
    double objective_size = 1;         ///< Of its largest term, but positive and at most 1.
    std::optional<ProofCase> proof{};  ///< It has the facts of the rows of `exact`.
};

/// A model in the course of presolve. It minimises, and has no definitions. Variables keep their
/// numbers until the end. Every step is exact, or charges its error to the rows that it changes.
class Reduction {
  public:
    explicit Reduction(const ExactModel& original, const PresolvePlan& wanted = {},
                       const Deadline& end = {}, Proof* certificate = nullptr);

    ExactModel model;
    PresolvePlan plan;
    Deadline deadline;
    bool is_infeasible = false;
    std::optional<PresolveProof> proof;

    /// Applies a rule, and returns whether it changed the model. With a proof, it takes back
    /// changes for which that finds no derivation.
    bool apply(bool (*rule)(Reduction&));

    /// Makes `box` the variables' bounds. Returns whether it differs from them.
    bool adopt(const Box& box);

    /// Replaces each variable by its value everywhere, and forgets its bounds. No value may hold a
    /// variable that is being replaced. `roundings` has one entry for each, or none. Returns
    /// whether there were any.
    bool eliminate(std::vector<ExactDefinition> definitions,
                   const std::vector<Postsolve::Rounding>& roundings = {});

    /// Removes a variable that now occurs nowhere. Afterwards it gets a value that meets `rows`, in
    /// which it is linear.
    void leave_to_rows(VariableId j, std::vector<ExactRow> rows);

    /// Drops relations y = f(x), each with its y, which must occur nowhere else.
    bool drop_relations(const std::function<bool(const Relation&)>& is_idle);

    /// Moves the origin to `centre`. Returns whether that is anywhere else.
    bool shift(const Point& centre);

    /// Adds a variable, and the equation that ties it to `value`.
    VariableId introduce(const ExactPolynomial& value);

    /// Whether presolve may remove the variable or change its meaning.
    [[nodiscard]] bool is_removable(VariableId j) const;
    [[nodiscard]] bool is_eliminated(VariableId j) const;

    /// Notes the size of the objective, before tightening can make it seem small.
    void measure_objective();

    [[nodiscard]] Presolved finish() const;

  private:
    void note_members();
    void save();
    [[nodiscard]] VariableId add_shifted(VariableId j, const Variable& shifted,
                                         const Number& offset);

    std::shared_ptr<const Reduction> proved_;  ///< The last state that the proof vouched for.
    Postsolve postsolve_;
    double objective_size_ = 0;
    std::vector<bool> is_eliminated_;
    std::vector<bool> is_in_relation_;
};

/// How far a variable may be from the value that solving the row for it gives.
[[nodiscard]] double error_of_solving(const ExactRow& row, const Number& coefficient);

/// Where a variable occurs.
struct Occurrences {
    std::vector<int> rows;
    bool in_objective = false;
    int highest_power = 0;
    bool in_product = false;
};

[[nodiscard]] IndexedVector<VariableId, Occurrences> find_occurrences(const ExactModel& model);

/// For each variable, the most that a unit of it can move a row or the objective, in the measure
/// of `feastol`.
[[nodiscard]] Point find_leverages(const ExactModel& model);

}  // namespace rltasl
