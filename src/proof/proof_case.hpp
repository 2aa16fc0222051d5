#pragma once

#include "proof/proof.hpp"

namespace rltasl {

/// Why the objective is at least `bound` on a box. It is written only if a case comes to need it.
struct Argument {
    double bound = -kInfinity;  ///< +infinity says that the box is empty.
    std::string combination{};  ///< Encoded.

    /// What it shows of the coordinates, at points whose objective is at most `ceiling`.
    std::vector<Deduction> reductions{};
    double ceiling = kInfinity;
};

/// An open case of a proof, with the steps that it has not written yet. A copy is a trial, of which
/// only one may be written. The steps are taken on the caller's word; its box must hold the case's.
class ProofCase {
  public:
    /// The first case, whose model has that many facts. The proof must outlive all its cases.
    ProofCase(Proof& proof, std::int64_t fact_count) : proof_(&proof), fact_count_(fact_count) {}

    [[nodiscard]] Proof& proof() const { return *proof_; }
    [[nodiscard]] const ModelFacts& facts() const { return proof_->facts; }
    [[nodiscard]] bool is_empty() const { return is_empty_; }

    /// Adds the next variable t, and gives the fact t − value = 0.
    FactRef define(VariableId t, const ExactPolynomial& value);

    /// Puts x at an end of its range, and gives the fact x − width·b = lower for the next variable.
    FactRef move_to_vertex(VariableId x, Interval range, VariableId b);

    /// The same for the range [0, 1], which needs no other variable.
    void make_binary(VariableId x);

    /// Adds the combination as a fact. It must have no frame, and `sum` must be its sum.
    FactRef keep(const Combination& combination, Enclosed sum);

    /// Adds the fact that body + hidden is in `sides`, but leaves `hidden` out of the result.
    FactRef state(const Combination& combination, ExactPolynomial body, ExactRange sides,
                  const ExactPolynomial& hidden = {});

    /// Adds the fact that two with the same body both hold.
    FactRef meet(const Fact& first, const Fact& second);

    void tighten(const Fact& fact, std::span<const Deduction> conclusions);
    void tighten(const Combination& combination, std::span<const Deduction> conclusions);

    /// Says that the steps so far leave no point.
    void note_empty() { is_empty_ = true; }

    /// Keeps x ≥ at, and returns the case x < at.
    [[nodiscard]] ProofCase split(VariableId x, double at);

    /// Keeps p ≥ at, and returns the case p < at. Each has that as its `last_fact()`.
    [[nodiscard]] ProofCase split(const ExactPolynomial& p, const Number& at);

    /// Keeps the case that the first members of an ordered set are 0, and returns that the second
    /// ones are.
    [[nodiscard]] ProofCase split(std::span<const VariableId> first,
                                  std::span<const VariableId> second);

    [[nodiscard]] std::int64_t last_fact() const { return fact_count_ - 1; }

    /// Closes a case that was split from this one, among this one's steps.
    void close(ProofCase other);

    /// Closes this case, and becomes one that was split from it.
    void go_on_as(ProofCase other);

    /// Closes the part of the case in which the objective is above `ceiling`.
    void assume_ceiling(double ceiling);

    /// Keeps the argument for `close`, unless it has a better one. It may be null.
    void hold(std::shared_ptr<const Argument> argument);

    /// The same for a bound that intervals give.
    void hold_range(double bound);

    /// Tightens the box by the argument's reductions.
    void reduce(const Argument& argument);

    /// Writes the steps. A split must be written before the case that it has returned.
    void write();

    /// Closes the case with its best bound, and writes it.
    void close();

    /// Whether this one must be written first, of the two cases of a split.
    [[nodiscard]] bool precedes(const ProofCase& other) const {
        return first_number_ < other.first_number_;
    }

  private:
    [[nodiscard]] Encoder step(char letter);
    [[nodiscard]] ProofCase opened(std::int64_t number);
    [[nodiscard]] FactRef next_fact(ExactPolynomial body, ExactRange sides);
    void conclude(const Argument& argument, std::vector<Deduction> conclusions);
    void end();

    Proof* proof_;
    std::int64_t first_number_ = 0;  ///< Of the case in which the steps begin.
    std::int64_t number_ = 0;
    std::int64_t fact_count_;
    std::string steps_;
    Proof::Effect effect_;
    std::shared_ptr<const Argument> argument_;
    Interval level_;  ///< The range that the steps have given the level's variable.
    bool is_empty_ = false;
};

}  // namespace rltasl
