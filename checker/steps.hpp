#pragma once

#include <vector>

#include "checker/model.hpp"
#include "checker/proof_reader.hpp"

namespace rltasl::check {

struct Ending {
    End claim;  ///< No feasible point has a lower f.
    std::vector<double> point;
};

/// Checks every step, from the first to `E`. Throws a Refusal that names the first bad one.
[[nodiscard]] Ending check_steps(ProofReader& in, const Model& model, Monomials& monomials);

}  // namespace rltasl::check
