#pragma once

#include <optional>
#include <vector>

#include "model/box.hpp"

namespace rltasl {

/// Where a row's value lies between its sides.
struct Residual {
    /// How far the value may move down and up. It holds 0 if and only if the row is satisfied.
    Interval room{};
    double side = 0;  ///< The nearer one, or 0 if there is none.

    /// The least move that satisfies the row.
    [[nodiscard]] double miss() const { return room.clamp(0); }

    /// As `feastol` measures it.
    [[nodiscard]] double violation() const {
        return std::abs(miss()) / std::max(1.0, std::abs(side));
    }
};

/// A function to first order. It only guides, and need not be exact.
struct Linearisation {
    struct Slope {
        VariableId variable;
        double value;
    };

    std::vector<Slope> slopes{};  ///< At most one for each variable.
    double doubt = 0;             ///< How far the rounding of its data to double may have moved it.
};

/// Adds up the slopes of one function after another, each in the time of its own length.
class SlopeSum {
  public:
    explicit SlopeSum(int variable_count) : places_(variable_count, kAbsent) {}

    void add(int variable, double slope);

    /// Returns the sums, and starts afresh.
    [[nodiscard]] std::vector<Linearisation::Slope> take();

  private:
    static constexpr int kAbsent = -1;

    std::vector<int> places_;  ///< Of each variable in `sums_`.
    std::vector<Linearisation::Slope> sums_;
};

/// Evaluates a model as its author wrote it, in arithmetic that is fine enough to decide. Points
/// must be within their bounds, and whole where they have to be. Any thread may call it.
class Judge {
  public:
    virtual ~Judge() = default;

    /// One for each row, in the order of the model's constraints. Nothing if one is not defined.
    [[nodiscard]] virtual std::optional<std::vector<Residual>> residuals(const Point&) const = 0;

    /// In the model's own sense. Nothing if it has no finite value.
    [[nodiscard]] virtual std::optional<double> objective(const Point&) const = 0;

    /// One for each residual.
    [[nodiscard]] virtual std::vector<Linearisation> jacobian(const Point&) const = 0;
    [[nodiscard]] virtual Linearisation gradient(const Point&) const = 0;
};

/// Judges some of another judge's rows, as if there were no objective.
class FeasibilityJudge final : public Judge {
  public:
    /// `whole` must outlive this. The rows that are marked in `is_dropped` always hold.
    explicit FeasibilityJudge(const Judge& whole, std::vector<bool> is_dropped = {})
        : whole_(whole), is_dropped_(std::move(is_dropped)) {}

    [[nodiscard]] std::optional<std::vector<Residual>> residuals(const Point& point) const override;
    [[nodiscard]] std::optional<double> objective(const Point& point) const override;
    [[nodiscard]] std::vector<Linearisation> jacobian(const Point& point) const override;
    [[nodiscard]] Linearisation gradient(const Point& /*point*/) const override { return {}; }

  private:
    const Judge& whole_;
    std::vector<bool> is_dropped_;
};

/// Takes enclosures of lower side − value and of upper side − value. Gives nothing if they leave
/// open whether the row holds, or its violation by more than a factor of two.
[[nodiscard]] std::optional<Residual> decided_residual(Interval down, Interval up, Interval sides);

/// The same for a value of any type that has an `enclosure`.
template <typename Scalar>
[[nodiscard]] std::optional<Residual> decided_residual(const Scalar& value, Interval sides) {
    if (!value.is_finite()) return std::nullopt;
    const auto move_to = [&](double side) {
        return std::isinf(side) ? Interval{side, side} : (Scalar(side) - value).enclosure();
    };
    return decided_residual(move_to(sides.lower), move_to(sides.upper), sides);
}

/// The largest, as `feastol` measures it.
[[nodiscard]] double largest_violation(const std::vector<Residual>& residuals);

/// Whether a value is known to nearly all the digits of a double.
[[nodiscard]] bool is_sharp(Interval value);

}  // namespace rltasl
