#include "structure/signomials.hpp"

#include "cuts/cut_sum.hpp"
#include "cuts/separator.hpp"

namespace rltasl {
namespace {

/// Tangent planes of products of real powers that are convex or concave as a whole.
class SignomialSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

    explicit SignomialSeparator(const LiftedModel& lifted)
        : lifting_(lifted.lifting), signomials_(curved_signomials(lifted)) {}

    [[nodiscard]] bool applies() const { return !signomials_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        for (const auto& [column, signomial] : signomials_) {
            if (auto cut = tangent_of(column, signomial, request)) cuts.push_back(std::move(*cut));
        }
    }

  private:
    /// At a, the tangent is f(a)·(1 + Σ p·(x/a − 1)).
    [[nodiscard]] std::optional<Constraint> tangent_of(ColumnId column, const Signomial& signomial,
                                                       const SeparationRequest& request) const {
        constexpr Interval kPlaces{1e-6, 1e9};  // Beyond, the slopes would drown an LP.
        constexpr Interval kValues{1e-12, 1e12};
        constexpr double kLeastError = 1e-8;  // Relative, and inside an LP's tolerance.
        const auto place = [&](VariableId j) {
            return kPlaces.clamp(request.point[Lifting::column(j)]);
        };
        const double sign = signomial.curvature();
        Ball value = signomial.factor;
        for (const auto& [j, p] : signomial.exponents)
            value = value * from_library(std::pow(place(j), p));
        const double miss = sign * (value.nearest() - request.point[column]);
        if (!kValues.contains(value.nearest()) || miss <= kLeastError * value.nearest())
            return std::nullopt;

        CutSum sum;
        sum.add(sign * (1 + sign * 2 * signomial.error), lifting_.monomial(column));
        sum.add(-sign * value, {});
        for (const auto& [j, p] : signomial.exponents) {
            const Ball exponent(p, 2 * kEpsilon * std::max(1.0, std::abs(p)));
            sum.add(sign * value * exponent, {});
            sum.add(-sign * value * exponent / place(j), {j});
        }
        return sum.cut_on(request.box);
    }

    const Lifting& lifting_;
    std::vector<std::pair<ColumnId, Signomial>> signomials_;
};

}  // namespace

std::unique_ptr<Separator> make_signomial_separator(const LiftedModel& lifted,
                                                    const RelaxationPlan& /*plan*/) {
    return make_shared_separator<SignomialSeparator>(lifted);
}

}  // namespace rltasl
