#include "exact/linear_system.hpp"

#include "exact/elimination.hpp"

namespace rltasl {

template <typename Scalar>
std::optional<std::vector<Scalar>> solve_near(std::vector<Equation<Scalar>> equations,
                                              std::span<const double> freedom, double budget,
                                              std::vector<Scalar>& values) {
    Elimination<Scalar> elimination(std::move(equations), freedom);
    if (!elimination.run([budget](double operations) { return operations <= budget; }))
        return std::nullopt;
    return elimination.substitute_back(values);
}

template std::optional<std::vector<Ball>> solve_near(std::vector<Equation<Ball>>,
                                                     std::span<const double>, double,
                                                     std::vector<Ball>&);
template std::optional<std::vector<Number>> solve_near(std::vector<Equation<Number>>,
                                                       std::span<const double>, double,
                                                       std::vector<Number>&);

}  // namespace rltasl
