#pragma once

#include <vector>

#include "checker/nl_file.hpp"
#include "checker/polynomial.hpp"

namespace rltasl::check {

/// The polynomial, which is collected, lies in the interval.
struct Fact {
    Polynomial polynomial;
    Interval interval;
};

/// How to get an added variable's value at a point from the variables before it. The proof does not
/// use this.
struct Recipe {
    enum Kind { kQuotient, kPositivePart, kNegativePart };

    Kind kind;
    Polynomial p;
    Polynomial q{{kOne, 1}};
    int root = 1;  ///< A quotient is (p/q)^(1/root).
};

/// The variables, facts and sets of the section "The model" in docs/certificate-format.md. The last
/// variable is z, and the last fact is z − f = 0.
struct Model {
    std::vector<Interval> ranges;
    std::vector<bool> is_integer;
    std::vector<Fact> facts;
    std::vector<OrderedSet> sets;
    std::vector<Recipe> recipes;  ///< For the variables between the file's and z.
    Polynomial f;
};

/// `objective` counts from 1, and 0 means none.
[[nodiscard]] Model expand(const NlFile& nl, std::size_t objective, Monomials& monomials);

}  // namespace rltasl::check
