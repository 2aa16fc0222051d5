#pragma once

#include <map>

#include "exact/exact_model.hpp"
#include "proof/inferences.hpp"

namespace rltasl {

/// The checker multiplies out what translation has kept as definitions. Throws UserError if that
/// would give too many terms.
void check_expansions(const ExactModel& model);

/// Follows presolve in a proof. A rule tells it of each bound that it moves, but may change rows as
/// it likes: `vouch_for` then looks for their derivations, and works them out exactly.
class PresolveProof {
  public:
    /// `model` is the translation of the proof's model, and minimises. Its last rows state its
    /// `definitions`. It must have passed `check_expansions`.
    PresolveProof(Proof& proof, ExactModel& model, std::span<const ExactDefinition> definitions);

    [[nodiscard]] ProofCase& root() { return root_; }
    [[nodiscard]] const ProofCase& root() const { return root_; }

    /// Gives the fact value − t = 0 for the next variable t. Intervals must give it `range`.
    FactRef define(VariableId t, const ExactPolynomial& value, Interval range);

    /// Whether the model as written lets the variable move to an end of that range.
    [[nodiscard]] bool may_move_to_vertex(VariableId j, Interval range) const;

    /// Notes an equation that is no row, for `note_elimination`.
    void note_equation(FactRef equation) { facts_.push_back(std::move(equation)); }

    /// Notes a product that is never negative, and that the objective is about to lose.
    void note_loss(Product product) { losses_.push_back(std::move(product)); }

    /// Notes that variables have been replaced by their values.
    void note_elimination(std::span<const ExactDefinition> definitions, const Box& box);

    /// Adds the steps of a run of FBBT on `view`, which is `model` rounded.
    void note_inferences(const ExactModel& model, const Model& view,
                         std::span<const Inference> inferences);

    /// Gives each row a fact that implies it. To that end it may drop a side that the box implies,
    /// or charge a little error. Once that has failed, it returns false for good.
    [[nodiscard]] bool vouch_for(ExactModel& model);

  private:
    /// equation − side = slope·(variable − value).
    struct Rewrite {
        FactRef equation;
        Number side;
        Number slope;
        ExactPolynomial value;
    };

    [[nodiscard]] bool restate(ExactRow& row, const ExactModel& model, const Box& box,
                               bool is_objective);
    [[nodiscard]] Combination by_rewriting(const ExactRow& row, const ExactModel& model);
    [[nodiscard]] FactRef square_of_binary(VariableId b);

    ProofCase root_;
    bool has_failed_ = false;
    std::vector<FactRef> facts_;  ///< Those of the rows when they were last vouched for.
    std::vector<Product> losses_;
    std::map<VariableId, Rewrite> rewrites_;
    std::map<VariableId, Coordinate> fixings_;
    std::map<VariableId, FactRef> squares_;  ///< b² − b = 0.
    Box vertex_ranges_;                      ///< Empty where there is none.
};

}  // namespace rltasl
