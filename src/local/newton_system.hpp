#pragma once

#include <Eigen/SparseCholesky>
#include <vector>

#include "support/work.hpp"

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

    NewtonSystem(int variable_count, int row_count, const std::vector<Place>& places);

    /// Takes one value for each place. It shifts H until the step is one of descent, and returns
    /// false if no shift does that.
    [[nodiscard]] bool factorise(const std::vector<double>& values,
                                 const Eigen::VectorXd& diagonal);

    [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right_side);

    /// Makes the next shift larger, after a step that went too far.
    void damp();

    [[nodiscard]] Work work_per_factorisation() const { return work_per_factorisation_; }
    [[nodiscard]] Work work() const { return work_; }

  private:
    using Matrix = Eigen::SparseMatrix<double>;

    struct Factor : Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> {
        using SimplicialLDLT::m_nonZerosPerCol;
    };

    int variable_count_;
    Eigen::PermutationMatrix<Eigen::Dynamic> order_;
    Matrix matrix_;                      ///< The upper triangle, in that order.
    std::vector<std::ptrdiff_t> slots_;  ///< In the matrix, of each place and then the diagonal.
    Factor factor_;
    double shift_ = 0;
    Work work_per_factorisation_ = 0;
    Work work_per_solve_ = 0;
    Work work_ = 0;
};

}  // namespace rltasl
