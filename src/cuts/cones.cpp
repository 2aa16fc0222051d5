#include "cuts/linearisation.hpp"
#include "cuts/separator.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// Supporting planes of second-order cones, plain and rotated.
class ConeSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kFromTheStart;

    explicit ConeSeparator(const LiftedModel& lifted) : lifting_(lifted.lifting) {
        for (std::optional<Cone>& cone : find_cones(lifted.model)) {
            if (cone) cones_.push_back(std::move(*cone));
        }
    }

    [[nodiscard]] bool applies() const { return !cones_.empty(); }

    /// With u, v ≥ 0 and any r > 0, the norm of the left is at most √(u·v), which is at most
    /// (r·u + v/r)/2. The norm, in turn, is at least its tangent.
    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        // A smaller violation is within an LP's tolerance of 1e-7, or its square at the apex.
        constexpr double kLeastViolation = 1e-7;
        constexpr double kLeastSquare = 1e-14;
        // Any r is valid. These keep the weights of u and v within eight digits of each other.
        constexpr double kLeastRatio = 1e-4;
        constexpr double kLargestRatio = 1e4;
        const LiftedPoint& point = request.point;
        const auto value = [&](VariableId j) { return point[Lifting::column(j)]; };
        for (const Cone& cone : cones_) {
            double squared = cone.constant;
            for (const auto& [weight, x] : cone.squares) squared += weight * value(x) * value(x);
            const double u = std::max(0.0, linearised(cone.u, lifting_, point));
            const double v = std::max(0.0, linearised(cone.v, lifting_, point));
            if (!(squared > u * v * (1 + kLeastViolation) + kLeastSquare)) continue;

            // This r supports the cone where the standard form's gradient does.
            const double length = std::sqrt(4 * squared + (u - v) * (u - v));
            const double r = std::clamp(std::sqrt((length + v - u) / (length + u - v)), kLeastRatio,
                                        kLargestRatio);
            const double norm = std::sqrt(squared);
            std::vector<Term> terms = (r / 2 * cone.u + 1 / (2 * r) * cone.v).terms();
            terms.push_back({cone.slack - cone.constant / norm, {}});
            for (const auto& [weight, x] : cone.squares) {
                terms.push_back({-weight * value(x) / norm, {x}});
            }
            if (std::isfinite(r * norm)) {
                cuts.push_back(non_negative(Polynomial(terms, kRoundedCut), lifting_, point));
            }
        }
    }

  private:
    const Lifting& lifting_;
    std::vector<Cone> cones_;
};

}  // namespace

std::unique_ptr<Separator> make_cone_separator(const LiftedModel& lifted,
                                               const RelaxationPlan& /*plan*/) {
    return make_shared_separator<ConeSeparator>(lifted);
}

}  // namespace rltasl
