#pragma once

#include <memory>
#include <vector>

#include "bounding/simplex/lp_proof.hpp"
#include "cuts/separator.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Solves a relaxation in rounds, each of which adds rows that the last solution violates.
class CutLoop {
  public:
    struct Outcome {
        SafeSolution solution;
        std::optional<LpProof> proof{};  ///< Of its bound, if the request has a proof.
        bool is_unfinished = false;      ///< See Bound.
        bool is_interrupted = false;
    };

    /// The references must outlive this. The deadline must be that of every request.
    CutLoop(LinearRelaxation& relaxation, Statistics& statistics, const Deadline& deadline);

    /// The relaxation must have been brought to the request's box.
    [[nodiscard]] Outcome run(const BoundRequest& request);

    /// All that the LP and the separators have done so far.
    [[nodiscard]] Work work() const;

  private:
    [[nodiscard]] bool is_interrupted(const SafeSolution& solution) const;
    [[nodiscard]] bool is_integral(const LiftedPoint& point) const;
    [[nodiscard]] int separate(const BoundRequest& request, const LiftedPoint& point);
    [[nodiscard]] int separate_far_out(const BoundRequest& request, int round);

    /// Runs the separators whose timing is from `first` to `last`, and counts the cuts that enter.
    int add_cuts(Separator::Timing first, Separator::Timing last, const BoundRequest& request,
                 const LiftedPoint& point);
    bool add_proved_cut(const FactRef& fact, const Box& box, const LiftedPoint& point);
    void add_first_tangents(const BoundRequest& request);

    LinearRelaxation& relaxation_;
    const RelaxationPlan& plan_;
    Statistics& statistics_;
    bool is_convex_;
    Implications implications_;
    std::vector<std::pair<std::unique_ptr<Separator>, Tally*>> separators_;
    Work work_ = 0;
};

}  // namespace rltasl
