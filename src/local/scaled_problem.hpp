#pragma once

#include <Eigen/Core>

#include "local/derivatives.hpp"
#include "local/newton_system.hpp"

namespace rltasl {

/// The variables that can move in a box and the rows that can fail there, scaled to have sizes
/// near 1. Its unknowns are those variables, and then a slack for each row.
class ScaledProblem {
  public:
    /// `derivatives` must outlive this. The scales are taken at `start`.
    ScaledProblem(Derivatives& derivatives, const Box& box, Point start);

    [[nodiscard]] int variable_count() const { return static_cast<int>(variables_.size()); }
    [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }

    /// One for each unknown. That of an equation's slack is a point.
    [[nodiscard]] const std::vector<Interval>& ranges() const { return ranges_; }

    /// Where the Jacobian and the Hessian have entries.
    [[nodiscard]] const std::vector<NewtonSystem::Place>& places() const { return places_; }

    /// The first of those, which are the Jacobian's.
    [[nodiscard]] std::span<const NewtonSystem::Place> jacobian_places() const {
        return std::span(places_).first(jacobian_size_);
    }

    /// Sets the point for the calls below, and returns the objective there.
    double move_to(const Eigen::VectorXd& unknowns);

    [[nodiscard]] const Point& point() const { return x_; }

    /// The variables, with the rows' values in place of the slacks.
    [[nodiscard]] Eigen::VectorXd values() const;

    /// In the model's own scale.
    [[nodiscard]] double worst_violation() const;

    [[nodiscard]] Eigen::VectorXd objective_gradient();

    /// Returns the gradient of f + y·(g − s), and writes an entry for each place.
    [[nodiscard]] Eigen::VectorXd differentiate(const Eigen::VectorXd& y,
                                                std::vector<double>& entries);

    /// Returns the gradient of y·(g − s), and writes the entries of the Jacobian alone.
    [[nodiscard]] Eigen::VectorXd linearise(const Eigen::VectorXd& y, std::vector<double>& entries);

  private:
    struct Unknown {
        VariableId variable;
        double unit;
    };
    struct Function {
        int number = 0;
        double scale = 1;
    };

    [[nodiscard]] Function scaled_function(int number);
    template <typename Visitor>
    void for_each_partial(Function function, Visitor visit);
    template <typename Visitor>
    void for_each_curvature(Visitor visit) const;

    Derivatives& derivatives_;
    Point x_;
    IndexedVector<VariableId, int> position_;  ///< Among the unknowns; −1 if fixed.
    std::vector<Unknown> variables_;
    Function objective_;
    std::vector<Function> rows_;
    std::vector<Interval> ranges_;
    std::vector<NewtonSystem::Place> places_;
    std::size_t jacobian_size_ = 0;
    std::vector<double> scratch_;
};

}  // namespace rltasl
