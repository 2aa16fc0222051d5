#include "methods/hints.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rltasl {
namespace {

std::vector<VariableId> widest_in_products(const Model& model) {
    const auto is_nonlinear = model.nonlinear_variables();
    const auto width = [&](VariableId j) { return model.variables[j].bounds.width(); };
    std::vector<VariableId> variables;
    for (const VariableId j : model.variables.ids()) {
        if (is_nonlinear[j] && !model.is_binary(j) && !model.variables[j].name.empty()) {
            variables.push_back(j);
        }
    }
    std::ranges::stable_sort(variables, std::greater<>{}, width);
    variables.resize(std::min<std::size_t>(variables.size(), 3));
    return variables;
}

}  // namespace

std::string list_names(const Model& model, const std::vector<VariableId>& variables) {
    constexpr std::size_t kMostNames = 5;
    std::vector<std::string> names;
    for (const VariableId j : variables) {
        if (!model.variables[j].name.empty()) names.push_back(model.variables[j].name);
    }
    const std::size_t more = names.size() - std::min(names.size(), kMostNames);
    names.resize(names.size() - more);
    if (names.empty()) return "sums of the model's variables";
    return fmt::format("{}{}", fmt::join(names, ", "),
                       more > 0 ? fmt::format(" and {} more", more) : "");
}

std::vector<std::string> hints_for(Status status, const Model& model,
                                   const std::vector<VariableId>& unbounded, bool has_point) {
    if (status == Status::kOptimal || status == Status::kInfeasible ||
        status == Status::kUnbounded) {
        return {};
    }
    std::vector<std::string> hints;
    if (!unbounded.empty()) {
        hints.push_back(fmt::format(
            "No finite range was found for {}, which occur in nonlinear terms; give them bounds.",
            list_names(model, unbounded)));
    } else if (const std::vector<VariableId> widest = widest_in_products(model); !widest.empty()) {
        hints.push_back(
            fmt::format("The widest ranges in nonlinear terms are those of {}; tighter bounds on "
                        "them help most.",
                        list_names(model, widest)));
    }
    if (status == Status::kNumericalFailure) {
        hints.emplace_back(
            "Double precision cannot close the gap; rescale the model, or widen relgap or "
            "absgap.");
    }
    if (status == Status::kIllConditioned) {
        hints.emplace_back(
            "On narrow boxes the LP engine's tolerance swallows the bound factors; use "
            "coordinates=centred or auxbounds=tight.");
    }
    if (!has_point) hints.emplace_back("No feasible point was found; a starting point may help.");
    return hints;
}

}  // namespace rltasl
