#pragma once

#include <vector>

#include "cuts/rounding/mir_proof.hpp"

namespace rltasl {

/// Looks for deep mixed-integer rounding cuts in sums of rows, after Marchand and Wolsey (2001),
/// and collects them.
class MirSearch {
  public:
    /// All must outlive this.
    MirSearch(const LiftedModel& lifted, const LpVariables& variables,
              const SeparationRequest& request);

    /// Tries the divisors that the sum's coefficients suggest, and 1. Returns whether one gave a
    /// cut.
    bool round(const RowSum& sum);

    /// Appends the deepest cuts that differ in direction, as constraints on the model.
    void hand_over(std::vector<Constraint>& cuts);

    [[nodiscard]] Work work() const { return work_; }

  private:
    /// A variable, measured from an end of its range.
    struct Distance {
        int variable;
        double coefficient;
        double value;
        double length;
    };

    /// The continuous distances whose coefficients have one sign.
    struct Continuous {
        double activity = 0;
        double squares = 0;
    };

    [[nodiscard]] bool measure(const RowSum& sum);
    void complement(Distance& distance);
    [[nodiscard]] double depth_with(double factor) const;
    [[nodiscard]] std::pair<double, double> best_factor() const;
    [[nodiscard]] std::optional<Constraint> in_the_model(const LinearCut& cut) const;

    const Lifting& lifting_;
    const LpVariables& variables_;
    const SeparationRequest& request_;
    MirProof proof_;
    std::vector<char> is_from_upper_;
    std::vector<Distance> integers_;
    std::vector<int> slivers_;  ///< Continuous variables whose terms hardly vary.
    Continuous positive_;
    Continuous negative_;
    double side_ = 0;
    std::vector<LinearCut> found_;
    Work work_ = 0;
};

}  // namespace rltasl
