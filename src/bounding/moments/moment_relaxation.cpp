#include "bounding/moments/moment_relaxation.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "bounding/moments/semidefinite_program.hpp"
#include "model/feasibility.hpp"

namespace rltasl {
namespace {

double count_monomials(std::size_t variables, int degree) {
    double count = 1;
    for (int k = 1; k <= degree; ++k) count *= (static_cast<double>(variables) + k) / k;
    return count;
}

std::vector<Monomial> monomials_up_to(int degree, const std::vector<VariableId>& variables) {
    std::vector<Monomial> all{{}};
    for (std::size_t k = 0; k < all.size() && all[k].degree() < degree; ++k) {
        for (const VariableId j : variables) {
            if (k == 0 || j >= all[k][all[k].degree() - 1]) all.push_back(all[k] * Monomial{j});
        }
    }
    return all;
}

/// Writes the relaxation in a centred frame, where every monomial lies in [-1, 1].
class ProgramWriter {
  public:
    using Basis = MomentRelaxation::Basis;

    ProgramWriter(const LiftedModel& lifted, const std::vector<Clique>& cliques,
                  const std::vector<Basis>& bases, const Frame& frame)
        : lifted_(lifted), bases_(bases), frame_(frame), holders_(lifted.model.variables.size()) {
        number_moments(cliques);
        for (const Basis& basis : bases) {
            for (const VariableId j : basis.variables) holders_[j].push_back(&basis);
            add_block(1, monomials_up_to(basis.order, basis.variables));
        }
        add_ranges();
        for (std::size_t i = 0; i < lifted.rows.size(); ++i) add_row(i);
        const auto [objective, error] = centred(lifted.objective);
        for (const Term& term : objective.terms()) {
            program.cost[moment(term.monomial)] = term.coefficient;
        }
        program.cost.back() = round_down(program.cost.back() - error);
    }

    [[nodiscard]] int moment(const Monomial& monomial) const { return moments_.at(monomial); }

    SemidefiniteProgram program;

  private:
    /// Each moment is eliminated with the last clique that holds it.
    void number_moments(const std::vector<Clique>& cliques) {
        IndexedVector<VariableId, int> last(holders_.size());
        for (int k = 0; k < std::ssize(cliques); ++k) {
            for (const VariableId j : cliques[k]) last[j] = k;
        }
        std::vector<std::vector<Monomial>> groups(cliques.size());
        for (const VariableId j : last.ids()) groups[last[j]].push_back({j});
        for (const Basis& basis : bases_) {
            for (Monomial& monomial : monomials_up_to(2 * basis.order, basis.variables)) {
                if (monomial.degree() < 2) continue;
                const auto first =
                    std::ranges::min_element(monomial, {}, [&](VariableId j) { return last[j]; });
                groups[last[*first]].push_back(std::move(monomial));
            }
        }
        for (const std::vector<Monomial>& group : groups) {
            for (const Monomial& monomial : group) moments_.emplace(monomial, moments_.size());
            program.group_ends.push_back(static_cast<int>(moments_.size()));
        }
        moments_.emplace(Monomial{}, moments_.size());
        program.cost.resize(moments_.size());
    }

    /// With the error in its values.
    [[nodiscard]] std::pair<Polynomial, double> centred(const LiftedPolynomial& polynomial) const {
        std::vector<double> coefficients;
        const double error = polynomial.rewrite(frame_, coefficients);
        std::vector<Term> terms;
        terms.reserve(polynomial.size());
        for (int k = 0; k < polynomial.size(); ++k) {
            terms.push_back({coefficients[k], lifted_.lifting.monomial(polynomial.columns()[k])});
        }
        return {Polynomial(std::move(terms)), error};
    }

    void add_ranges() {
        const Polynomial one = 1;
        for (const VariableId j : holders_.ids()) {
            if (!holders_[j].empty()) {
                require_nonnegative(one - Polynomial(j) * j);
            } else {
                add_block(one - j, {{}});
                add_block(one + j, {{}});
            }
        }
        for (const ColumnId column : lifted_.lifting.columns()) {
            const Monomial& pair = lifted_.lifting.monomial(column);
            if (pair.degree() != 2 || pair[0] == pair[1] || !moments_.contains(pair)) continue;
            for (const Polynomial& factor : {one - pair[0], one + pair[0]}) {
                add_block(factor * (one - pair[1]), {{}});
                add_block(factor * (one + pair[1]), {{}});
            }
        }
    }

    void add_row(std::size_t i) {
        const Interval sides = lifted_.model.constraints[i].sides;
        const auto [body, rounding] = centred(lifted_.rows[i]);
        const double error = rounding + data_error(sides, lifted_.rows[i].inexactness());
        double reach = 0;
        for (const Term& term : body.terms()) {
            if (term.monomial.degree() > 0) reach += std::abs(term.coefficient);
        }
        if (!(reach > 0 && std::isfinite(reach + error + body.constant()))) return;
        // A power of two scales without rounding.
        const double scale = std::ldexp(1.0, -std::ilogb(reach));
        const Polynomial rest = body - body.constant();
        const Interval room = sides - outward(body.constant() - error, body.constant() + error);
        if (sides.is_point()) {
            const Axis middle = Axis::centred(room);
            require_zero(scale * (rest - middle.offset), scale * middle.scale);
            return;
        }
        if (room.lower > -reach) require_nonnegative(scale * (rest - room.lower));
        if (room.upper < reach) require_nonnegative(scale * (room.upper - rest));
    }

    /// The monomials to multiply a polynomial by, for each clique that holds it. They have at most
    /// one `share`-th of the degree that the clique has to spare.
    [[nodiscard]] std::vector<std::vector<Monomial>> multipliers(const Polynomial& polynomial,
                                                                 int share) const {
        const std::vector<VariableId> variables = polynomial.variables();
        std::vector<std::vector<Monomial>> lists;
        for (const Basis* basis : holders_[variables[0]]) {
            const int degree = (2 * basis->order - polynomial.degree()) / share;
            if (degree > 0 && std::ranges::includes(basis->variables, variables)) {
                lists.push_back(monomials_up_to(degree, basis->variables));
            }
        }
        if (lists.empty()) lists.push_back({Monomial{}});
        return lists;
    }

    void require_nonnegative(const Polynomial& polynomial) {
        for (const auto& basis : multipliers(polynomial, 2)) add_block(polynomial, basis);
    }

    void require_zero(const Polynomial& polynomial, double error) {
        std::vector<Monomial> all;
        for (const auto& list : multipliers(polynomial, 1)) {
            all.insert(all.end(), list.begin(), list.end());
        }
        std::sort(all.begin(), all.end());
        all.erase(std::unique(all.begin(), all.end()), all.end());
        for (const Monomial& factor : all) {
            auto& entries = program.equations.emplace_back().entries;
            program.equations.back().error = error;
            for (const auto& [coefficient, monomial] : polynomial.terms()) {
                entries.push_back({moment(monomial * factor), 0, 0, coefficient});
            }
            std::ranges::sort(entries, {}, &SemidefiniteProgram::Entry::moment);
        }
    }

    /// The polynomial times vvᵀ, for the vector v of the basis.
    void add_block(const Polynomial& polynomial, const std::vector<Monomial>& basis) {
        SemidefiniteProgram::Block block{static_cast<int>(basis.size()), {}};
        for (int i = 0; i < block.order; ++i) {
            for (int j = 0; j <= i; ++j) {
                for (const auto& [coefficient, monomial] : polynomial.terms()) {
                    const int k = moment(monomial * basis[i] * basis[j]);
                    block.entries.push_back({k, i, j, coefficient});
                    if (i != j) block.entries.push_back({k, j, i, coefficient});
                }
            }
        }
        std::ranges::stable_sort(block.entries, {}, &SemidefiniteProgram::Entry::moment);
        program.blocks.push_back(std::move(block));
    }

    const LiftedModel& lifted_;
    const std::vector<Basis>& bases_;
    const Frame& frame_;
    IndexedVector<VariableId, std::vector<const Basis*>> holders_;
    std::unordered_map<Monomial, int, MonomialHash> moments_;
};

}  // namespace

MomentRelaxation::MomentRelaxation(const LiftedModel& lifted, const std::vector<Clique>& cliques,
                                   int order)
    : lifted_(lifted), cliques_(cliques) {
    constexpr double kMostMoments = 2000;  // Twelve variables at order 2: a second an iteration.
    const auto is_nonlinear = lifted.model.nonlinear_variables();
    const int least = least_order(lifted.model);
    for (const Clique& clique : cliques) {
        Basis basis{clique, order};
        while (basis.order > least &&
               count_monomials(clique.size(), 2 * basis.order) > kMostMoments) {
            --basis.order;
        }
        if (basis.order == least) {
            std::erase_if(basis.variables, [&](VariableId j) { return !is_nonlinear[j]; });
        }
        if (!basis.variables.empty()) bases_.push_back(std::move(basis));
    }
}

Work MomentRelaxation::work() const {
    // Fitted to the times of power flow and pooling models, at 25 iterations.
    constexpr Work kPerTerm = 20;
    constexpr Work kPerPairOfEntries = 0.01;
    constexpr Work kPerOperationOfAFactor = 6e-4;
    constexpr double kMostFrontEntries = 1e8;  // Less than a gigabyte.
    Work work = kPerTerm * lifted_.lifting.size();
    for (const LiftedPolynomial& row : lifted_.rows) work += kPerTerm * row.size();
    double front_entries = 0;
    for (const auto& [variables, order] : bases_) {
        const double entries = std::pow(count_monomials(variables.size(), order), 2);
        const double moments = count_monomials(variables.size(), 2 * order);
        work += kPerTerm * entries + kPerPairOfEntries * entries * entries +
                kPerOperationOfAFactor * std::pow(moments, 3);
        front_entries += moments * moments;
    }
    return front_entries <= kMostFrontEntries ? work : kInfinity;
}

Bound MomentRelaxation::bound(const BoundRequest& request) {
    IndexedVector<VariableId, Axis> axes(request.box.size());
    for (const VariableId j : axes.ids()) axes[j] = Axis::centred(request.box[j]);
    const Frame frame(lifted_.lifting, std::move(axes));
    const ProgramWriter writer(lifted_, cliques_, bases_, frame);
    const auto [value, moments] =
        solve_semidefinite(writer.program, request.cutoff, request.deadline);
    Point point(request.box.size());
    for (const VariableId j : point.ids()) {
        const double s = moments[writer.moment({j})];
        point[j] = request.box[j].clamp(frame[j].to_original(std::isfinite(s) ? s : 0));
    }
    return {.value = value, .point = std::move(point), .is_rough = true, .work = work()};
}

}  // namespace rltasl
