#include <algorithm>

#include "bounding/moments/moment_relaxation.hpp"
#include "relaxators/relaxator.hpp"

namespace rltasl {
namespace {

/// Bounds the root's box by moment relaxations of rising order.
class MomentRelaxator final : public Relaxator {
  public:
    explicit MomentRelaxator(const Context& context) : context_(context) {}

    /// Only a trial tells whether an order beats the tree. At a share of 1, power flow models took
    /// half as long again.
    [[nodiscard]] Budget budget() const override { return {.least_share = 2.5, .most_share = 2.5}; }

    Work next_cost(const RelaxatorRequest& request) override {
        constexpr int kLargestClique = 80;  // Its moments of order 1 take seconds to factorise.
        const double cutoff = context_.incumbent.cutoff();
        const bool has_tree_halved_the_gap =
            2 * (cutoff - request.tree_bound) < cutoff - request.root_bound;
        if (is_over_ || has_tree_halved_the_gap) return kInfinity;
        if (next_) return cost_;
        if (!std::ranges::all_of(request.box.items(), &Interval::is_finite)) return kInfinity;
        const Model& model = context_.model();
        if (!cliques_) cliques_ = chordal_cliques(model, kLargestClique, context_.limits.deadline);
        if (cliques_) next_.emplace(context_.lifted, *cliques_, least_order(model) + raises_);
        is_over_ = !next_ || next_->work() == cost_;  // No clique has risen.
        return cost_ = is_over_ ? kInfinity : next_->work();
    }

    Step step(const RelaxatorRequest& request) override {
        constexpr int kMostRaises = 2;  // Beyond that, monomials are too poor a basis.
        Bound bound = next_.value().bound({.box = request.box,
                                           .cutoff = context_.incumbent.cutoff(),
                                           .deadline = context_.limits.deadline});
        next_.reset();
        // Where one order knows no more than intervals, as in packing, the next has not either.
        is_over_ = ++raises_ > kMostRaises ||
                   bound.value <= context_.model().objective.range(request.box).lower;
        return {bound.value, bound.work, bound.value > request.tree_bound, std::move(bound.point)};
    }

  private:
    const Context& context_;
    std::optional<std::vector<Clique>> cliques_;
    std::optional<MomentRelaxation> next_;
    Work cost_ = 0;   ///< Of that one, or else of the last.
    int raises_ = 0;  ///< Of the order, above the least.
    bool is_over_ = false;
};

}  // namespace

/// A moment matrix adds nothing to the bound factors unless its diagonal is in the model, and on
/// public models with integers it never beat the tree.
std::unique_ptr<Relaxator> make_moment_relaxator(const Context& context) {
    const auto has_power = [](const Polynomial& polynomial) {
        return std::ranges::any_of(polynomial.terms(), [](const Term& term) {
            return std::ranges::adjacent_find(term.monomial) != term.monomial.end();
        });
    };
    const Model& model = context.model();
    const bool applies = !context.plan.is_first_order && !model.has_integers() &&
                         model.relations.empty() &&
                         (has_power(model.objective) ||
                          std::ranges::any_of(model.constraints, has_power, &Constraint::body));
    return applies ? std::make_unique<MomentRelaxator>(context) : nullptr;
}

}  // namespace rltasl
