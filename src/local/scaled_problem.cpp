#include "local/scaled_problem.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"

namespace rltasl {
namespace {

/// An interior method needs room, so such a range counts as a point.
bool is_sliver(Interval range) {
    constexpr double kLeastWidth = 1e-9;  // Relative, and far inside the default `feastol`.
    return range.width() <= kLeastWidth * (1 + std::abs(range.clamp(0)));
}

Interval rescaled(Interval range, double factor) {
    if (is_sliver(range)) range = {range.centre(), range.centre()};
    return {range.lower * factor, range.upper * factor};
}

}  // namespace

template <typename Visitor>
void ScaledProblem::for_each_partial(Function function, Visitor visit) {
    const std::vector<VariableId>& variables = derivatives_.variables(function.number);
    scratch_.resize(variables.size());
    derivatives_.gradient(function.number, scratch_);
    for (std::size_t k = 0; k < variables.size(); ++k) {
        const int column = position_[variables[k]];
        if (column >= 0) visit(column, function.scale * scratch_[k] * variables_[column].unit);
    }
}

template <typename Visitor>
void ScaledProblem::for_each_curvature(Visitor visit) const {
    for (std::size_t k = 0; k < derivatives_.pairs().size(); ++k) {
        const auto [a, b] = derivatives_.pairs()[k];
        if (position_[a] >= 0 && position_[b] >= 0) visit(position_[a], position_[b], k);
    }
}

ScaledProblem::ScaledProblem(Derivatives& derivatives, const Box& box, Point start)
    : derivatives_(derivatives), x_(std::move(start)), position_(x_.size(), -1) {
    for (const VariableId j : x_.ids()) {
        if (is_sliver(box[j])) continue;
        position_[j] = variable_count();
        constexpr double kReach = 10;  // A wide range is measured by the size of the value instead.
        const double unit = std::min(box[j].width(), kReach * std::max(1.0, std::abs(x_[j])));
        variables_.push_back({j, unit});
        ranges_.push_back({box[j].lower / unit, box[j].upper / unit});
    }
    derivatives.move_to(x_);
    objective_ = scaled_function(0);
    for (int i = 1; i < derivatives.function_count(); ++i) {
        const auto is_fixed = [&](VariableId j) { return position_[j] < 0; };
        if (std::ranges::all_of(derivatives.variables(i), is_fixed)) continue;
        if (derivatives.is_idle(i, box)) continue;
        const int slack = variable_count() + row_count();
        rows_.push_back(scaled_function(i));
        ranges_.push_back(rescaled(derivatives.sides(i), rows_.back().scale));
        for_each_partial(rows_.back(), [&](int column, double) {
            places_.push_back({slack, column});
        });
    }
    jacobian_size_ = places_.size();
    for_each_curvature([&](int row, int column, std::size_t) { places_.push_back({row, column}); });
}

ScaledProblem::Function ScaledProblem::scaled_function(int number) {
    double largest = 1;
    for_each_partial({number},
                     [&](int, double value) { largest = std::max(largest, std::abs(value)); });
    return {number, 1 / largest};
}

double ScaledProblem::move_to(const Eigen::VectorXd& unknowns) {
    int k = 0;
    for (const auto [j, unit] : variables_) x_[j] = unit * unknowns[k++];
    derivatives_.move_to(x_);
    return objective_.scale * derivatives_.value(0);
}

Eigen::VectorXd ScaledProblem::values() const {
    Eigen::VectorXd values(ranges_.size());
    int k = 0;
    for (const auto [j, unit] : variables_) values[k++] = x_[j] / unit;
    for (const Function& row : rows_) values[k++] = row.scale * derivatives_.value(row.number);
    return values;
}

double ScaledProblem::worst_violation() const {
    double worst = 0;
    for (const Function& row : rows_) {
        const Interval sides = derivatives_.sides(row.number);
        worst = std::max(worst, violation(derivatives_.value(row.number), sides));
    }
    return worst;
}

Eigen::VectorXd ScaledProblem::linearise(const Eigen::VectorXd& y, std::vector<double>& entries) {
    Eigen::VectorXd gradient = Eigen::VectorXd::Zero(std::ssize(ranges_));
    gradient.tail(row_count()) = -y;
    entries.clear();
    for (int i = 0; i < row_count(); ++i) {
        for_each_partial(rows_[i], [&](int column, double value) {
            entries.push_back(value);
            gradient[column] += y[i] * value;
        });
    }
    return gradient;
}

Eigen::VectorXd ScaledProblem::objective_gradient() {
    Eigen::VectorXd gradient = Eigen::VectorXd::Zero(std::ssize(ranges_));
    for_each_partial(objective_, [&](int column, double value) { gradient[column] = value; });
    return gradient;
}

Eigen::VectorXd ScaledProblem::differentiate(const Eigen::VectorXd& y,
                                             std::vector<double>& entries) {
    Eigen::VectorXd gradient = linearise(y, entries) + objective_gradient();
    std::vector<double> weights(derivatives_.function_count());
    weights[0] = objective_.scale;
    for (int i = 0; i < row_count(); ++i) weights[rows_[i].number] = y[i] * rows_[i].scale;
    scratch_.resize(derivatives_.pairs().size());
    derivatives_.hessian(weights, scratch_);
    for_each_curvature([&](int row, int column, std::size_t k) {
        entries.push_back(scratch_[k] * variables_[row].unit * variables_[column].unit);
    });
    return gradient;
}

}  // namespace rltasl
