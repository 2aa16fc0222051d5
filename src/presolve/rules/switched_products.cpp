#include <algorithm>
#include <map>

#include "presolve/rule.hpp"
#include "propagation/fbbt.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// What the linear rows say of the other variables when a binary is 0.
class SwitchFinder {
  public:
    explicit SwitchFinder(const ExactModel& model)
        : view_(rounded(model)), fbbt_(view_, 0), box_(model.box()), cones_(find_cones(view_)) {}

    /// Such a row is a perspective already, and needs its products to stay convex.
    [[nodiscard]] bool is_cone(int row) const { return row >= 0 && cones_[row].has_value(); }

    [[nodiscard]] bool switches_off(VariableId b, VariableId x) {
        constexpr Work kBudget = 1e5;  // A tenth of a second.
        const auto [entry, is_new] = zeros_.try_emplace(b);
        if (is_new && fbbt_.work() < kBudget) {
            for (const auto& [j, range] :
                 fbbt_.probe(box_, b, 0).value_or(std::vector<Deduction>{})) {
                if (j != b && range == Interval{0, 0}) entry->second.push_back(j);
            }
        }
        return std::ranges::binary_search(entry->second, x);
    }

  private:
    Model view_;
    Fbbt fbbt_;
    Box box_;
    std::vector<std::optional<Cone>> cones_;
    std::map<VariableId, std::vector<VariableId>> zeros_;
};

}  // namespace

/// Where x is 0 unless the binary b is 1, x·b is x. The rows that say so are linear, and so stay as
/// they are. What is left is often convex, and then gets the cuts of its perspective.
bool drop_switches_from_products(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (!reduction.plan.diagonalises || !reduction.plan.propagates || !model.has_integers())
        return false;
    std::optional<SwitchFinder> finder;
    const auto without_switches = [&](const Monomial& monomial) {
        Monomial kept = monomial;
        for (const VariableId b : monomial) {
            const auto is_switched = [&](VariableId x) {
                if (model.is_binary(x)) return false;
                if (!finder) finder.emplace(model);
                return finder->switches_off(b, x);
            };
            if (model.is_binary(b) && std::ranges::any_of(monomial, is_switched))
                kept = kept.without(b);
        }
        return kept;
    };
    bool changed = false;
    const auto rewrite = [&](ExactRow& row, int place) {
        if (row.body.degree() < 2) return;
        std::vector<ExactTerm> terms = row.body.terms();
        for (ExactTerm& term : terms) term.monomial = without_switches(term.monomial);
        if (terms == row.body.terms() || finder->is_cone(place)) return;
        row.body = ExactPolynomial(std::move(terms));
        changed = true;
    };
    rewrite(model.objective, -1);
    for (int i = 0; i < std::ssize(model.constraints); ++i) rewrite(model.constraints[i], i);
    return changed;
}

}  // namespace rltasl
