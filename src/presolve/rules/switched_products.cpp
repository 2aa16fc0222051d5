#include <algorithm>

#include "domain/implications.hpp"
#include "presolve/rule.hpp"
#include "structure/convexity.hpp"

namespace rltasl {
namespace {

/// What the linear rows say of the other variables when a binary is 0.
class SwitchFinder {
  public:
    explicit SwitchFinder(const ExactModel& model)
        : view_(rounded(model)), implications_(view_, 0), cones_(find_cones(view_)) {}

    /// Such a row is a perspective already, and needs its products to stay convex.
    [[nodiscard]] bool is_cone(int row) const { return row >= 0 && cones_[row].has_value(); }

    [[nodiscard]] bool switches_off(VariableId b, VariableId x) {
        const Interval* const range = implications_.probe_if_affordable({b, 0}).range_of(x);
        return range != nullptr && *range == Interval{0, 0};
    }

  private:
    Model view_;
    Implications implications_;
    std::vector<std::optional<Cone>> cones_;
};

}  // namespace

/// Where x is 0 unless the binary b is 1, x·b is x. The rows that say so are linear, and so stay as
/// they are. What is left is often convex, and then gets the cuts of its perspective.
bool drop_switches_from_products(Reduction& reduction) {
    ExactModel& model = reduction.model;
    if (!model.has_integers()) return false;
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
