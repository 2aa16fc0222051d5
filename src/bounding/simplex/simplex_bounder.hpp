#pragma once

#include <memory>

#include "bounding/simplex/cut_loop.hpp"
#include "bounding/simplex/pure_factors.hpp"

namespace rltasl {

/// Bounds a box by its RLT relaxation as an LP.
class SimplexBounder : public Bounder {
  public:
    /// `statistics` must outlive this. The deadline must be that of every request.
    SimplexBounder(std::unique_ptr<LinearRelaxation> relaxation, Statistics& statistics,
                   const Deadline& deadline);

    /// With a plain relaxation, which has the other arguments.
    SimplexBounder(const LiftedModel& lifted, const RelaxationPlan& plan,
                   std::unique_ptr<lp::Engine> engine, Statistics& statistics,
                   const Deadline& deadline = {}, const ExactModel* exact = nullptr)
        : SimplexBounder(
              std::make_unique<LinearRelaxation>(lifted, plan, std::move(engine), deadline, exact),
              statistics, deadline) {}

    [[nodiscard]] Bound bound(const BoundRequest& request) override;
    [[nodiscard]] std::shared_ptr<const WarmStart> restored(
        const StoredStart& start, std::shared_ptr<const WarmStart> ancestor) const override {
        return relaxation_->restored(start, std::move(ancestor));
    }

    /// Others may use it between requests.
    [[nodiscard]] LinearRelaxation& relaxation() { return *relaxation_; }

    [[nodiscard]] virtual double engine_seconds() const {
        return relaxation_->lp().engine_seconds();
    }

  protected:
    /// May raise the bound of a node that its LP leaves open, and put in another solution.
    virtual void strengthen(const BoundRequest& /*request*/, SafeSolution& /*solution*/,
                            Bound& /*bound*/) {}

  private:
    [[nodiscard]] CutLoop::Outcome solve(const BoundRequest& request);
    void add_point(const BoundRequest& request, SafeSolution& solution, Bound& bound) const;

    std::unique_ptr<LinearRelaxation> relaxation_;
    CutLoop cut_loop_;
    const PureFactors& pure_factors_;
    Tally& engine_tally_;
};

}  // namespace rltasl
