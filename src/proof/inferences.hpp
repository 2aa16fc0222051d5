#pragma once

#include <map>

#include "proof/proof_case.hpp"
#include "propagation/fbbt.hpp"

namespace rltasl {

/// Adds the steps of a run of FBBT on `model`, whose relations must be ordered sets. `box` is the
/// one that it started from, and is narrowed as the case is.
void add_inferences(ProofCase& proof, const Model& model, std::span<const FactRef> rows,
                    std::span<const Inference> inferences, Box& box);

/// For a case whose box is one point: finds a row that is violated there, or else holds the
/// objective's value.
void add_evaluation(ProofCase& proof, const Point& point);

/// What follows by FBBT from the value of a binary, on the model's whole box.
class Implications {
  public:
    /// The model must outlive this.
    explicit Implications(const Model& model) : model_(model), box_(model.box()) {}

    /// Those inferences on which the ranges of `wanted` rest, or else the lack of any point.
    [[nodiscard]] std::vector<Inference> of(VariableId binary, int value,
                                            std::span<const VariableId> wanted);

    [[nodiscard]] const Model& model() const { return model_; }

  private:
    struct Probe {
        std::vector<Inference> inferences;
        bool is_empty = false;
    };

    [[nodiscard]] const Probe& probe(VariableId binary, int value);

    const Model& model_;
    Box box_;
    std::optional<Fbbt> fbbt_;
    std::map<std::pair<VariableId, int>, Probe> probes_;
};

/// Those of the inferences on which the ranges of `wanted` rest, and the last if it `refutes`.
[[nodiscard]] std::vector<Inference> needed_of(const Model& model,
                                               std::span<const Inference> inferences,
                                               std::span<const VariableId> wanted, bool refutes);

}  // namespace rltasl
