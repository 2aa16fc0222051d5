#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "exact/linear_system.hpp"
#include "support/allowance.hpp"

namespace rltasl {

/// The signs that a number may have besides zero.
struct Signs {
    bool may_be_negative = false;
    bool may_be_positive = false;

    [[nodiscard]] bool allow(int sign) const {
        return sign == 0 || (sign < 0 ? may_be_negative : may_be_positive);
    }
    [[nodiscard]] bool allow_all() const { return may_be_negative && may_be_positive; }
};

struct SignCondition {
    Equation<Number> form;  ///< Its left side.
    Signs signs;
};

/// Linear equations and inequalities, as conditions on the signs of forms and of their unknowns.
struct SignSystem {
    std::vector<SignCondition> conditions{};
    std::vector<Signs> signs{};
};

/// Fractions of any length, over one denominator.
class RationalVector {
  public:
    struct Digits;

    explicit RationalVector(std::shared_ptr<const Digits> digits) : digits_(std::move(digits)) {}

    /// It holds zero only if it is zero.
    [[nodiscard]] Ball ball(int i) const;

    /// This is slow for a long fraction, and cuts one that is too long for a Number.
    [[nodiscard]] Number number(int i) const;

  private:
    std::shared_ptr<const Digits> digits_;
};

/// Changes some of the `values` that are not zero, so that the forms of the `tight` conditions
/// vanish, by Dixon's p-adic lifting (Numer. Math. 40, 1982). Gives the result only if it has
/// checked, without rounding, that it solves the whole system. All numbers must be finite.
[[nodiscard]] std::optional<RationalVector> exact_solution(const SignSystem& system,
                                                           std::span<const int> tight,
                                                           std::span<const Number> values,
                                                           Allowance& allowance);

}  // namespace rltasl
