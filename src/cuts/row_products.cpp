#include <algorithm>
#include <utility>

#include "cuts/separator.hpp"
#include "proof/lemmas.hpp"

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
class RowProductSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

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
                // Each absent product weakens the cut. Four measured a little better than one.
                constexpr int kMostAbsent = 4;
                if (present >= 2 && row.body.size() - present <= kMostAbsent) add(row, j);
            }
        }
    }

    [[nodiscard]] bool applies() const { return !candidates_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        constexpr double kLeastViolation = 1e-6;  // Relative, and above an LP's tolerance.
        constexpr double kLeastNorm = 1e-3;  // Keeps a product of tiny terms from ranking first.
        // In a round. More would save rounds, and slow each LP.
        constexpr std::size_t kMostCuts = 100;
        const Box& box = request.box;
        const LiftedPoint& point = request.point;
        std::vector<std::pair<double, Choice>> violated;
        for (const RowProduct& candidate : candidates_) {
            for (const double row_sign : {1.0, -1.0}) {
                for (const double factor_sign : {1.0, -1.0}) {
                    const Choice choice{&candidate, row_sign, factor_sign};
                    double value = 0;
                    double norm = 0;
                    const bool exists =
                        expand(choice, box, point, [&](double coefficient, ColumnId column) {
                            value += coefficient * point[column];
                            norm += std::abs(coefficient * point[column]);
                        });
                    if (exists && value < -kLeastViolation * (1 + norm)) {
                        violated.emplace_back(value / (kLeastNorm + norm), choice);
                    }
                }
            }
        }
        std::ranges::stable_sort(violated, {}, &std::pair<double, Choice>::first);
        violated.resize(std::min<std::size_t>(violated.size(), kMostCuts));
        for (const auto& [score, choice] : violated) {
            if (std::optional<Constraint> cut = cut_of(choice, box, point)) {
                if (request.proofs != nullptr)
                    (*request.proofs)[cuts.size()] = proof_of(choice, point);
                cuts.push_back(std::move(*cut));
            }
        }
    }

  private:
    /// row_sign·(row − side) times factor_sign·(variable − bound), both of which are non-negative.
    struct Choice {
        const RowProduct* candidate;
        double row_sign;
        double factor_sign;
    };

    /// The rounding of each term is charged to the side. On an infinite column it counts against
    /// the coefficient instead, which will not do if terms cancel there.
    [[nodiscard]] std::optional<Constraint> cut_of(const Choice& choice, const Box& box,
                                                   const LiftedPoint& point) const {
        constexpr double kRounding = 4 * kEpsilon;  // A coefficient is a product of up to three.
        // More means that three digits have cancelled.
        constexpr double kLargestRelativeError = 1e-12;
        std::vector<Term> terms;
        std::vector<Term> unbounded_masses;
        double margin = 0;
        expand(choice, box, point, [&](double coefficient, ColumnId column) {
            terms.push_back({coefficient, lifting_.monomial(column)});
            const double magnitude = lifting_.monomial(column).range(box).magnitude();
            if (std::isfinite(magnitude)) {
                margin += kRounding * std::abs(coefficient) * magnitude;
            } else {
                unbounded_masses.push_back({std::abs(coefficient), lifting_.monomial(column)});
            }
        });
        const double row_error = choice.candidate->row->body.inexactness().absolute;
        margin += times(2 * row_error, box[choice.candidate->variable].width());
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

    /// The point must outlive the result.
    [[nodiscard]] CutProof proof_of(const Choice& choice, const LiftedPoint& point) const {
        return [this, choice, &point](ProofCase& proof, const Box& box) {
            const VariableId y = choice.candidate->variable;
            const FactRef& row =
                proof.facts().rows[choice.candidate->row - model_.constraints.data()];
            const Number side = choice.row_sign > 0 ? row->sides.lower : row->sides.upper;
            const double sign = choice.row_sign * choice.factor_sign;
            Combination sum{
                .products = {
                    {sign, {Factor::less(row, side), Factor::less(y, bound_of(choice, box))}}}};
            for (const auto& [own, monomial] : row->body.variable_terms()) {
                const VariableId x = monomial[0];
                const Number weight = -sign * own;
                if (x == y && model_.is_binary(y)) {
                    sum.products.push_back(
                        {weight, weight > 0 ? std::vector{Factor::whole_step(y)}
                                            : std::vector{Factor::less(y, 0), Factor::less(y, 1)}});
                } else if (!lifting_.find({x, y})) {
                    const auto [a, b] = corner_for(weight < 0, x, y, box, point);
                    if (std::isinf(a) || std::isinf(b)) return FactRef();
                    sum.products.push_back({weight, {Factor::less(x, a), Factor::less(y, b)}});
                }
            }
            return keep_sum(proof, sum, box);
        };
    }

    [[nodiscard]] static double bound_of(const Choice& choice, const Box& box) {
        const Interval range = box[choice.candidate->variable];
        const double bound = choice.factor_sign > 0 ? range.lower : range.upper;
        // Any factor suits an equation.
        return choice.candidate->row->sides.is_point() && std::isinf(bound) ? 0 : bound;
    }

    /// The corner of the better of the two McCormick planes that lie above x·y, or below.
    [[nodiscard]] static std::pair<double, double> corner_for(bool is_above, VariableId x,
                                                              VariableId y, const Box& box,
                                                              const LiftedPoint& point) {
        const auto error = [&](double a, double b) {
            if (std::isinf(a) || std::isinf(b)) return kInfinity;
            return std::abs((point[Lifting::column(x)] - a) * (point[Lifting::column(y)] - b));
        };
        const double with_lower = is_above ? box[y].upper : box[y].lower;
        const double with_upper = is_above ? box[y].lower : box[y].upper;
        if (error(box[x].lower, with_lower) < error(box[x].upper, with_upper))
            return {box[x].lower, with_lower};
        return {box[x].upper, with_upper};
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
    bool expand(const Choice& choice, const Box& box, const LiftedPoint& point, Emit emit) const {
        const Constraint* row = choice.candidate->row;
        const VariableId y = choice.candidate->variable;
        const auto& products = choice.candidate->products;
        const double side = choice.row_sign > 0 ? row->sides.lower : row->sides.upper;
        const double bound = bound_of(choice, box);
        if (std::isinf(side) || std::isinf(bound)) return false;
        const double sign = choice.row_sign * choice.factor_sign;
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
            const auto [a, b] = corner_for(coefficient > 0, x, y, box, point);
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
    return make_shared_separator<RowProductSeparator>(lifted);
}

}  // namespace rltasl
