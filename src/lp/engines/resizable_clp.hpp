#pragma once

#include <ClpSimplex.hpp>
#include <utility>
#include <vector>

#include "lp/problem.hpp"

namespace rltasl::lp {

/// Clp keeps its last good basis from solve to solve. When the problem has grown in between, its
/// primal method can write the next one past the end of that memory.
class ResizableClp final : public ClpSimplex {
  public:
    /// Must follow each change of size.
    void forget_saved_basis() {
        delete[] std::exchange(saveStatus_, nullptr);
        delete[] std::exchange(savedSolution_, nullptr);
    }

    /// The columns with no bound on either side, which the dual method mishandles.
    [[nodiscard]] std::vector<int> free_columns() const {
        std::vector<int> columns;
        for (int j = 0; j < numberColumns(); ++j) {
            if (getColLower()[j] < -kLargestNumber && getColUpper()[j] > kLargestNumber) {
                columns.push_back(j);
            }
        }
        return columns;
    }
};

}  // namespace rltasl::lp
