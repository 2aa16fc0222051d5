#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "support/deadline.hpp"

namespace rltasl {

/// A positive definite matrix that is a sum of dense elements, each on a few of the unknowns.
/// It is factorised by the multifrontal method, so all the work is in dense products.
class FrontalSystem {
  public:
    /// The unknowns are eliminated in their order, a group at a time. Each element lists its own
    /// in order.
    FrontalSystem(std::span<const int> group_ends, std::span<const std::vector<int>> elements);

    void clear();

    /// Adds the lower triangle of `values`, which has a row for each of the element's unknowns.
    void add(int element, const Eigen::MatrixXd& values);

    /// Scales the diagonal by 1 + `shift` first. Returns false if a pivot is not positive, or
    /// if the deadline comes first.
    [[nodiscard]] bool factorise(double shift, const Deadline& deadline = {});

    void solve(Eigen::VectorXd& x) const;

  private:
    /// Where the rows of a smaller matrix go.
    struct Placement {
        int front = -1;
        std::vector<int> rows;
    };

    struct Front {
        int pivots = 0;
        std::vector<int> unknowns;  ///< Its group, and then the later ones that this touches.
        Placement remainder;
        Eigen::MatrixXd matrix;
    };

    void scatter(const Placement& placement, const Eigen::Ref<const Eigen::MatrixXd>& values);

    std::vector<Front> fronts_;
    std::vector<Placement> elements_;
};

}  // namespace rltasl
