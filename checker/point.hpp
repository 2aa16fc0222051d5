#pragma once

#include <vector>

#include "checker/model.hpp"

namespace rltasl::check {

/// How good a point is. No claim rests on this.
struct Appraisal {
    Number f;
    Number violation;  ///< The largest, of a row, a bound, integrality, a set or a complement.
    bool has_roots = false;  ///< Then the values are approximate.
};

/// `point` has a value for each of the file's variables. Throws a Refusal that says why, if the
/// model has no value there.
[[nodiscard]] Appraisal appraise(const std::vector<double>& point, const Model& model,
                                 std::size_t rows, const Monomials& monomials);

}  // namespace rltasl::check
