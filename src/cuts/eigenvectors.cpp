#include <Eigen/Eigenvalues>
#include <algorithm>
#include <set>

#include "cuts/linearisation.hpp"
#include "cuts/separator.hpp"
#include "proof/lemmas.hpp"

namespace rltasl {
namespace {

using Clique = std::vector<VariableId>;

/// Covers the products of two variables by small sets in which all products and squares are
/// columns.
std::vector<Clique> cover_by_cliques(const Lifting& lifting) {
    constexpr std::size_t kLargest = 5;         // A cut then has at most 20 entries.
    constexpr std::size_t kMostCliques = 2000;  // Each costs an eigendecomposition per round.
    IndexedVector<VariableId, std::vector<VariableId>> neighbours(lifting.variable_count());
    for (const ColumnId column : lifting.columns()) {
        const Monomial& m = lifting.monomial(column);
        if (m.degree() == 2 && m[0] != m[1] && lifting.find({m[0], m[0]}) &&
            lifting.find({m[1], m[1]})) {
            neighbours[m[0]].push_back(m[1]);
        }
    }
    std::vector<Clique> cliques;
    std::set<std::pair<VariableId, VariableId>> covered;
    for (const VariableId x : neighbours.ids()) {
        for (const VariableId y : neighbours[x]) {
            if (covered.contains({x, y}) || cliques.size() >= kMostCliques) continue;
            Clique clique{x, y};
            for (const VariableId z : neighbours[y]) {
                const auto is_joined = [&](VariableId j) {
                    return lifting.find({j, z}).has_value();
                };
                if (clique.size() < kLargest && std::ranges::all_of(clique, is_joined)) {
                    clique.push_back(z);
                }
            }
            for (const VariableId a : clique) {
                for (const VariableId b : clique) covered.emplace(a, b);
            }
            cliques.push_back(std::move(clique));
        }
    }
    return cliques;
}

/// Squares of linear forms, from eigenvectors of the moment matrix on small cliques.
class EigenvectorSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

    explicit EigenvectorSeparator(const LiftedModel& lifted)
        : lifting_(lifted.lifting), cliques_(cover_by_cliques(lifted.lifting)) {}

    [[nodiscard]] bool applies() const { return !cliques_.empty(); }

    /// X − xxᵀ must be positive semidefinite. An eigenvector v that says otherwise gives the cut
    /// (v·(x − x̂))² ≥ 0.
    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        constexpr double kLeastWidth = 1e-6;  // Scaling a narrower range up would magnify noise.
        // In squared widths. Shallower cuts only add rows.
        constexpr double kLeastViolation = 1e-4;
        // Of a unit vector. Smaller entries are dropped, to keep the cut sparse.
        constexpr double kLeastWeight = 1e-3;
        const Box& box = request.box;
        const LiftedPoint& point = request.point;
        for (const Clique& clique : cliques_) {
            const auto size = std::ssize(clique);
            Eigen::VectorXd centre(size);
            Eigen::VectorXd scale(size);
            for (int a = 0; a < size; ++a) {
                centre[a] = point[Lifting::column(clique[a])];
                const double width = std::min(box[clique[a]].width(), 1 + std::abs(centre[a]));
                scale[a] = width > kLeastWidth ? 1 / width : 0;
            }
            Eigen::MatrixXd covariance(size, size);
            for (int a = 0; a < size; ++a) {
                for (int b = 0; b <= a; ++b) {
                    const double moment = point[lifting_.at({clique[a], clique[b]})];
                    covariance(a, b) = (moment - centre[a] * centre[b]) * scale[a] * scale[b];
                }
            }
            const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(covariance);
            if (!(eigen.eigenvalues()[0] < -kLeastViolation)) continue;
            std::vector<Term> terms;
            for (int a = 0; a < size; ++a) {
                const double weight = eigen.eigenvectors()(a, 0);
                if (std::abs(weight) < kLeastWeight) continue;
                terms.push_back({weight * scale[a], {clique[a]}});
                terms.push_back({-weight * scale[a] * centre[a], {}});
            }
            const Polynomial form(std::move(terms));
            const Polynomial square = power(form, 2);
            if (request.proofs != nullptr) {
                (*request.proofs)[cuts.size()] = [form](ProofCase& proof, const Box& within) {
                    return keep_sum(proof,
                                    {.products = {{1, {Factor::square(ExactPolynomial(form))}}}},
                                    within);
                };
            }
            cuts.push_back(non_negative({square.terms(), kRoundedCut}, lifting_, point));
        }
    }

  private:
    const Lifting& lifting_;
    std::vector<Clique> cliques_;
};

}  // namespace

std::unique_ptr<Separator> make_eigenvector_separator(const LiftedModel& lifted,
                                                      const RelaxationPlan& /*plan*/) {
    return make_shared_separator<EigenvectorSeparator>(lifted);
}

}  // namespace rltasl
