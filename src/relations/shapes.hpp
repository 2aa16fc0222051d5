#pragma once

#include <functional>

#include "relations/univariate.hpp"

// What the solver needs to know of each continuous function of one variable.

namespace rltasl {

struct Shape {
    using Map = std::function<double(double)>;

    Interval domain{};
    Interval values{};

    /// Within a few ulps, and the limit at an end of the domain or on one side of a pole.
    Map value{};
    Map slope{};
    Map curvature{};

    /// Has the sign of the curvature between two turns, even where that underflows.
    Map bend{};

    /// Between its turns the function is monotone, and convex or concave. They are `turn` plus the
    /// multiples of `spacing`; just `turn` if that is 0; and none if `turn` is infinite.
    double turn = kInfinity;
    double spacing = 0;

    bool has_pole = false;       ///< At 0, where it is then not defined.
    bool has_kink = false;       ///< At 0. It is then linear on both sides.
    bool excludes_zero = false;  ///< Whether a model cannot be evaluated there.
    Formula formula{};
};

enum class Elementary {
    kExp,
    kLog,
    kEntropy,
    kAbs,
    kSin,
    kCos,
    kTan,
    kSinh,
    kCosh,
    kTanh,
    kAsin,
    kAcos,
    kAtan,
    kAsinh,
    kAcosh,
    kAtanh,
};

/// kEntropy is x·log x. kTan is the branch through 0, short of its poles.
[[nodiscard]] Shape shape_of(Elementary function);

/// x^exponent, for an exponent that is negative or not whole.
[[nodiscard]] Shape power_shape(double exponent);

/// x·|x|^exponent, for a positive exponent.
[[nodiscard]] Shape signed_power_shape(double exponent);

}  // namespace rltasl
