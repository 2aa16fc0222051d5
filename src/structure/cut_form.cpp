#include "structure/cut_form.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

/// Without fields the form is symmetric, and the edges of a variable at 0 become the fields.
void ground_the_hub(CutForm& form) {
    IndexedVector<VariableId, int> degrees(form.fields.size(), 0);
    for (const CutForm::Edge& edge : form.edges) {
        ++degrees[edge.first];
        ++degrees[edge.second];
    }
    const VariableId hub{static_cast<int>(std::ranges::max_element(degrees) - degrees.begin())};
    std::erase_if(form.edges, [&](const CutForm::Edge& edge) {
        if (edge.first != hub && edge.second != hub) return false;
        form.fields[edge.first == hub ? edge.second : edge.first] = edge.weight;
        return true;
    });
}

}  // namespace

std::optional<CutForm> cut_form_of(const Model& model) {
    const Polynomial& objective = model.objective;
    const auto is_binary = [](const Variable& x) {
        return x.is_integer && x.bounds == Interval{0, 1};
    };
    if (!model.constraints.empty() || !model.relations.empty() || objective.degree() != 2 ||
        !std::ranges::all_of(model.variables, is_binary)) {
        return std::nullopt;
    }
    CutForm form;
    form.constant = objective.constant();
    form.fields = Point(model.variables.size(), 0.0);
    double magnitude = 0;
    for (const auto& [coefficient, monomial] : objective.terms()) {
        magnitude += std::abs(coefficient);
        // x·y = (x + y − [x ≠ y])/2, and x·x = x.
        for (const VariableId j : monomial) form.fields[j] += coefficient / monomial.degree();
        if (monomial.degree() == 2 && monomial[0] != monomial[1]) {
            form.edges.push_back({monomial[0], monomial[1], -coefficient / 2});
        }
    }
    const double rounding =
        (objective.size() * kEpsilon + objective.inexactness().relative) * magnitude;
    if (!std::isfinite(rounding)) return std::nullopt;
    form.error = rounding + objective.inexactness().absolute;

    // Fields that rounding alone has left would hide the symmetry, so they are charged to the
    // error.
    for (double& field : form.fields) {
        if (std::abs(field) <= rounding / form.fields.size())
            form.error += std::abs(std::exchange(field, 0));
    }
    if (std::ranges::count(form.fields, 0.0) == form.fields.size()) ground_the_hub(form);
    form.error *= 2;  // For the rounding of these sums themselves.
    form.neighbours.items().resize(form.fields.size());
    for (int e = 0; e < std::ssize(form.edges); ++e) {
        form.neighbours[form.edges[e].first].push_back({form.edges[e].second, e});
        form.neighbours[form.edges[e].second].push_back({form.edges[e].first, e});
    }
    return form;
}

}  // namespace rltasl
