#include "structure/squares.hpp"

#include <Eigen/Core>
#include <algorithm>

namespace rltasl {
namespace {

constexpr int kLargestForm = 400;  ///< In variables. The matrices are dense.

using LongMatrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

Eigen::Index place_of(const std::vector<VariableId>& variables, VariableId j) {
    return std::ranges::lower_bound(variables, j) - variables.begin();
}

LongMatrix matrix_of(const ExactPolynomial& form, const std::vector<VariableId>& variables) {
    LongMatrix matrix = LongMatrix::Zero(std::ssize(variables), std::ssize(variables));
    for (const auto& [coefficient, monomial] : form.terms()) {
        const Eigen::Index i = place_of(variables, monomial[0]);
        const Eigen::Index j = place_of(variables, monomial[1]);
        matrix(i, j) += coefficient.ball().centre / 2;
        matrix(j, i) += coefficient.ball().centre / 2;
    }
    return matrix;
}

/// Factorises the form after shrinking its diagonal by the share `shrink`.
std::optional<Squares> factorise(const ExactPolynomial& form, double shrink) {
    const std::vector<VariableId> variables = form.variables();
    const auto size = std::ssize(variables);
    if (size < 2 || size > kLargestForm) return std::nullopt;
    Eigen::MatrixXd matrix = matrix_of(form, variables).cast<double>();
    if (!(matrix.diagonal().minCoeff() > 0)) return std::nullopt;
    matrix.diagonal() *= 1 - shrink;
    const Eigen::VectorXd root = matrix.diagonal().cwiseSqrt();
    constexpr double kRoundingsPerPivot = 16;  // Generous, so that noise is never a pivot.
    const Eigen::MatrixXd noise =
        kRoundingsPerPivot * static_cast<double>(size) * kEpsilon * root * root.transpose();

    Squares squares;
    while (true) {
        Eigen::Index pivot = 0;
        const Eigen::VectorXd usable =
            (matrix.diagonal().array() > noise.diagonal().array()).select(matrix.diagonal(), 0);
        const double weight = usable.maxCoeff(&pivot);
        if (weight == 0) break;
        const Eigen::VectorXd column = matrix.col(pivot) / weight;
        std::vector<ExactTerm> terms;
        for (int i = 0; i < size; ++i) {
            if (std::abs(matrix(i, pivot)) > noise(i, pivot)) {
                terms.push_back({column[i], {variables[i]}});
            }
        }
        matrix -= weight * column * column.transpose();
        squares.push_back({weight, ExactPolynomial(std::move(terms)), variables[pivot]});
    }
    if (!(matrix.array().abs() <= noise.array()).all()) return std::nullopt;
    return squares;
}

/// The matrix of the form less the squares, and a bound on the error of each entry.
struct Remainder {
    LongMatrix centre;
    LongMatrix radius;

    Remainder(const ExactPolynomial& form, const Squares& squares,
              const std::vector<VariableId>& variables)
        : centre(matrix_of(form, variables)), radius(centre.cwiseAbs()) {
        std::vector<std::pair<Eigen::Index, long double>> entries;
        for (const auto& [weight, linear, pivot] : squares) {
            entries.clear();
            for (const auto& [coefficient, monomial] : linear.terms()) {
                entries.emplace_back(place_of(variables, monomial[0]), coefficient.ball().centre);
            }
            for (const auto& [j, b] : entries) {
                const long double factor = weight.ball().centre * b;
                for (const auto& [i, a] : entries) {
                    centre(i, j) -= factor * a;
                    radius(i, j) += std::abs(factor * a);
                }
            }
        }
        // Ample for the products, beside one for each sum.
        constexpr std::size_t kOtherRoundings = 8;
        radius *= static_cast<long double>(squares.size() + kOtherRoundings) * kLongEpsilon;
    }

    [[nodiscard]] LongMatrix magnitudes() const { return centre.cwiseAbs() + radius; }
};

/// Covers the rounding of sums of up to kLargestForm² positive numbers.
constexpr double kSumGrowth = 1 + 1e-12;

}  // namespace

std::optional<Squares> rounded_squares(const ExactPolynomial& form) { return factorise(form, 0); }

double difference_on(const Box& box, const ExactPolynomial& form, const Squares& squares) {
    const std::vector<VariableId> variables = form.variables();
    Eigen::Matrix<long double, Eigen::Dynamic, 1> reach(variables.size());
    for (int i = 0; i < reach.size(); ++i) reach[i] = box[variables[i]].magnitude();
    if (!reach.allFinite()) return kInfinity;
    const LongMatrix magnitudes = Remainder(form, squares, variables).magnitudes();
    return kSumGrowth * static_cast<double>(reach.dot(magnitudes * reach));
}

/// With a slightly smaller diagonal, what is left over is diagonally dominant, and so not negative.
std::optional<Squares> squares_below(const ExactPolynomial& form) {
    const std::vector<VariableId> variables = form.variables();
    // For each variable. The small shrink loses least, and the large one covers more rounding.
    constexpr double kFewUlps = 4.0;
    constexpr double kManyUlps = 256.0;
    for (const double ulps : {kFewUlps, kManyUlps}) {
        auto squares = factorise(form, ulps * static_cast<double>(variables.size()) * kEpsilon);
        if (!squares) break;
        const Remainder rest(form, *squares, variables);
        const auto weights =
            matrix_of(form, variables).diagonal().cwiseSqrt().cwiseInverse().eval();
        LongMatrix others = rest.magnitudes();
        others.diagonal().setZero();
        const auto own = (rest.centre - rest.radius).diagonal().cwiseProduct(weights).eval();
        if ((own.array() >= kSumGrowth * (others * weights).array()).all()) return squares;
    }
    return std::nullopt;
}

}  // namespace rltasl
