#pragma once

#include <span>
#include <vector>

#include "local/sparse_ldl.hpp"

namespace rltasl {

/// The sparse symmetric system of an interior-point step,
///     | H + P   Jᵀ |
///     |   J    −D  |    with positive diagonals P and D.
/// Such a matrix can be factorised in any order without pivoting (Vanderbei, 1995), so the order
/// is chosen once. For models of up to thousands of rows that is many times faster than MUMPS.
class NewtonSystem {
  public:
    /// A place below the diagonal or on it. A place may be listed more than once.
    struct Place {
        int row;
        int column;
    };

    NewtonSystem(int variable_count, int row_count, std::span<const Place> places);

    /// Takes one value for each place. It shifts H until the step is one of descent, and returns
    /// false if no shift does that before the deadline.
    [[nodiscard]] bool factorise(const std::vector<double>& values, const Eigen::VectorXd& diagonal,
                                 const Deadline& deadline = {});

    [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right_side);

    /// Makes the next shift larger, after a step that went too far.
    void damp();

    [[nodiscard]] bool is_affordable() const {
        return factor_.work_per_factorisation() <= kLongestFactorisation;
    }

    [[nodiscard]] Work work() const { return work_; }

  private:
    /// A fifth of a second, and a solve takes tens of them.
    static constexpr Work kLongestFactorisation = 2e5;

    int variable_count_;
    Eigen::PermutationMatrix<Eigen::Dynamic> order_;
    SparseLdl::Matrix matrix_;           ///< The upper triangle, in that order.
    std::vector<std::ptrdiff_t> slots_;  ///< In the matrix, of each place and then the diagonal.
    SparseLdl factor_;
    double shift_ = 0;
    Work work_ = 0;
};

}  // namespace rltasl
