#pragma once

#include <span>
#include <vector>

#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Minimise cost·y over moments y, of which the last is 1 and all lie in [-1, 1].
struct SemidefiniteProgram {
    struct Entry {
        int moment;
        int row;
        int column;
        double coefficient;
    };

    /// A symmetric matrix that is linear in y, and must be positive semidefinite.
    struct Block {
        int order;
        std::vector<Entry> entries;  ///< Of both triangles, sorted by moment.
    };

    /// The sum of its entries, which have no row or column, is within `error` of zero.
    struct Equation {
        std::vector<Entry> entries;  ///< Sorted by moment.
        double error;
    };

    std::vector<double> cost;
    std::vector<Block> blocks;
    std::vector<Equation> equations;
    std::vector<int> group_ends;  ///< Of runs of moments that are best eliminated together.
};

struct SemidefiniteSolution {
    double bound;  ///< Proved from the multipliers. It is +infinity if the program is infeasible.
    std::vector<double> moments;
};

/// An interior-point method, which stops once the bound reaches the cutoff. The blocks must bound
/// every moment.
[[nodiscard]] SemidefiniteSolution solve_semidefinite(const SemidefiniteProgram& program,
                                                      double cutoff, const Deadline& deadline);

}  // namespace rltasl
