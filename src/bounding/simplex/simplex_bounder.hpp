#pragma once

#include <memory>
#include <vector>

#include "bounding/simplex/lp_proof.hpp"
#include "bounding/simplex/pure_factors.hpp"
#include "cuts/separator.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Bounds a box by its RLT relaxation as an LP, or as a MILP under `integers=milp`.
class SimplexBounder final : public Bounder {
  public:
    /// `lifted` and `exact` are as for the relaxation, and `statistics` must outlive this. The
    /// deadline must be that of every request.
    SimplexBounder(const LiftedModel& lifted, const RelaxationPlan& plan,
                   std::unique_ptr<lp::Engine> engine, Statistics& statistics,
                   const Deadline& deadline = {}, const ExactModel* exact = nullptr);

    [[nodiscard]] Bound bound(const BoundRequest& request) override;
    [[nodiscard]] std::shared_ptr<const WarmStart> restored(
        const StoredStart& start, std::shared_ptr<const WarmStart> ancestor) const override {
        return relaxation_.restored(start, std::move(ancestor));
    }

  private:
    [[nodiscard]] CertifiedSolution solve_with_separation(const BoundRequest& request,
                                                          bool& is_unfinished,
                                                          std::optional<LpProof>& proof);
    [[nodiscard]] bool is_interrupted(const CertifiedSolution& solution) const;
    [[nodiscard]] Work work() const;
    [[nodiscard]] bool is_integral(const LiftedPoint& point) const;
    [[nodiscard]] int separate(const BoundRequest& request, const LiftedPoint& point);
    [[nodiscard]] int separate_far_out(const BoundRequest& request, int round);

    /// Runs the separators whose timing is from `first` to `last`, and counts the cuts that enter.
    int add_cuts(Separator::Timing first, Separator::Timing last, const BoundRequest& request,
                 const LiftedPoint& point);
    bool add_proved_cut(const FactRef& fact, const Box& box, const LiftedPoint& point);
    void add_first_tangents(const BoundRequest& request);
    [[nodiscard]] CertifiedSolution solve_milp(const BoundRequest& request, double lp_bound);

    RelaxationPlan plan_;
    Statistics& statistics_;
    LinearRelaxation relaxation_;
    PureFactors pure_factors_;
    bool is_convex_;
    std::vector<std::pair<std::unique_ptr<Separator>, Tally*>> separators_;
};

}  // namespace rltasl
