#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "lp/engine.hpp"
#include "lp/tableau.hpp"
#include "proof/inferences.hpp"
#include "rlt/lifted_model.hpp"
#include "support/listed.hpp"
#include "support/plan.hpp"

namespace rltasl {

/// The LP whose solution is to be cut off. Its columns are the lifting's, without the constant.
struct LpView {
    const Frame& frame;
    const lp::Problem& problem;
    std::span<const Interval> ranges;    ///< Of the columns, whether or not the engine knows them.
    std::span<const double> row_errors;  ///< How far each row may be outside its sides.
    const lp::Rows& slope_errors;        ///< Further errors, of coefficients of wide columns.
    const LiftedPoint& point;            ///< In the frame's coordinates.
    std::function<lp::Basis()> basis;
    std::function<Combination(const lp::RowWeights&, const ModelFacts&)> combination_of{};
};

/// Adds a cut to a case with that box, as a fact that bounds its polynomial from below. The fact
/// may differ from the cut by rounding. Null if it fails.
using CutProof = std::function<FactRef(ProofCase&, const Box&)>;

struct SeparationRequest {
    const Box& box;
    const LiftedPoint& point;  ///< In the model's coordinates.
    const LpView& lp;
    Implications& implications;  ///< It outlives the proofs.
    Deadline deadline{};

    /// Null unless a proof is being written. Then only cuts that get an entry here, under their
    /// place in the list, are used.
    std::map<std::size_t, CutProof>* proofs = nullptr;
};

/// A family of polynomial inequalities whose linearisations strengthen the relaxation.
class Separator {
  public:
    enum class Timing {
        kFromTheStart,  ///< In every round, and in a convex model before the first LP too.
        kEveryRound,
        kForIntegers,  ///< At a fractional point, once the others gain little.
    };

    virtual ~Separator() = default;

    [[nodiscard]] virtual Timing timing() const { return Timing::kEveryRound; }

    /// Appends constraints that the point violates. They hold for every feasible point of the box,
    /// and use only the lifting's monomials.
    virtual void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) = 0;

    /// All that it has done so far, if that can be much beside an LP.
    [[nodiscard]] virtual Work work() const { return 0; }
};

/// Gives null if the model lacks the structure that the family needs. It outlives the separator.
using SeparatorFactory = std::unique_ptr<Separator>(const LiftedModel&, const RelaxationPlan&);

/// The separator of a family that keeps nothing between its calls. Only its `separate` and its
/// `kTiming` are used, so all threads share one `Family(lifted)`. Null unless that `applies`.
template <typename Family>
[[nodiscard]] std::unique_ptr<Separator> make_shared_separator(const LiftedModel& lifted) {
    struct Shared final : Separator {
        explicit Shared(const Family& own) : family(own) {}
        [[nodiscard]] Timing timing() const override { return Family::kTiming; }
        void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
            family.separate(request, cuts);
        }
        const Family& family;
    };
    const auto& family = lifted.analysis.of<Family>();
    return family.applies() ? std::make_unique<Shared>(family) : nullptr;
}

/// In the order of their calls.
[[nodiscard]] std::span<const Listed<SeparatorFactory>> separators();

}  // namespace rltasl
