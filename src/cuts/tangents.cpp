#include <optional>

#include "cuts/linearisation.hpp"
#include "cuts/separator.hpp"
#include "proof/lemmas.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// x² less its chord from k to k + 1.
Combination above_chord(VariableId x, double k) {
    return {.products = {{1, {Factor::whole_step(ExactPolynomial(x) - Number(k))}}}};
}

/// side·(xⁿ − its tangent at a), as products whose signs are plain. That difference is
/// (x − a)²·Σ (i + 1)·aⁱ·xⁿ⁻²⁻ⁱ. An even power is taken as a power of x², which is never negative.
Combination above_tangent(VariableId x, int n, double at, double side) {
    const Number a = at;
    const Factor distance = Factor::square(ExactPolynomial(x) - a);
    if (n == 3) return {.products = {{side, {distance, Factor::less(x, -2 * a)}}}};
    const int stride = n % 2 == 0 ? 2 : 1;
    const int m = n / stride;
    const Number base = whole_power(a, stride);
    Combination sum;
    for (int i = 0; i <= m - 2; ++i) {
        Product product{side * (i + 1) * whole_power(base, i),
                        {Factor::square(exact_power(x, stride) - base)}};
        product.factors.resize(m - 1 - i, stride == 2 ? Factor::square(x) : Factor::less(x, 0));
        sum.products.push_back(std::move(product));
    }
    if (stride == 2) sum.products.push_back({m * whole_power(base, m - 1), {distance}});
    return sum;
}

/// Tangents of powers, or chords for integers, and their perspectives where a binary switches the
/// variable off.
class TangentSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kFromTheStart;

    explicit TangentSeparator(const LiftedModel& lifted)
        : model_(lifted.model), lifting_(lifted.lifting), switches_(find_switches(lifted.model)) {
        const auto& needs = lifted.analysis.of<needs_of>();
        for (const ColumnId column : lifting_.columns()) {
            if (needs[column] != Need::kNothing && lifting_.factors(column).size() == 1) {
                powers_.push_back(column);
            }
        }
    }

    [[nodiscard]] bool applies() const { return !powers_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        const Box& box = request.box;
        const LiftedPoint& point = request.point;
        for (const ColumnId column : powers_) {
            const auto [x, exponent, rest] = lifting_.factors(column)[0];
            const double value = point[Lifting::column(x)];
            const Polynomial is_on = switches_[x].value_or(1.0);
            const double on = linearised(is_on, lifting_, point);
            // A tangent further out has coefficients that drown an LP.
            constexpr double kFarthest = 1e6;
            constexpr double kLeastOn = 1e-6;  // A switch that is off must not divide by 0.
            constexpr double kLargestExactPower = 1e12;  // Well below 2⁵³, where whole numbers end.
            // Only skips noise: the relaxation judges the rest.
            constexpr double kLeastExcess = 1e-9;
            const double at =
                box[x].clamp(std::clamp(value / std::max(on, kLeastOn), -kFarthest, kFarthest));
            const double side = side_of_tangent(exponent, at, box[x]);
            const bool has_exact_chord = model_.variables[x].is_integer && exponent % 2 == 0 &&
                                         std::pow(std::abs(at) + 1, exponent) < kLargestExactPower;
            const auto [slope, intercept] =
                has_exact_chord ? chord_from(std::floor(at), exponent) : tangent_at(at, exponent);
            const double excess = side * (slope * value + intercept * on - point[column]);
            if (!(excess > kLeastExcess * (1 + std::abs(point[column]))) ||
                !std::isfinite(intercept)) {
                continue;
            }
            // Where the switch is off both sides are 0, and where it is on this is the tangent.
            const Polynomial tangent = slope * Polynomial(x) + intercept * is_on;
            Constraint cut = non_negative(side * (power(x, exponent) - tangent), lifting_, point);
            if (request.proofs != nullptr) {
                (*request.proofs)[cuts.size()] = proof_of(
                    has_exact_chord && exponent == 2 ? above_chord(x, std::floor(at))
                                                     : above_tangent(x, exponent, at, side),
                    x, request.implications);
            }
            cuts.push_back(std::move(cut));
        }
    }

  private:
    struct Line {
        double slope;
        double intercept;
    };

    /// With a switch, the tangent holds where that is on, and x is 0 where it is off.
    [[nodiscard]] CutProof proof_of(Combination tangent, VariableId x,
                                    Implications& implications) const {
        return [this, tangent = std::move(tangent), x, &implications](ProofCase& proof,
                                                                      const Box& box) {
            if (!switches_[x]) return keep_sum(proof, tangent, box);
            const ExactPolynomial is_on(*switches_[x]);
            const ExactPolynomial plain = Evaluation(tangent, box).sum().polynomial;
            std::array<Combination, 2> cases;
            cases[is_on.constant().is_zero() ? 1 : 0] = tangent;
            return prove_by_probing(proof, plain - plain.constant() * (Number(1) - is_on),
                                    is_on.variables()[0], std::move(cases), implications, box);
        };
    }

    static Line tangent_at(double at, int exponent) {
        return {exponent * std::pow(at, exponent - 1), (1 - exponent) * std::pow(at, exponent)};
    }

    /// No integer lies between k and k + 1, so there an even power is above its chord.
    static Line chord_from(double k, int exponent) {
        const double slope = std::pow(k + 1, exponent) - std::pow(k, exponent);
        return {slope, std::pow(k, exponent) - slope * k};
    }

    /// +1 if the power lies above its tangent at `at` on all of `range`, -1 if below, else 0.
    /// An odd power meets that tangent again on the other side of 0, no nearer than |at|.
    static double side_of_tangent(int exponent, double at, Interval range) {
        if (exponent % 2 == 0) return 1;
        const double clearance = exponent == 3 ? 2 : 1;
        if (at >= 0 && range.lower >= -clearance * at) return 1;
        return at <= 0 && range.upper <= -clearance * at ? -1 : 0;
    }

    const Model& model_;
    const Lifting& lifting_;
    Switches switches_;
    std::vector<ColumnId> powers_;
};

}  // namespace

std::unique_ptr<Separator> make_tangent_separator(const LiftedModel& lifted,
                                                  const RelaxationPlan& /*plan*/) {
    return make_shared_separator<TangentSeparator>(lifted);
}

}  // namespace rltasl
