#include "bounding/first_order/products.hpp"

#include <algorithm>
#include <set>

#include "rlt/lifted_model.hpp"
#include "structure/structure.hpp"

namespace rltasl {

std::vector<Monomial> first_order_products(const Model& model) {
    const auto is_nonlinear = model.nonlinear_variables();
    std::set<VariableId> forms;
    bool has_equations = false;
    for (const Constraint& row : model.constraints) {
        if (row.body.degree() != 1 || !row.sides.is_point()) continue;
        std::vector<VariableId> others = row.body.variables();
        std::erase_if(others, [&](VariableId j) { return is_nonlinear[j]; });
        if (others.size() == 1) forms.insert(others[0]);
        has_equations |= others.empty();
    }
    std::vector<Monomial> products = all_products(model, 2);
    if (!are_forms_worth_lifting(std::ssize(forms), std::ranges::count(is_nonlinear.items(), true),
                                 model.degree(), model.has_integers())) {
        return products;
    }
    // The equations can be multiplied only by products that have a column with every form.
    const std::vector<Monomial> factors =
        all_products(model, has_equations && model.degree() > 2 ? 2 : 1);
    for (const VariableId form : forms) {
        for (const Monomial& factor : factors) products.push_back(factor * Monomial{form});
        for (const VariableId other : forms) products.push_back({form, other});
    }
    return products;
}

}  // namespace rltasl
