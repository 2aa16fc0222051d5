#include <algorithm>
#include <utility>

#include "cuts/separator.hpp"

namespace rltasl {
namespace {

/// A linear row and a variable. Each of the row's variables has a column for its product with
/// that variable, or is absent, and then McCormick's inequalities stand in for the product.
struct RowProduct {
    const Constraint* row;
    VariableId variable;
    std::vector<std::optional<ColumnId>> products;  ///< One for each term of the row.
};

/// Linear rows times variables and bound factors, where the products are columns already.
class RowProductSeparator final : public Separator {
  public:
    explicit RowProductSeparator(const LiftedModel& lifted)
        : model_(lifted.model), lifting_(lifted.lifting) {
        IndexedVector<VariableId, std::vector<VariableId>> partners(model_.variables.size());
        for (const ColumnId column : lifting_.columns()) {
            if (lifting_.monomial(column).degree() != 2) continue;
            for (const auto& factor : lifting_.factors(column)) {
                partners[factor.variable].push_back(lifting_.monomial(factor.rest)[0]);
            }
        }
        IndexedVector<VariableId, int> shared(model_.variables.size(), 0);
        for (const Constraint& row : model_.constraints) {
            if (row.body.degree() != 1 || row.body.constant() != 0 || row.body.size() < 2) continue;
            std::vector<VariableId> touched;
            for (const Term& term : row.body.terms()) {
                for (const VariableId j : partners[term.monomial[0]]) {
                    if (shared[j]++ == 0) touched.push_back(j);
                }
            }
            for (const VariableId j : touched) {
                const int present = std::exchange(shared[j], 0);
                if (present >= 2 && row.body.size() - present <= 1) add(row, j);
            }
        }
    }

    [[nodiscard]] bool applies() const { return !candidates_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        constexpr double kLeastViolation = 1e-6;  // Relative, and above an LP's tolerance.
        constexpr double kLeastNorm = 1e-3;  // Keeps a product of tiny terms from ranking first.
        // In a round. More would save rounds, and slow each LP.
        constexpr std::size_t kMostCuts = 100;
        const Box& box = request.box;
        const LiftedPoint& point = request.point;
        std::vector<std::pair<double, Product>> violated;
        for (const RowProduct& candidate : candidates_) {
            for (const double row_sign : {1.0, -1.0}) {
                for (const double factor_sign : {1.0, -1.0}) {
                    const Product product{&candidate, row_sign, factor_sign};
                    double value = 0;
                    double norm = 0;
                    const bool exists =
                        expand(product, box, point, [&](double coefficient, ColumnId column) {
                            value += coefficient * point[column];
                            norm += std::abs(coefficient * point[column]);
                        });
                    if (exists && value < -kLeastViolation * (1 + norm)) {
                        violated.emplace_back(value / (kLeastNorm + norm), product);
                    }
                }
            }
        }
        std::ranges::stable_sort(violated, {}, &std::pair<double, Product>::first);
        violated.resize(std::min<std::size_t>(violated.size(), kMostCuts));
        for (const auto& [score, product] : violated) {
            if (std::optional<Constraint> cut = cut_of(product, box, point)) {
                cuts.push_back(std::move(*cut));
            }
        }
    }

  private:
    /// row_sign·(row − side) times factor_sign·(variable − bound), both of which are non-negative.
    struct Product {
        const RowProduct* candidate;
        double row_sign;
        double factor_sign;
    };

    /// The rounding of each term is charged to the side. On an infinite column it counts against
    /// the coefficient instead, which will not do if terms cancel there.
    [[nodiscard]] std::optional<Constraint> cut_of(const Product& product, const Box& box,
                                                   const LiftedPoint& point) const {
        constexpr double kRounding = 4 * kEpsilon;  // A coefficient is a product of up to three.
        // More means that three digits have cancelled.
        constexpr double kLargestRelativeError = 1e-12;
        std::vector<Term> terms;
        std::vector<Term> unbounded_masses;
        double margin = 0;
        expand(product, box, point, [&](double coefficient, ColumnId column) {
            terms.push_back({coefficient, lifting_.monomial(column)});
            const double magnitude = lifting_.monomial(column).range(box).magnitude();
            if (std::isfinite(magnitude)) {
                margin += kRounding * std::abs(coefficient) * magnitude;
            } else {
                unbounded_masses.push_back({std::abs(coefficient), lifting_.monomial(column)});
            }
        });
        const double row_error = product.candidate->row->body.inexactness().absolute;
        margin += times(2 * row_error, box[product.candidate->variable].width());
        const Polynomial sum(std::move(terms));
        const Polynomial masses(std::move(unbounded_masses));
        Inexactness inexactness;
        for (const auto& [mass, monomial] : masses.terms()) {
            inexactness.relative = std::max(inexactness.relative,
                                            kRounding * mass / std::abs(sum.coefficient(monomial)));
        }
        if (inexactness.relative > kLargestRelativeError || std::isinf(margin)) return std::nullopt;
        return Constraint{.body = {sum.terms(), inexactness}, .sides = {-margin, kInfinity}};
    }

    void add(const Constraint& row, VariableId j) {
        constexpr std::size_t kMostCandidates = 20'000;  // Each is expanded four times a round.
        if (candidates_.size() >= kMostCandidates) return;
        RowProduct& candidate = candidates_.emplace_back(RowProduct{&row, j, {}});
        for (const Term& term : row.body.terms()) {
            const VariableId x = term.monomial[0];
            candidate.products.push_back(x == j && model_.is_binary(j) ? Lifting::column(j)
                                                                       : lifting_.find({x, j}));
        }
    }

    /// Passes the terms of the product to `emit`. Returns false if a bound is missing.
    template <typename Emit>
    bool expand(const Product& product, const Box& box, const LiftedPoint& point, Emit emit) const {
        const Constraint* row = product.candidate->row;
        const VariableId y = product.candidate->variable;
        const auto& products = product.candidate->products;
        const double side = product.row_sign > 0 ? row->sides.lower : row->sides.upper;
        double bound = product.factor_sign > 0 ? box[y].lower : box[y].upper;
        if (row->sides.is_point() && std::isinf(bound)) bound = 0;  // Any factor suits an equation.
        if (std::isinf(side) || std::isinf(bound)) return false;
        const double sign = product.row_sign * product.factor_sign;
        emit(-sign * side, Lifting::column(y));
        emit(sign * side * bound, Lifting::kConstant);
        for (int k = 0; k < row->body.size(); ++k) {
            const VariableId x = row->body.terms()[k].monomial[0];
            const double coefficient = sign * row->body.terms()[k].coefficient;
            emit(-coefficient * bound, Lifting::column(x));
            if (products[k]) {
                emit(coefficient, *products[k]);
                continue;
            }
            // coefficient·x·y is at most its value on the better of two McCormick planes.
            const auto error = [&](double a, double b) {
                if (std::isinf(a) || std::isinf(b)) return kInfinity;
                return std::abs((point[Lifting::column(x)] - a) * (point[Lifting::column(y)] - b));
            };
            const double with_lower = coefficient > 0 ? box[y].upper : box[y].lower;
            const double with_upper = coefficient > 0 ? box[y].lower : box[y].upper;
            const bool at_lower = error(box[x].lower, with_lower) < error(box[x].upper, with_upper);
            const double a = at_lower ? box[x].lower : box[x].upper;
            const double b = at_lower ? with_lower : with_upper;
            if (std::isinf(a) || std::isinf(b)) return false;
            emit(coefficient * b, Lifting::column(x));
            emit(coefficient * a, Lifting::column(y));
            emit(-coefficient * a * b, Lifting::kConstant);
        }
        return true;
    }

    const Model& model_;
    const Lifting& lifting_;
    std::vector<RowProduct> candidates_;
};

}  // namespace

std::unique_ptr<Separator> make_row_product_separator(const LiftedModel& lifted,
                                                      const RelaxationPlan& /*plan*/) {
    auto separator = std::make_unique<RowProductSeparator>(lifted);
    return separator->applies() ? std::move(separator) : nullptr;
}

}  // namespace rltasl
